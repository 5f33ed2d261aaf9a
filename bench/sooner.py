#!/usr/bin/env python3
"""Measures how much sooner predictions bring a solve near the best known cost.

Each method climbs a ladder of work limits on one thread, until its plan is near enough. Its time is the CPU time of
that one run, with reading the day, loading the model and predicting. METHOD+model has --model, and METHOD+oracle is
told every decision of the best known plan. A run that is in --out already is not made again.

    bench/sooner.py crew day/network day/crew --methods joint,joint+oracle --out build/sooner
"""

import argparse
import csv
import json
import resource
import statistics
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

NEAR_PERCENT = {"crew": 0.5, "integrated": 2.0}
LADDERS = {"crew": "0.35,0.5,0.7,1,1.4,2,2.8,4,5.6,8", "integrated": "1.4,2,2.8,4,5.6,8,11,16,23,32"}
BEST_WORK = {"crew": 30, "integrated": 100}


@dataclass(frozen=True)
class Arrival:
    limit: float
    seconds: float
    percent_over: float
    near: bool


def cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def best_cost(arguments: argparse.Namespace, day: str) -> float:
    plan = arguments.best / day
    if not plan.exists():
        command = [arguments.irops, "solve", arguments.problem, arguments.network, arguments.days / day, "--out", plan]
        limit = str(BEST_WORK[arguments.problem])
        subprocess.run([*command, "--work-limit", limit, "--quiet"], check=True, stdout=subprocess.DEVNULL)
    return float(json.loads((plan / "summary.json").read_text())["cost"])


def run_once(arguments: argparse.Namespace, method: str, day: str, seed: int, limit: float) -> tuple[float, float]:
    """Returns the cost and the CPU seconds."""
    name = f"{method}-{Path(arguments.model).stem}" if method.endswith("+model") else method
    folder = arguments.out / "runs" / f"{day}-{name}-{seed}-{limit}"
    if not (folder / "seconds").exists():
        command = [arguments.irops, "compare", arguments.problem, arguments.network, arguments.days, "--only", day]
        command += ["--methods", method, "--limits", str(limit), "--by-work", "--seed", str(seed), "--threads", "1"]
        command += ["--model", arguments.model] if method.endswith("+model") else []
        command += ["--oracle", arguments.best] if method.endswith("+oracle") else []
        before = cpu_of_children()
        subprocess.run([*command, "--out", folder, "--quiet"], check=True, stdout=subprocess.DEVNULL)
        (folder / "seconds").write_text(str(cpu_of_children() - before))
    (row,) = csv.DictReader((folder / "runs.csv").read_text().splitlines())
    return float(row["cost"]), float((folder / "seconds").read_text())


def climb(arguments: argparse.Namespace, method: str, day: str, seed: int) -> Arrival:
    best = best_cost(arguments, day)
    for limit in sorted(map(float, (arguments.limits or LADDERS[arguments.problem]).split(","))):
        cost, seconds = run_once(arguments, method, day, seed, limit)
        over = 100 * (cost - best) / abs(best)
        arrival = Arrival(limit, seconds, over, over <= NEAR_PERCENT[arguments.problem])
        if arrival.near:
            break
    return arrival


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("problem", choices=NEAR_PERCENT)
    parser.add_argument("network", type=Path)
    parser.add_argument("days", type=Path, help="a folder with a disruption folder for each day")
    parser.add_argument("--methods", required=True, help="the first is the one that the others are measured against")
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--model", help="for METHOD+model")
    parser.add_argument("--best", type=Path, help="each day's best known plan; a long solve makes one that is missing")
    parser.add_argument("--only", help="the days to run, if not all")
    parser.add_argument("--limits", help="the ladder, in units of work")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--irops", type=Path, default=Path(__file__).resolve().parents[1] / "build" / "irops")
    arguments = parser.parse_args()
    methods = arguments.methods.split(",")
    if not arguments.model and any(method.endswith("+model") for method in methods):
        parser.error("a method with +model needs --model")
    arguments.best = arguments.best or arguments.out / "best"
    every_day = sorted(day.name for day in arguments.days.iterdir() if day.is_dir())
    arrivals: dict[str, list[Arrival]] = {method: [] for method in methods}
    print(f"{'Day':<14}{'Seed':>4}  {'Method':<16}{'Limit':>6}{'Seconds':>9}{'Over best':>11}")
    for day in arguments.only.split(",") if arguments.only else every_day:
        for seed in range(arguments.seeds):
            for method in methods:
                run = climb(arguments, method, day, seed)
                arrivals[method].append(run)
                row = f"{day:<14}{seed:>4}  {method:<16}{run.limit:>6}{run.seconds:>9.2f}{run.percent_over:>10.2f}%"
                print(row + ("" if run.near else "  never near"), flush=True)
    print("\nGeometric means. One that is never near counts at the top of the ladder.")
    print(f"{'Method':<16}{'Near':>8}{'Limit':>7}{'Seconds':>9}{'Sooner':>8}")
    plain = statistics.geometric_mean(run.seconds for run in arrivals[methods[0]])
    for method, runs in arrivals.items():
        near = f"{sum(run.near for run in runs)} of {len(runs)}"
        limit = statistics.geometric_mean(run.limit for run in runs)
        seconds = statistics.geometric_mean(run.seconds for run in runs)
        print(f"{method:<16}{near:>8}{limit:>7.2f}{seconds:>9.2f}{plain / seconds:>8.2f}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
