#!/usr/bin/env python3
"""Solves everyday events, and reports each plan's cost, changes and time.

An event is one late flight, one absent crew, or one aircraft out of service for four hours. They are drawn at random
for each network, or read from --events, which holds AIRLINE/EVENT folders. The score is the cost plus $100 a change.

    bench/events.py day/network --count 6 --out build/events
"""

import argparse
import csv
import json
import random
import shlex
import subprocess
import sys
import time
from datetime import datetime, timedelta
from pathlib import Path

PRICE_OF_CHANGE = 100


def rows_of(file: Path) -> list[dict[str, str]]:
    with file.open(newline="", encoding="utf-8-sig") as lines:
        return list(csv.DictReader(lines))


def draw_events(network: Path, count: int, seed: int, folder: Path) -> None:
    draw = random.Random(seed)
    flights = rows_of(network / "flights.csv")
    crews = [crew["crew"] for crew in rows_of(network / "crews.csv") if crew["flights"]]
    for number in range(1, count + 1):
        late, grounded = draw.choice(flights), draw.choice(flights)
        start = datetime.fromisoformat(grounded["departure"].replace("Z", "+00:00"))
        outage = ",".join(f"{start + timedelta(minutes=minutes):%Y-%m-%dT%H:%M%z}" for minutes in (-10, 230))
        for kind, name, text in [
            ("delay", "delays.csv", f"flight,minutes\n{late['flight']},{draw.randrange(45, 240)}\n"),
            ("absence", "crew_absences.csv", f"crew\n{draw.choice(crews)}\n"),
            ("outage", "aircraft_outages.csv", f"tail,from,to\n{grounded['tail']},{outage}\n"),
        ]:
            (folder / f"{kind}-{number}").mkdir(parents=True, exist_ok=True)
            (folder / f"{kind}-{number}" / name).write_text(text, encoding="utf-8")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("networks", type=Path, nargs="+", metavar="AIRLINE/network")
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--events", type=Path, help="may hold a reference.csv with the columns event and score")
    parser.add_argument("--count", type=int, default=2, help="events of each kind to draw")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--irops", type=Path, default=Path(__file__).resolve().parents[1] / "build" / "irops")
    parser.add_argument("--options", type=shlex.split, default=[], help="more for irops solve")
    arguments = parser.parse_args()
    events = arguments.events or arguments.out / "events"
    known = events / "reference.csv"
    references = {row["event"]: row["score"] for row in rows_of(known)} if known.exists() else {}
    print(f"{'Event':<24}{'Waiting':>9}{'Cost':>9}{'Changes':>9}{'Score':>9}{'Reference':>10}{'Seconds':>9}  Status")
    for network in arguments.networks:
        airline = network.resolve().parent.name
        if not arguments.events:
            draw_events(network, arguments.count, arguments.seed, events / airline)
        for event in sorted((events / airline).iterdir()):
            name = f"{airline}/{event.name}"
            command = [arguments.irops, "solve", "integrated", network, event, "--out", arguments.out / name]
            started = time.monotonic()
            text = subprocess.check_output([*command, "--json", "--quiet", *arguments.options], text=True)
            seconds = time.monotonic() - started
            summary = json.loads(text)
            score = summary["cost"] + PRICE_OF_CHANGE * summary["changes"]
            print(
                f"{name:<24}{summary['waiting_cost']:>9,.0f}{summary['cost']:>9,.0f}{summary['changes']:>9}"
                f"{score:>9,.0f}{references.get(name, ''):>10}{seconds:>9.2f}  {summary['status']}",
                flush=True,
            )
    return 0


if __name__ == "__main__":
    sys.exit(main())
