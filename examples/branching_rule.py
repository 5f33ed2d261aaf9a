"""Compares a branching rule written in Python with the default one."""

import irops
import pandas as pd


def dear_and_undecided(node: irops.Node) -> pd.Series:
    features = node.features()
    return features["fractionality"] * (1 + features["cost_for"].abs())


storm = irops.Disruption.sample(irops.Network.generate(flights=60, seed=7), "crew", seed=7)
for name, plan in {
    "default": irops.solve("crew", storm, time_limit=10),
    "ours": irops.solve("crew", storm, time_limit=10, branching=dear_and_undecided),
}.items():
    print(f"{name}: ${plan.summary['cost']:,.0f}, {plan.summary['status']} after {plan.summary['nodes']} nodes")
