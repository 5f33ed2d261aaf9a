#!/usr/bin/env python3
"""Checks that two builds give the same plans under a work limit: for every method, on generated days.

Run it after a change that should move or rename code and alter nothing. The exit status is 1 if a plan differs.

    bench/same_plans.py OLD/build/irops build/irops --out build/same
"""

import argparse
import json
import subprocess
import sys
from pathlib import Path

METHODS = {
    "crew": ["joint", "reduced", "swap", "freq", "ml", "mts", "exact"],
    "integrated": ["refined", "staged", "sequential", "swap", "db-stats", "ml", "mts", "exact"],
}
WITHOUT_MODEL = {"joint", "refined", "staged", "sequential", "swap", "exact"}


def run(*command: object) -> str:
    return subprocess.run([str(word) for word in command], check=True, capture_output=True, text=True).stdout


def prepare(irops: Path, day: Path, flights: int) -> None:
    """An airline with a storm, and a small model for each problem."""
    if not day.exists():
        run(irops, "generate", "--flights", flights, "--seed", flights, "--days", 4, "--out", day)
    for problem in METHODS:
        model = day / f"{problem}.model"
        if not model.exists():
            options = ["--scenarios", 6, "--scenario-work", 0.03, "--time-limits", 0.01, "--work", day / "work"]
            run(irops, "learn", problem, day / "network", day / "history", *options, "--out", model)


def solve(irops: Path, day: Path, problem: str, method: str, work: float) -> tuple[float, list[bytes]]:
    """The cost, and the plan's tables."""
    plan = day / "plan"
    options = ["--method", method, "--work-limit", work, "--threads", 1, "--json", "--quiet", "--out", plan]
    if method not in WITHOUT_MODEL:
        options += ["--model", day / f"{problem}.model"]
    summary = json.loads(run(irops, "solve", problem, day / "network", day / problem / "sample", *options))
    tables = [plan / name for name in ("flights.csv", "duties.csv", "passengers.csv")]
    return summary["cost"], [table.read_bytes() for table in tables if table.exists()]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("old", type=Path, help="the build that makes the days and models")
    parser.add_argument("new", type=Path)
    parser.add_argument("--out", type=Path, required=True, help="keeps the days and models for the next run")
    parser.add_argument("--flights", type=int, nargs="+", default=[40, 300])
    parser.add_argument("--work-limit", type=float, default=0.4)
    arguments = parser.parse_args()
    different = 0
    for flights in arguments.flights:
        day = arguments.out / str(flights)
        prepare(arguments.old, day, flights)
        for problem, methods in METHODS.items():
            for method in methods:
                old = solve(arguments.old, day, problem, method, arguments.work_limit)
                new = solve(arguments.new, day, problem, method, arguments.work_limit)
                different += old != new
                verdict = "same" if old == new else "DIFFERENT"
                print(f"{flights:>5} {problem:<11}{method:<11}{old[0]:>14,.2f}{new[0]:>14,.2f}  {verdict}", flush=True)
    return 1 if different else 0


if __name__ == "__main__":
    sys.exit(main())
