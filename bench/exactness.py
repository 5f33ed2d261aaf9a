#!/usr/bin/env python3
"""Checks on small seeded days that irops proves the same optimum as a MIP solver finds on the exported model.

    bench/exactness.py --seeds 200 --peer highs

Every day has delays, and most have cancellations, capacities, outages, absences and maintenance. Times are multiples of
the export's step, so its copies hold an optimum. The exit status is 1 if an optimum or a bound is contradicted.
"""

import argparse
import json
import random
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from peer_solver import PEERS, Job, run_peer

STEP = 10  # Minutes.
CENT = 0.011


@dataclass
class Leg:
    name: str
    origin: str
    destination: str
    departure: int  # In steps.
    arrival: int
    tail: str


def clock(steps: int) -> str:
    return (datetime(2026, 1, 5, 8) + timedelta(minutes=STEP * steps)).strftime("%Y-%m-%dT%H:%MZ")


def write_table(file: Path, header: str, rows: list[tuple[object, ...]]) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text("\n".join([header, *(",".join(map(str, row)) for row in rows), ""]), encoding="utf-8")


def make_rotations(draw: random.Random, flights: int, airports: list[str]) -> list[list[Leg]]:
    rotations: list[list[Leg]] = []
    made = 0
    while made < flights:
        legs: list[Leg] = []
        place, time = draw.choice(airports), draw.randrange(12)
        for _ in range(min(flights - made, draw.randint(2, 5))):
            destination = draw.choice([airport for airport in airports if airport != place])
            legs.append(Leg(f"F{made}", place, destination, time, time + draw.randint(5, 12), f"T{len(rotations)}"))
            place, time, made = destination, legs[-1].arrival + draw.randint(3, 6), made + 1
        rotations.append(legs)
    return rotations


def write_network(folder: Path, draw: random.Random, rotations: list[list[Leg]], airports: list[str]) -> list[str]:
    """Returns the line crews."""
    legs = [leg for rotation in rotations for leg in rotation]
    write_table(folder / "airports.csv", "airport,time_zone", [(airport, "UTC") for airport in airports])
    write_table(
        folder / "flights.csv",
        "flight,origin,destination,departure,arrival,tail",
        [(leg.name, leg.origin, leg.destination, clock(leg.departure), clock(leg.arrival), leg.tail) for leg in legs],
    )
    aircraft: list[tuple[object, ...]] = []
    crews: list[tuple[object, ...]] = []
    for rotation in rotations:
        family, size = draw.choice("AAAB"), draw.randrange(2)
        ends = rotation[0].origin, clock(0), rotation[-1].destination, clock(rotation[-1].arrival + draw.randint(3, 9))
        maintenance = draw.choice(["yes", "no", "no", "no", "no"])
        aircraft.append((rotation[0].tail, family, f"{family}{size}", 150, 2400 + 600 * size, *ends, maintenance))
        for duty in filter(None, (rotation[:3], rotation[3:])):
            start = duty[0].origin, clock(duty[0].departure - draw.randint(4, 8))
            end = duty[-1].destination, clock(duty[-1].arrival + draw.randint(3, 12))
            crews.append((f"C{len(crews)}", family, "line", *start, *end, 600, " ".join(leg.name for leg in duty)))
    line = [str(crew[0]) for crew in crews]
    base = draw.choice(airports)
    crews.append(("R", "A", "reserve", base, clock(draw.randrange(-4, 12)), base, clock(50), 400, ""))
    places = "start_airport,available_from,end_airport,due_by"
    write_table(folder / "aircraft.csv", f"tail,family,type,seats,hourly_cost,{places},maintenance", aircraft)
    write_table(folder / "crews.csv", f"crew,family,kind,{places},max_duty_minutes,flights", crews)
    trips = [(draw.randint(30, 90), leg.name) for leg in legs] + [
        (draw.randint(1, 9), f"{first.name} {second.name}")
        for first in legs
        for second in legs
        if first.destination == second.origin and 3 <= second.departure - first.arrival <= 8
    ]
    write_table(
        folder / "itineraries.csv", "itinerary,passengers,flights", [(f"P{n}", *t) for n, t in enumerate(trips)]
    )
    rules = {"briefing_minutes": 40, "aircraft_change_minutes": 10, "max_delay_minutes": 40, "max_sit_minutes": 150}
    rules["max_duty_legs"] = draw.randint(3, 4)
    (folder / "rules.toml").write_text("".join(f"{key} = {value}\n" for key, value in rules.items()), encoding="utf-8")
    return line


