#!/usr/bin/env python3
"""Trains the branching rule `imitation`, and writes it as the header that irops is built with.

    irops generate --family three-regions --out family
    bench/train_branching_rule.py family/network family/training --labels labels.csv --out branching/imitation_tree.hpp

It follows full strong branching down each day's tree, and labels a sample of each node's candidates by whether they
come near the best of them. An optimal classification tree learns those labels. The labels are kept, and are used again
if their file exists. It needs the Python package, with scikit-learn.
"""

import argparse
import re
from pathlib import Path

import irops
import numpy as np
import pandas as pd

# Pseudo-costs are left out: the rule weighs them itself. So are plain costs, whose unit differs between problems.
FEATURES = ["value", "fractionality", "kind", "columns_for", "columns_against", "tasks_for", "tasks_against"]
FEATURES += ["cost_difference"]
NEAR_BEST = 0.25  # Of the best product of gains, so half of each gain.
LEAST_GAIN = 1e-6

HEADER = """#pragma once

#include "branching/node_view.hpp"

// Written by bench/train_branching_rule.py, from {rows} candidates of {nodes} nodes.

namespace irops::branching {{

/// The chance that full strong branching puts a candidate near the best.
[[nodiscard]] inline double chance_near_best(const Features& features) {{
{body}}}

}}  // namespace irops::branching
"""


def label_day(day: irops.Disruption, nodes: int, candidates: int, random: np.random.Generator) -> list[pd.DataFrame]:
    frames: list[pd.DataFrame] = []
    with irops.BranchingEnvironment("crew") as environment:
        node = environment.reset(day)
        while node is not None and len(frames) < nodes:
            sample = random.permutation(node.candidates)[:candidates].tolist()
            scores = node.strong_gains(sample).clip(min=LEAST_GAIN).prod(axis=1)
            frames.append(node.features().iloc[sample].assign(near_best=scores >= NEAR_BEST * scores.max()))
            node = environment.step(sample[scores.argmax()])
    return frames


def make_labels(arguments: argparse.Namespace) -> pd.DataFrame:
    network, random = irops.Network.read(arguments.network), np.random.default_rng(0)
    frames = []
    for folder in sorted(arguments.days.iterdir())[: arguments.most_days]:
        frames += label_day(irops.Disruption.read(network, folder), arguments.nodes, arguments.candidates, random)
    return pd.concat(frame.assign(node=number) for number, frame in enumerate(frames))


def as_code(rules: str, labels: pd.DataFrame) -> str:
    """A statement for each leaf of the rules, which returns the share of its rows that are near the best."""
    lines, path = [], list[tuple[str, str, str]]()
    for line in rules.splitlines():
        found = re.match(r"( *)if (\w+) (<=|>) ([^\s:]+):( predict)?", line)
        if not found:
            raise ValueError(f"cannot read the rule {line!r}; the tree needs a split, so label more nodes")
        path[len(found[1]) // 2 :] = [(found[2], found[3], found[4])]
        if found[5]:
            share = labels.query(" and ".join(" ".join(test) for test in path))["near_best"].mean()
            tests = " && ".join(f"features[Feature::{name}] {sign} {value}" for name, sign, value in path)
            lines.append(f"  if ({tests}) {{\n    return {share:.3f};\n  }}\n")
    return "".join(lines[:-1]) + f"  return {share:.3f};\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("network", type=Path)
    parser.add_argument("days", type=Path, help="a folder of disruptions of the crew problem")
    parser.add_argument("--labels", type=Path, required=True)
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--most-days", type=int, default=20)
    parser.add_argument("--nodes", type=int, default=8, help="to label on each day")
    parser.add_argument("--candidates", type=int, default=30, help="to label at each node")
    parser.add_argument("--depth", type=int, default=3)
    arguments = parser.parse_args()
    if not arguments.labels.exists():
        make_labels(arguments).to_csv(arguments.labels, index=False)
    # Rounding keeps the tree off the simplex method's errors. A node whose candidates are all alike teaches nothing.
    labels = pd.read_csv(arguments.labels).round(2)
    labels = labels[~labels.groupby("node")["near_best"].transform("all")]
    learner = irops.OptimalTreeClassifier(arguments.depth, class_weight="balanced", min_samples_leaf=0.02)
    learner.fit(labels[FEATURES], labels["near_best"])
    print(learner.describe(), "Proved optimal" if learner.optimal_ else "Not proved optimal", sep="")
    body = as_code(learner.describe(), labels)
    text = HEADER.format(rows=len(labels), nodes=labels["node"].nunique(), body=body)
    arguments.out.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
