#!/usr/bin/env python3
"""Builds a few days of each GERAD crew instance as a network, and recovers a day on which a crew base is closed.

The flights and pairings are those of Kasirzadeh, Saddoune and Soumis (2017), files by F. Quesnel (G1422-DataSets.zip).
Tails and passengers are made up, and the crews' limits are inferred from the published pairings. There are no reserves
and no call-outs.

    bench/gerad.py DATA --out build/gerad        # DATA holds instance1 to instance7
"""

import argparse
import csv
import json
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from pathlib import Path

TURN = timedelta(minutes=30)
LONGEST_DUTY_MINUTES = 720
SLACK = timedelta(hours=12)  # From a planned end to the time at which a crew or aircraft is due.
RULES = """\
briefing_minutes = 0
aircraft_change_minutes = 0
crew_connection_minutes = 30
min_rest_minutes = 570
max_sit_minutes = 569
max_duty_legs = 5
max_block_minutes = 480
max_pairing_duties = 4
max_pairing_minutes = 5760
callouts = false
"""


@dataclass(frozen=True)
class Leg:
    name: str
    origin: str
    destination: str
    departure: datetime
    arrival: datetime


def stamp(time: datetime) -> str:
    return f"{time:%Y-%m-%dT%H:%MZ}"


def write_table(file: Path, header: str, rows: Iterable[Sequence[object]]) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    with file.open("w", newline="", encoding="utf-8") as out:
        csv.writer(out).writerows([header.split(","), *rows])


def read_legs(instance: Path) -> dict[str, Leg]:
    legs = {}
    for file in instance.glob("day_*.csv"):
        for line in file.read_text(encoding="utf-8").splitlines():
            if line.strip() and not line.startswith("#"):
                name, origin, day, time, destination, last_day, last_time = (cell.strip() for cell in line.split(","))
                times = (datetime.fromisoformat(f"{a}T{b}+00:00") for a, b in ((day, time), (last_day, last_time)))
                legs[name] = Leg(name, origin, destination, *times)
    return legs


def read_pairings(instance: Path, legs: dict[str, Leg]) -> list[tuple[str, str, list[Leg], list[str]]]:
    """Each is a name, a base, its legs, and its deadheads. One of instance 3 names a leg that its files lack."""
    text = (instance / "initialSolution.in").read_text(encoding="utf-8")
    return [
        (
            f"P{number}",
            base,
            [legs[name] for name in re.findall(r"LEG_\w+", listed) if name in legs],
            re.findall(r"TDH_(\w+)", listed),
        )
        for number, base, listed in re.findall(r"Pairing (\d+) : Base (\w+) :([^;]*);", text)
    ]


def chain_aircraft(flights: list[Leg], follow_ons: set[tuple[str, str]]) -> list[list[Leg]]:
    """A flight takes the aircraft that its crew brought in, or else the one that has waited longest."""
    rotations: list[list[Leg]] = []
    for leg in flights:
        ready = [
            each
            for each in rotations
            if each[-1].destination == leg.origin and each[-1].arrival + TURN <= leg.departure
        ]
        if ready:
            min(ready, key=lambda each: ((each[-1].name, leg.name) not in follow_ons, each[-1].arrival)).append(leg)
        else:
            rotations.append([leg])
    return rotations


