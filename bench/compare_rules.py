#!/usr/bin/env python3
"""Compares branching rules over a folder of instances and several seeds: nodes, time, primal integral and gap.

    bench/compare_rules.py ../shared/data/spp --only 'sppnw*' --rules follow-on strong --seeds 3 --out build/rules

The folder holds set-partitioning files, or cases as for run_cases.py. Every run goes into runs.csv.
"""

import argparse
import csv
import itertools
import json
import shlex
import statistics
import subprocess
from dataclasses import astuple, dataclass, fields
from fnmatch import fnmatch
from pathlib import Path

from partition import partition_files, shifted_geometric_mean
from run_cases import find_cases, markdown_cell, markdown_header, markdown_row, read_progress, spreadsheet_cell

RULES = ["follow-on", "follow-on-largest", "most-fractional", "pseudo-cost", "strong", "reliability", "random"]


@dataclass
class Run:
    instance: str
    rule: str
    seed: int
    status: str
    nodes: int
    seconds: float
    cost: float | None
    gap: float
    primal_integral: float = 0


def relative_gap(value: float | None, other: float | None) -> float:
    """From 0 to 1, which is also the gap to nothing (Berthold, 2013)."""
    if value is None or other is None or value * other < 0:
        return 1
    return 0 if value == other else abs(value - other) / max(abs(value), abs(other))


def primal_integral(improvements: list[tuple[float, float]], seconds: float, best_known: float | None) -> float:
    """The gap to the best known cost, integrated over the run."""
    points: list[tuple[float, float | None]] = [(0, None), *improvements, (seconds, None)]
    return sum(
        relative_gap(cost, best_known) * max(0, min(end, seconds) - start)
        for (start, cost), (end, _) in itertools.pairwise(points)
    )


def solve(instance: str, rule: str, seed: int, arguments: argparse.Namespace) -> tuple[Run, list[tuple[float, float]]]:
    path, irops = (arguments.folder / instance).resolve(), arguments.irops.resolve()
    options = [f"--branching={rule}", f"--seed={seed}", f"--time-limit={arguments.time_limit}", *arguments.options]
    if path.is_file():
        result = json.loads(subprocess.check_output([irops, "partition", path, "--json", *options]))
        improvements, gap = result["improvements"], relative_gap(result["cost"], result["lower_bound"])
    else:
        plan, log = arguments.out / "plan", arguments.out / "solve.log"
        command = [irops, "solve", path.parent.name, path.parents[1] / "network", path, f"--out={plan}", "--threads=1"]
        with log.open("w", encoding="utf-8") as output:
            subprocess.run([*command, *options], stdout=output, stderr=output, check=True)
        result = json.loads((plan / "summary.json").read_text(encoding="utf-8"))
        improvements, gap = read_progress(log), 1 if result["gap"] is None else result["gap"]
    run = Run(instance, rule, seed, result["status"], result["nodes"], result["seconds"], result["cost"], gap)
    return run, improvements


def rule_row(rule: str, runs: list[Run]) -> str:
    return markdown_row(
        [
            markdown_cell(rule),
            f"{sum(run.status == 'optimal' for run in runs)} of {len(runs)}",
            f"{shifted_geometric_mean([run.nodes for run in runs], 10):.1f}",
            f"{shifted_geometric_mean([run.seconds for run in runs], 1):.3f}",
            f"{statistics.mean(run.primal_integral for run in runs):.3f}",
            f"{statistics.mean(run.gap for run in runs):.2%}",
        ]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--only", default="*", metavar="GLOB")
    parser.add_argument("--rules", nargs="+", default=RULES)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--time-limit", type=float, default=60, metavar="SECONDS")
    parser.add_argument("--options", type=shlex.split, default=[], help="more for irops: --options='--plugin rule.so'")
    parser.add_argument("--irops", type=Path, default=Path(__file__).resolve().parents[1] / "build" / "irops")
    arguments = parser.parse_args()
    found = [file.name for file in partition_files(arguments.folder)] + find_cases(arguments.folder, None)
    instances = [name for name in found if fnmatch(name, arguments.only)]
    if not instances:
        parser.error(f"no set-partitioning file or case in {arguments.folder} matches")
    arguments.out.mkdir(parents=True, exist_ok=True)
    runs: list[Run] = []
    with (arguments.out / "runs.csv").open("w", newline="", encoding="utf-8", buffering=1) as file:
        writer = csv.writer(file)
        writer.writerow(field.name for field in fields(Run))
        for instance in instances:
            own = [
                solve(instance, rule, seed, arguments) for seed in range(arguments.seeds) for rule in arguments.rules
            ]
            best = min((run.cost for run, _ in own if run.cost is not None), default=None)
            for run, improvements in own:
                run.primal_integral = primal_integral(improvements, run.seconds, best)
                writer.writerow(map(spreadsheet_cell, astuple(run)))
                runs.append(run)
    print("Nodes and seconds are geometric means, shifted by 10 and 1. The others are plain means.\n")
    print(markdown_header(["Rule", "Proved", "Nodes", "Seconds", "Primal integral", "Gap"]))
    for rule in arguments.rules:
        print(rule_row(rule, [run for run in runs if run.rule == rule]))


if __name__ == "__main__":
    main()
