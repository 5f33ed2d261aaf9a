"""Compares `irops check` with the reference checker, on plans that are mutated at random."""

import csv
import importlib.util
import json
import os
import random
import shutil
import subprocess
import tempfile
import unittest
from datetime import datetime, timedelta
from pathlib import Path

SHARED = Path(__file__).resolve().parents[3] / "shared"
CASES = SHARED / "cases"
ROUNDS = int(os.environ.get("IROPS_ROUNDS", "12"))


def read(file):
    with file.open(newline="") as stream:
        return list(csv.DictReader(stream))


def write(file, columns, rows):
    file.parent.mkdir(exist_ok=True)
    with file.open("w", newline="") as stream:
        writer = csv.DictWriter(stream, columns.split(), extrasaction="ignore")
        writer.writeheader()
        writer.writerows(rows)


def later(time, minutes):
    moved = datetime.strptime(time, "%Y-%m-%dT%H:%MZ") + timedelta(minutes=minutes)
    return moved.strftime("%Y-%m-%dT%H:%MZ")


class Day:
    """The schedule as a plan, with no disruption. Each `mutate_` method changes one of the two."""

    def __init__(self, network, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice
        self.aircraft = read(network / "aircraft.csv")
        self.itineraries = read(network / "itineraries.csv")
        self.duties = read(network / "crews.csv")
        crew_of = {flight: duty["crew"] for duty in self.duties for flight in duty["flights"].split()}
        self.flights = [
            row | {"status": "operated", "crew": crew_of.get(row["flight"], "")}
            for row in read(network / "flights.csv")
        ]
        self.moves, self.capacities, self.outages = [], [], []
        self.delays, self.cancelled, self.absent = {}, set(), set()

    def minutes(self):
        return self.pick([-20, -1, 0, 1, 5, 14, 15, 30, 60, 200, 360, 361])

    def mutate_times(self):
        flight, minutes = self.pick(self.flights), self.minutes()
        flight["departure"] = later(flight["departure"], minutes)
        flight["arrival"] = later(flight["arrival"], minutes + self.pick([0, 0, 0, -3, 3, 20]))

    def mutate_delay(self):
        flight, minutes = self.pick(self.flights), self.minutes()
        held = self.pick(["", later(flight["departure"], self.minutes())])
        self.delays[flight["flight"]] = {"flight": flight["flight"], "minutes": minutes, "earliest_departure": held}
        flight["arrival"] = later(flight["arrival"], max(0, minutes))

    def mutate_status(self):
        flight = self.pick(self.flights)
        flight["status"] = "cancelled"
        last = [other for other in self.flights if other["tail"] == flight["tail"]][-1]
        if self.random.random() < 0.5:
            self.cancelled.add(last["flight"])
            flight["status"], last["status"] = "operated", self.pick(["operated", "cancelled"])
        self.moves += [trip | {"flights": ""} for trip in self.itineraries if flight["flight"] in trip["flights"]]

    def mutate_tail(self):
        self.pick(self.flights[-60:])["tail"] = self.pick(self.aircraft)["tail"]

    def mutate_operator(self):
        self.pick(self.flights)["crew"] = self.pick(["", self.pick(self.duties)["crew"]])

    def mutate_duty(self):
        duty, other = self.pick(self.duties), self.pick(self.duties)
        legs = self.pick([duty["flights"].split()[1:], duty["flights"].split()[:-1], []])
        duty["flights"] = " ".join(legs + self.pick([[], other["flights"].split()]))
        for flight in self.flights:
            if flight["flight"] in duty["flights"].split():
                flight["crew"] = duty["crew"]

    def mutate_absence(self):
        duty = self.pick(self.duties)
        self.absent.add(duty["crew"])
        duty["flights"] = self.pick(["", duty["flights"]])

    def mutate_move(self):
        trip = self.pick(self.itineraries)
        first = next(flight for flight in self.flights if flight["flight"] == trip["flights"].split()[0])
        route = first["origin"], first["destination"]
        same_route = [flight["flight"] for flight in self.flights if (flight["origin"], flight["destination"]) == route]
        legs = self.pick(["", self.pick(same_route), self.pick(self.itineraries)["flights"]])
        self.moves.append(trip | {"passengers": self.pick([-1, 0, 1, 90, trip["passengers"]]), "flights": legs})

    def mutate_capacity(self):
        flight = self.pick(self.flights)
        start = later(flight["departure"], self.pick([-60, -59, 0, 1]))
        limits = {"departures": self.pick(["", 0, 1]), "arrivals": self.pick(["", 0, 5])}
        self.capacities.append({"airport": flight["origin"], "from": start, "to": later(start, 60)} | limits)

    def mutate_outage(self):
        flight = self.pick(self.flights)
        start = later(flight["arrival"], self.minutes())
        self.outages.append({"tail": flight["tail"], "from": start, "to": later(start, self.pick([10, 2000]))})

    def save(self, folder):
        write(folder / "plan/flights.csv", "flight status departure arrival tail crew", self.flights)
        write(folder / "plan/duties.csv", "crew flights", self.duties)
        write(folder / "plan/passengers.csv", "itinerary passengers flights", self.moves)
        write(folder / "day/delays.csv", "flight minutes earliest_departure", self.delays.values())
        write(folder / "day/cancellations.csv", "flight", [{"flight": name} for name in self.cancelled])
        write(folder / "day/crew_absences.csv", "crew", [{"crew": name} for name in self.absent])
        write(folder / "day/capacities.csv", "airport from to departures arrivals", self.capacities)
        write(folder / "day/aircraft_outages.csv", "tail from to", self.outages)


@unittest.skipUnless(CASES.is_dir(), "the reference data at ../shared is absent")
class ReferenceCheckerTest(unittest.TestCase):
    def setUp(self):
        spec = importlib.util.spec_from_file_location("reference", SHARED / "tools/check_plan.py")
        self.reference = importlib.util.module_from_spec(spec)
        try:
            spec.loader.exec_module(self.reference)
        except ModuleNotFoundError:
            self.skipTest("the reference checker needs Python 3.11")

    def compare(self, problem, folder):
        folders = [folder / "network", folder / "day", folder / "plan"]
        expected = self.reference.judge(problem, *folders)
        command = [os.environ["IROPS"], "check", problem, *folders, "--json"]
        run = subprocess.run(command, capture_output=True, text=True, check=False)
        if run.returncode == 2 and problem == "crew":
            self.assertIn("has a gap", run.stderr)
            self.assertFalse(expected["legal"])
            return
        self.assertEqual(run.returncode, 0 if expected["legal"] else 1, run.stderr)
        found = json.loads(run.stdout)
        for key in {"cost", "schedule_objective"} & set(expected):
            self.assertAlmostEqual(found[key], expected[key], delta=0.011, msg=key)
        for part in set(found["parts"]) | set(expected["parts"]):
            self.assertAlmostEqual(found["parts"].get(part, 0), expected["parts"].get(part, 0), delta=0.011, msg=part)

    def test_agrees_on_legality_cost_and_parts(self):
        mutations = [name for name in dir(Day) if name.startswith("mutate_")]
        for seed in range(ROUNDS):
            with self.subTest(seed=seed), tempfile.TemporaryDirectory() as scratch:
                folder = Path(scratch)
                source = CASES / ("continental" if seed % 4 == 3 else "frontier") / "network"
                shutil.copytree(source, folder / "network", copy_function=shutil.copyfile)
                if seed % 3 == 0:
                    with (folder / "network/rules.toml").open("a") as rules:
                        rules.write("max_speedup_percent = 5\nmax_slowdown_percent = 7.5\ncancellation_cost = 900\n")
                        rules.write("slowdown_saving_per_minute = 3\n")
                day = Day(folder / "network", seed)
                # One mutation tells legal from illegal; many reach the parts of the cost.
                for _ in range(1 if seed % 2 == 0 else 40):
                    getattr(day, day.pick(mutations))()
                day.save(folder)
                self.compare("crew", folder)
                self.compare("integrated", folder)
