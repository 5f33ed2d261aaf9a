#!/usr/bin/env python3
"""Compares a quick re-plan with long solves under the same freeze.

    bench/replan.py ../shared/cases --only 'southwest/*/2008-02-12' --out build/replan

Each case is solved, and then gets new delays on flights that leave within three hours of the median departure, which is
the time of the freeze. The exit status is 1 if a quick re-plan is over 0.5% dearer than the long one.
"""

import argparse
import csv
import json
import random
import shutil
import subprocess
import sys
from datetime import datetime, timedelta
from pathlib import Path

from run_cases import find_cases, markdown_cell, markdown_header, markdown_row

TARGET = 0.005
TIME = "%Y-%m-%dT%H:%MZ"
SOON = timedelta(hours=3)
NEW_DELAY_MINUTES = (30, 180)


def read_rows(file: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(file.read_text(encoding="utf-8").splitlines())) if file.exists() else []


def add_delays(disruption: Path, plan: Path, count: int, seed: int) -> str:
    """Returns the time of the freeze."""
    flown = sorted((row["departure"], row["flight"]) for row in read_rows(plan / "flights.csv") if row["departure"])
    now = flown[len(flown) // 2][0]
    until = (datetime.strptime(now, TIME) + SOON).strftime(TIME)
    delays = {row["flight"]: row for row in read_rows(disruption / "delays.csv")}
    draw = random.Random(seed)
    soon = [flight for departure, flight in flown if now < departure <= until]
    for flight in draw.sample(soon, min(count, len(soon))):
        row = delays.setdefault(flight, {"flight": flight, "minutes": "0"})
        row["minutes"] = str(int(row["minutes"] or 0) + draw.randint(*NEW_DELAY_MINUTES))
    with (disruption / "delays.csv").open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, ["flight", "minutes", "earliest_departure"], extrasaction="ignore")
        writer.writeheader()
        writer.writerows(delays.values())
    return now


def measure(case: str, arguments: argparse.Namespace) -> list[float]:
    """The costs of the repair alone, of the quick re-plan, and of the long one."""
    airline, problem, _ = case.split("/")
    folder = arguments.out / case
    shutil.copytree(arguments.cases / case, folder / "news", dirs_exist_ok=True, copy_function=shutil.copyfile)

    def solve(seconds: float, out: str, *options: str) -> float:
        command = [arguments.irops.resolve(), "solve", problem, arguments.cases / airline / "network", folder / "news"]
        command += [f"--time-limit={seconds}", f"--threads={arguments.threads}", f"--out={folder / out}", "--json"]
        return float(json.loads(subprocess.run([*command, *options], capture_output=True, check=True).stdout)["cost"])

    solve(arguments.first, "start")
    now = add_delays(folder / "news", folder / "start", arguments.delays, arguments.seed)
    limits = {"repaired": 0, "quick": arguments.quick, "long": arguments.long}
    return [solve(seconds, out, f"--start={folder / 'start'}", f"--now={now}") for out, seconds in limits.items()]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("cases", type=Path)
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--only", action="append", metavar="GLOB", help="the cases to run; may be repeated")
    parser.add_argument("--first", type=float, default=15, metavar="SECONDS", help="for the plan to start from")
    parser.add_argument("--quick", type=float, default=5, metavar="SECONDS")
    parser.add_argument("--long", type=float, default=60, metavar="SECONDS")
    parser.add_argument("--delays", type=int, default=10)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--irops", type=Path, default=Path(__file__).resolve().parents[1] / "build" / "irops")
    arguments = parser.parse_args()
    cases = find_cases(arguments.cases, arguments.only)
    if not cases:
        parser.error(f"no case such as AIRLINE/crew/DAY in {arguments.cases} matches")
    print(markdown_header(["Case", "Repair alone", f"{arguments.quick:g} s", f"{arguments.long:g} s", "Dearer by"]))
    worst = 0.0
    for case in cases:
        costs = measure(case, arguments)
        excess = (costs[1] - costs[2]) / max(1, abs(costs[2]))
        worst = max(worst, excess)
        print(markdown_row([markdown_cell(case), *(f"{cost:,.0f}" for cost in costs), f"{excess:.2%}"]), flush=True)
    return 0 if worst <= TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