def write_network(instance: Path, start: datetime, end: datetime, folder: Path) -> str:
    """Returns the base with the most departures."""
    legs = read_legs(instance)
    flights = sorted(
        (leg for leg in legs.values() if start <= leg.departure < end), key=lambda x: (x.departure, x.name)
    )
    crews, follow_ons = [], set()
    pairings = read_pairings(instance, legs)
    for name, base, pairing, deadheads in pairings:
        if own := [leg for leg in pairing if start <= leg.departure < end]:
            follow_ons |= {(first.name, second.name) for first, second in pairwise(own)}
            ends = (own[0].origin, stamp(own[0].departure), own[-1].destination, stamp(own[-1].arrival + SLACK))
            lists = (" ".join(x.name for x in own), " ".join(x.name for x in own if x.name in deadheads))
            crews.append((name, "fleet", "line", *ends, LONGEST_DUTY_MINUTES, *lists, base))
    rotations = chain_aircraft(flights, follow_ons)
    places = "start_airport,available_from,end_airport,due_by"
    write_table(folder / "crews.csv", f"crew,family,kind,{places},max_duty_minutes,flights,deadheads,base", crews)
    write_table(
        folder / "flights.csv",
        "flight,origin,destination,departure,arrival,tail",
        (
            (leg.name, leg.origin, leg.destination, stamp(leg.departure), stamp(leg.arrival), f"T{tail}")
            for tail, rotation in enumerate(rotations)
            for leg in rotation
        ),
    )
    write_table(
        folder / "aircraft.csv",
        f"tail,family,type,seats,hourly_cost,{places},maintenance",
        (
            (f"T{tail}", "fleet", "jet", 150, 2600, own[0].origin, stamp(start), own[-1].destination, due, "no")
            for tail, own in enumerate(rotations)
            for due in [stamp(end + SLACK + SLACK)]
        ),
    )
    airports = {airport for leg in legs.values() for airport in (leg.origin, leg.destination)}
    write_table(folder / "airports.csv", "airport,time_zone", ((airport, "UTC") for airport in sorted(airports)))
    (folder / "rules.toml").write_text(RULES, encoding="utf-8")
    bases = {base for _, base, _, _ in pairings}
    return Counter(leg.origin for leg in flights if leg.origin in bases).most_common(1)[0][0]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--first-day", type=int, default=10, help="of January 2000")
    parser.add_argument("--days", type=int, default=4)
    parser.add_argument("--time-limit", default="10")
    parser.add_argument("--irops", type=Path, default=Path(__file__).resolve().parents[1] / "build" / "irops")
    arguments = parser.parse_args()
    start = datetime(2000, 1, arguments.first_day, tzinfo=UTC)

    def irops(*words: object) -> subprocess.CompletedProcess[str]:
        return subprocess.run([arguments.irops, *map(str, words)], capture_output=True, text=True, check=False)

    print(f"{'':<10}{'Flights':>8}{'Errors':>7}{'Calm':>10}{'Waiting':>13}{'Recovered':>13}{'Cancelled':>10}  Legal")
    all_legal = True
    for instance in sorted(arguments.data.glob("instance*")):
        case = arguments.out / instance.name
        network = case / "network"
        base = write_network(instance, start, start + timedelta(days=arguments.days), network)
        (case / "calm").mkdir(exist_ok=True)
        closure = (base, stamp(start + timedelta(days=1)), stamp(start + timedelta(days=2)), 0, 0)
        write_table(case / "closed" / "capacities.csv", "airport,from,to,departures,arrivals", [closure])
        checked = irops("validate", network)
        errors = [line for line in (checked.stdout + checked.stderr).splitlines() if line.startswith("Error")]
        options = ("--out", case / "plan", "--time-limit", arguments.time_limit, "--json")
        calm, closed = (
            json.loads(irops("solve", "integrated", network, case / day, *options).stdout) for day in ("calm", "closed")
        )
        legal = irops("check", "integrated", network, case / "closed", case / "plan").returncode == 0
        all_legal = all_legal and legal
        rows = (case / "plan" / "flights.csv").read_text(encoding="utf-8").splitlines()[1:]
        print(
            f"{instance.name:<10}{len(rows):>8}{len(errors):>7}{calm['cost']:>10,.0f}{closed['waiting_cost']:>13,.0f}"
            f"{closed['cost']:>13,.0f}{sum(',cancelled,' in row for row in rows):>10}  {'yes' if legal else 'no'}",
            *(f"\n    {error}" for error in errors),
            flush=True,
        )
    return 0 if all_legal else 1


if __name__ == "__main__":
    sys.exit(main())
