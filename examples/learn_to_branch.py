"""Steps through one tree, and branches at each node as full strong branching would."""

import irops

storm = irops.Disruption.sample(irops.Network.generate(flights=60, seed=7), "crew", seed=7)
with irops.BranchingEnvironment("crew") as environment:
    node = environment.reset(storm)
    while node is not None:
        graph, gains = node.graph(), node.strong_gains()
        best = int(gains.clip(min=1e-6).prod(axis=1).argmax())
        print(f"{len(graph.costs)} columns, {len(graph.duals)} rows:", environment.flights(node)[best], gains[best])
        node = environment.step(best)
    print(environment.plan.summary["status"], environment.plan.summary["main_tree"])
