"""Compares a branching rule written in Python with the default one."""

import pandas as pd

import irops


def dear_and_undecided(node: irops.Node) -> pd.Series:
    features = node.features()
    return features["fractionality"] * (1 + features["cost_for"].abs())


storm = irops.Disruption.sample(irops.Network.generate(flights=40, seed=2), "crew", seed=2)
for name, plan in {
    "follow-on": irops.solve("crew", storm, time_limit=10),
    "ours": irops.solve("crew", storm, time_limit=10, branching=dear_and_undecided),
}.items():
    print(f"{name}: ${plan.summary['cost']:,.0f}, {plan.summary['status']} after {plan.summary['nodes']} nodes")
