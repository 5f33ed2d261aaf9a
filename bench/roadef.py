#!/usr/bin/env python3
"""Solves the instances of the ROADEF 2009 challenge, and prints a table of costs and bounds in Markdown.

INSTANCES holds a folder or a .tar.xz for each, and may hold a best_known.csv with the columns instance and cost.
With --judge, a command that takes an instance, a solution and --json must find each solution legal at irops's cost.
The exit status is 1 if it does not.

    bench/roadef.py INSTANCES --time-limit 60 --threads 2 --out build/roadef
"""

import argparse
import csv
import json
import os
import shlex
import statistics
import subprocess
import sys
import time
from pathlib import Path


def run(*words: object) -> float:
    """Returns the peak memory in MB."""
    process = subprocess.Popen(list(map(str, words)), stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        raise subprocess.CalledProcessError(process.returncode, process.args)
    return usage.ru_maxrss / 1024


def instance_names(folder: Path) -> list[str]:
    names = {path.name.removesuffix(".tar.xz") for path in folder.iterdir()}
    return sorted(name for name in names if name[:-2] in ("A", "B", "X", "XA", "XB") and name[-2:].isdigit())


def unpacked(folder: Path, name: str, out: Path) -> Path:
    if (folder / name).is_dir():
        return folder / name
    out.mkdir(parents=True, exist_ok=True)
    run("tar", "-xf", folder / f"{name}.tar.xz", "-C", out)
    return out / name


def best_known(folder: Path) -> dict[str, float]:
    if not (folder / "best_known.csv").exists():
        return {}
    with (folder / "best_known.csv").open(newline="", encoding="utf-8") as lines:
        return {row["instance"]: float(row["cost"]) for row in csv.DictReader(lines)}


def judge_fault(judge: list[str], instance: Path, solution: Path, cost: float) -> str:
    """Empty if the judge agrees."""
    answer = subprocess.run([*judge, instance, solution, "--json"], capture_output=True, text=True, check=False)
    verdict = json.loads(answer.stdout)
    if not verdict["legal"]:
        return str(verdict["violations"][0])
    return "" if abs(verdict["cost"] - cost) <= 1 else f"the judge's cost is {verdict['cost']:,.2f}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("instances", type=Path, metavar="INSTANCES")
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--only", nargs="+", metavar="NAME", help="such as A01")
    parser.add_argument("--time-limit", type=float, default=60)
    parser.add_argument("--work-limit", type=float, help="in place of the time limit, for runs that repeat")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--judge", type=shlex.split)
    parser.add_argument("--irops", type=Path, default=Path(__file__).resolve().parents[1] / "build" / "irops")
    arguments = parser.parse_args()
    irops, records = arguments.irops, best_known(arguments.instances)
    ratios, faults = [], 0
    print("| Instance | Cost | Lower bound | Challenge's best | Ratio | Cancelled | Added | Seconds | MB |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|--:|")
    for name in arguments.only or instance_names(arguments.instances):
        instance, day = unpacked(arguments.instances, name, arguments.out / "instances"), arguments.out / name
        folders = day / "network", day / "disruption"
        run(irops, "import", "roadef", instance, "--out", day)
        limit = (
            ("--work-limit", arguments.work_limit) if arguments.work_limit else ("--time-limit", arguments.time_limit)
        )
        limits = *limit, "--threads", arguments.threads, "--change-cost", 0
        started = time.monotonic()
        memory = run(irops, "solve", "integrated", *folders, "--out", day / "plan", *limits, "--quiet")
        seconds = time.monotonic() - started
        run(irops, "export", "roadef", *folders, day / "plan", "--out", day / "solution")
        summary = json.loads((day / "plan" / "summary.json").read_text(encoding="utf-8"))
        with (day / "plan" / "flights.csv").open(newline="", encoding="utf-8") as lines:
            flights = list(csv.DictReader(lines))
        cancelled = sum(flight["status"] == "cancelled" for flight in flights)
        added = sum(bool(flight.get("origin")) for flight in flights)
        cost, against = summary["cost"], "|"
        if name in records:
            ratios.append(cost / records[name])
            against = f"{records[name]:,.0f} | {ratios[-1]:.2f}"
        print(
            f"| {name} | {cost:,.0f} | {summary['lower_bound']:,.0f} | {against} | {cancelled} | {added} "
            f"| {seconds:.1f} | {memory:.0f} |",
            flush=True,
        )
        if arguments.judge and (fault := judge_fault(arguments.judge, instance, day / "solution", cost)):
            print(f"{name}: {fault}", file=sys.stderr)
            faults += 1
    if ratios:
        below = sum(ratio <= 1 for ratio in ratios)
        print(f"\n{below} of {len(ratios)} are at or below the challenge's best.", end=" ")
        print(f"The mean ratio is {statistics.mean(ratios):.2f}.")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