def write_day(folder: Path, seed: int, most_flights: int) -> int:
    """Returns the number of flights."""
    draw = random.Random(seed)
    flights = draw.randint(6, most_flights)
    airports = [f"X{number}" for number in range(3 + flights // 10)]
    rotations = make_rotations(draw, flights, airports)
    crews = write_network(folder / "network", draw, rotations, airports)
    day = folder / "disruption"
    delays: list[tuple[object, ...]] = [
        (leg.name, STEP * draw.choice([-1, 0, 0, 1, 2, 3, 6]), clock(leg.departure + 3) if draw.random() < 0.1 else "")
        for rotation in rotations
        for leg in rotation
    ]
    write_table(day / "delays.csv", "flight,minutes,earliest_departure", delays)
    # A rotation's last flight leaves no gap, so that one disruption serves both problems.
    write_table(day / "cancellations.csv", "flight", [(each[-1].name,) for each in rotations if draw.random() < 0.15])
    write_table(day / "crew_absences.csv", "crew", [(crew,) for crew in crews if draw.random() < 0.1])
    starts = [draw.randrange(30) for _ in range(3)]
    outages: list[tuple[object, ...]] = [(draw.choice(rotations)[0].tail, clock(starts[0]), clock(starts[0] + 4))]
    write_table(day / "aircraft_outages.csv", "tail,from,to", outages[: draw.randrange(2)])
    write_table(
        day / "capacities.csv",
        "airport,from,to,departures,arrivals",
        [(draw.choice(airports), clock(at), clock(at + 6), draw.randrange(2), draw.randrange(3)) for at in starts[1:]],
    )
    return flights


def compare(problem: str, folder: Path, arguments: argparse.Namespace) -> str:
    """Returns "agree", "unproved by ...", or what is wrong."""

    def irops(*words: object) -> None:
        subprocess.run([arguments.irops.resolve(), *map(str, words)], cwd=folder, capture_output=True, check=True)

    key = "cost" if problem == "crew" else "schedule_objective"
    inputs = [problem, "network", "disruption"]
    method, step = ([], []) if problem == "crew" else (["--method=staged"], [f"--step={STEP}"])
    irops("solve", *inputs, *method, "--out=ours", "--threads=1", f"--time-limit={arguments.time_limit}")
    ours = json.loads((folder / "ours" / "summary.json").read_text(encoding="utf-8"))
    irops("export", *inputs, *step, "--out=model.mps")
    peer = run_peer(arguments.peer, Job(folder / "model.mps", folder / "model.sol", arguments.time_limit))
    if peer.objective is None:
        return f"unproved by {arguments.peer}"
    irops("import", "solution", *inputs, "model.sol", *step, "--out=theirs")
    theirs = json.loads((folder / "theirs" / "summary.json").read_text(encoding="utf-8"))[key]
    if (ours["lower_bound"] or -float("inf")) > theirs + CENT:
        return f"WRONG: our bound {ours['lower_bound']} exceeds a plan at {theirs}"
    if peer.optimal and (abs(theirs - peer.objective) > CENT or ours[key] < theirs - CENT):
        return f"WRONG: the export's optimum is {peer.objective}, its plan {theirs} and ours {ours[key]}"
    if ours["status"] != "optimal":
        return "unproved by irops"
    if abs(ours[key] - theirs) > CENT and peer.optimal:
        return f"WRONG: we call {ours[key]} optimal, against {theirs}"
    return "agree" if peer.optimal else f"unproved by {arguments.peer}"


def check_seed(seed: int, arguments: argparse.Namespace) -> list[tuple[str, str]]:
    with tempfile.TemporaryDirectory() as scratch:
        flights = write_day(Path(scratch), seed, arguments.most_flights)
        outcomes = [(problem, compare(problem, Path(scratch), arguments)) for problem in ("crew", "integrated")]
    for problem, outcome in outcomes:
        if outcome != "agree":
            print(f"seed {seed}, {flights} flights, {problem}: {outcome}", flush=True)
    return outcomes


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--seeds", type=int, default=200)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--most-flights", type=int, default=40)
    parser.add_argument("--peer", choices=PEERS, default="highs")
    parser.add_argument("--time-limit", type=float, default=60, metavar="SECONDS")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--irops", type=Path, default=Path(__file__).resolve().parents[1] / "build" / "irops")
    arguments = parser.parse_args()
    with ThreadPoolExecutor(arguments.jobs) as pool:
        seeds = range(arguments.first_seed, arguments.first_seed + arguments.seeds)
        counts = Counter(each for found in pool.map(lambda seed: check_seed(seed, arguments), seeds) for each in found)
    for (problem, outcome), count in sorted(counts.items()):
        print(f"{problem}: {count} {outcome}")
    return 1 if any(outcome.startswith("WRONG") for _, outcome in counts) else 0


if __name__ == "__main__":
    sys.exit(main())
