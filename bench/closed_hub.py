#!/usr/bin/env python3
"""Generates three days with pairings, closes the busiest airport for 22 hours, and solves that under several limits.

bench/closed_hub.py --out build/closed-hub --time-limits 10 180 1800
"""

import argparse
import csv
import json
import resource
import subprocess
import sys
from collections import Counter
from pathlib import Path

CLOSURE = "2026-01-16T18:00Z,2026-01-17T16:00Z"  # From the first day's afternoon to the second's late morning.


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--flights", default="3400", help="on each day")
    parser.add_argument("--seed", default="1")
    parser.add_argument("--threads", default="2")
    parser.add_argument("--time-limits", nargs="+", default=["10", "180"])
    parser.add_argument("--irops", type=Path, default=Path(__file__).resolve().parents[1] / "build" / "irops")
    arguments = parser.parse_args()
    out = arguments.out

    def irops(*words: object) -> str:
        return subprocess.run([arguments.irops, *map(str, words)], capture_output=True, text=True, check=True).stdout

    irops("generate", "--flights", arguments.flights, "--horizon", 3, "--seed", arguments.seed, "--out", out)
    with (out / "network" / "flights.csv").open(newline="", encoding="utf-8") as lines:
        hub = Counter(row["origin"] for row in csv.DictReader(lines)).most_common(1)[0][0]
    (out / "closed").mkdir(exist_ok=True)
    text = f"airport,from,to,departures,arrivals\n{hub},{CLOSURE},0,0\n"
    (out / "closed" / "capacities.csv").write_text(text, encoding="utf-8")
    day = ("integrated", out / "network", out / "closed")
    print(f"{'Limit':>6}{'Waiting':>14}{'Cost':>14}{'Call-outs':>12}{'Peak MB':>9}")
    for limit in arguments.time_limits:
        options = ("--time-limit", limit, "--threads", arguments.threads, "--json")
        summary = json.loads(irops("solve", *day, "--out", out / "plan", *options))
        irops("check", *day, out / "plan")
        peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
        print(
            f"{limit:>6}{summary['waiting_cost']:>14,.0f}{summary['cost']:>14,.0f}"
            f"{summary['parts'].get('callouts', 0):>12,.0f}{peak:>9.0f}",
            flush=True,
        )
    return 0


if __name__ == "__main__":
    sys.exit(main())
