"""The details of docs/details.md, each on the smallest day that shows it."""

import csv
import json
import shutil

from program import ROOT, ProgramTest

AIRCRAFT = "tail,family,type,seats,hourly_cost,start_airport,available_from,end_airport,due_by,maintenance"


def at(clock):
    return f"2008-01-18T{clock}Z"


def aircraft(tail, start="AAA", end="AAA", more="", kind="F,T1,100,1000"):
    return f"{tail},{kind},{start},{at('00:00')},{end},{at('23:59')},no{more}\n"


def flight(name, route, departure, arrival, tail="N1"):
    return f"{name},{route.replace(' ', ',')},{at(departure)},{at(arrival)},{tail}\n"


class DetailedDay(ProgramTest):
    """One aircraft flies a round trip with 50 passengers each way."""

    def setUp(self):
        super().setUp()
        self.table("airports", "airport,time_zone,latitude,longitude", "AAA,UTC,0,0\nBBB,UTC,0,5\nCCC,UTC,0,-1\n")
        self.table("aircraft", AIRCRAFT, aircraft("N1"))
        self.flights()
        self.table("itineraries", "itinerary,passengers,flights", "P1,50,F1\nP2,50,F2\n")
        (self.folder / "news").mkdir()

    def table(self, name, header, rows, folder="net"):
        self.write(f"{folder}/{name}.csv", f"{header}\n{rows}")

    def flights(self, *more):
        rows = flight("F1", "AAA BBB", "10:00", "11:00"), flight("F2", "BBB AAA", "12:00", "13:00"), *more
        self.table("flights", "flight,origin,destination,departure,arrival,tail", "".join(rows))

    def hold_f1(self, until):
        self.table("delays", "flight,minutes,earliest_departure", f"F1,0,{at(until)}\n", "news")

    def rows(self, name):
        with (self.folder / name).open(newline="") as lines:
            return list(csv.DictReader(lines))

    def solve(self, more="", out="plan"):
        """Returns the plan's flights by name, and keeps its summary."""
        run = self.irops(f"solve integrated net news --out {out} --work-limit 0.1 --threads 1 --json {more}")
        self.summary = json.loads(run.stdout)
        self.assertEqual([step for step in self.summary["steps"] if step.get("rejected")], [])
        self.assertAlmostEqual(self.check(out)["cost"], self.summary["cost"], delta=0.01)
        self.assertLessEqual(self.summary["lower_bound"] or self.summary["cost"], self.summary["cost"] + 0.01)
        return {row["flight"]: row for row in self.rows(f"{out}/flights.csv")}

    def check(self, plan="plan", status=0):
        return json.loads(self.irops(f"check integrated net news {plan} --json", status).stdout)

    def assert_breaks(self, rule):
        self.assertIn(rule, [violation["rule"] for violation in self.check(status=1)["violations"]])


class Aircraft(DetailedDay):
    def setUp(self):
        super().setUp()
        self.hold_f1("10:05")

    def cheap_spare(self, columns="", own="", spare=""):
        rows = aircraft("N1", more=own) + aircraft("N2", more=spare, kind="G,T2,100,100")
        self.table("aircraft", AIRCRAFT + columns, rows)

    def test_a_cheaper_aircraft_takes_only_flights_within_its_range(self):
        self.cheap_spare(",range_minutes", ",", ",60")
        self.assertEqual(self.solve()["F1"]["tail"], "N2")
        self.cheap_spare(",range_minutes", ",", ",59")
        self.assert_breaks("range")
        self.irops("validate net")
        self.assertEqual(self.solve()["F1"]["tail"], "N1")

    def test_a_schedule_beyond_its_aircrafts_range_is_reported(self):
        self.cheap_spare(",range_minutes", ",59", ",")
        run = self.irops("validate net", status=2)
        self.assertIn("N1 has a range of 59", run.stdout + run.stderr)

    def test_a_tail_keeps_off_the_airports_routes_and_families_that_it_may_not_fly(self):
        self.cheap_spare()
        for row, tail in [("N2,BBB,,", "N1"), ("N2,BBB,AAA,", "N1"), ("N2,,,F", "N1"), ("N2,BBB,CCC,", "N2")]:
            with self.subTest(row):
                self.table("restrictions", "tail,airport,other_airport,family", row)
                self.assertEqual(self.solve()["F1"]["tail"], tail)
        self.table("restrictions", "tail,airport", "N2,AAA")
        self.assert_breaks("restriction")

    def test_swaps_can_be_kept_within_the_family(self):
        self.cheap_spare()
        self.solve()
        self.write("net/rules.toml", "swaps_within_family = true")
        self.assert_breaks("family")
        self.assertEqual(self.solve()["F1"]["tail"], "N1")

    def test_an_aircraft_has_its_own_turn_and_a_shorter_one_in_a_through_flight(self):
        self.table("aircraft", AIRCRAFT + ",turn_minutes,transit_minutes", aircraft("N1", more=",90,60"))
        self.assertEqual(self.solve()["F2"]["departure"], at("12:35"))
        self.table("through_flights", "first,second", "F1,F2")
        self.assertEqual(self.solve()["F2"]["departure"], at("12:05"))
        (self.folder / "net/through_flights.csv").unlink()
        self.assert_breaks("aircraft_turn")

    def test_a_through_flight_keeps_its_aircraft(self):
        self.hold_f1("15:00")
        self.table("aircraft", AIRCRAFT, aircraft("N1") + aircraft("N2", "BBB", "BBB"))
        self.assertEqual(self.solve()["F2"]["tail"], "N2")
        self.table("through_flights", "first,second", "F1,F2")
        self.assert_breaks("through_flight")
        self.assertEqual(self.solve()["F2"]["tail"], "N1")

    def test_an_aircraft_is_at_its_maintenance_within_its_flying_time(self):
        self.table("aircraft", AIRCRAFT, aircraft("N1") + aircraft("N2"))
        for row in [f"N1,AAA,{at('11:10')},{at('11:20')},", f"N1,AAA,{at('20:00')},{at('22:00')},119"]:
            with self.subTest(row):
                (self.folder / "net/maintenance.csv").unlink(missing_ok=True)
                self.solve()
                self.table("maintenance", "tail,airport,from,to,flying_minutes", row)
                self.assert_breaks("maintenance")
                self.assertEqual([row["tail"] for row in self.solve().values()], ["N2", "N2"])

    def test_maintenance_that_no_flight_reaches_takes_a_ferry_or_is_refused(self):
        self.table("maintenance", "tail,airport,from,to", f"N1,CCC,{at('16:00')},{at('18:00')}")
        self.assert_refused("solve integrated net news --out plan --work-limit 0.1 --quiet", "N1 is at", "CCC")
        self.write("net/rules.toml", "ferries = true")
        self.assertEqual([row["destination"] for row in self.solve().values()], ["", "", "CCC", "AAA"])

    def test_positions_are_wanted_by_family_type_and_layout(self):
        self.write("net/rules.toml", "wrong_layout_cost = 7\nwrong_type_cost = 50\nout_of_position_cost = 300")
        idle = (
            aircraft("N2", "CCC", "CCC") + aircraft("N3", "CCC", "CCC") + aircraft("N4", "CCC", "CCC", kind="F,T2,9,9")
        )
        self.table("aircraft", AIRCRAFT, aircraft("N1") + idle)
        self.table("end_positions", "airport,aircraft,family,type,seats", "AAA,1,F,,\nCCC,1,,T1,100\nCCC,3,,T1,90\n")
        self.solve()
        parts = self.summary["parts"]
        self.assertEqual([parts[part] for part in ("out_of_position", "wrong_type", "wrong_layout")], [300, 50, 7])


class AddedFlights(DetailedDay):
    def setUp(self):
        super().setUp()
        self.table("aircraft", AIRCRAFT, aircraft("N1", "CCC"))
        self.write("net/rules.toml", "ferries = true")

    def test_a_ferry_saves_both_flights(self):
        flights = self.solve()
        self.assertEqual([flights[name]["departure"] for name in ("F1", "F2")], [at("10:00"), at("12:00")])
        self.assertEqual([flights["FERRY1"][column] for column in ("origin", "destination")], ["CCC", "AAA"])
        self.assertEqual(self.summary["parts"], {"added_flights": 650})  # 111 km take 39 minutes.
        self.assertEqual([row["action"] for row in self.rows("plan/actions.csv")], ["add flight"])
        self.irops("report integrated net news plan --out page.html")
        self.assertIn('"Flights added"', (self.folder / "page.html").read_text())
        self.assertIn("Add FERRY1", self.irops("explain plan integrated net news plan").stdout)
        self.assertIn("leaves on time", self.irops("explain plan integrated net news plan --flight F1").stdout)

    def test_a_table_of_routes_says_where_and_how_long(self):
        self.solve()
        self.table("block_times", "origin,destination,minutes", "CCC,AAA,30")
        self.assert_breaks("added_flight")
        self.solve()
        self.assertEqual(self.summary["cost"], 500)

    def test_only_an_extra_flight_carries_passengers(self):
        self.table("aircraft", AIRCRAFT, aircraft("N1"))
        self.table("cancellations", "flight", "F1", "news")
        self.assertIn("FERRY1", self.solve())
        self.assertEqual(self.summary["parts"]["stranded_passengers"], 50_000)
        self.write("net/rules.toml", "extra_flights = true")
        self.solve()
        self.assertEqual([row["flights"] for row in self.rows("plan/passengers.csv")], ["EXTRA1"])
        self.write("net/rules.toml", "ferries = true")
        self.assert_breaks("added_flight")

    def test_a_crew_flies_the_ferry(self):
        header = "crew,family,kind,start_airport,available_from,end_airport,due_by,max_duty_minutes,flights"
        hours = f"{at('00:00')},AAA,{at('23:00')},900"
        self.table("crews", header, f"C1,F,line,AAA,{hours},F1 F2\nC2,F,reserve,CCC,{hours},\n")
        for rules in ("ferries = true", "ferries = true\ncallouts = false"):
            with self.subTest(rules):
                self.write("net/rules.toml", rules)
                self.assertEqual([row["crew"] for row in self.solve().values()], ["C1", "C1", "C2"])

    def test_a_replan_keeps_a_ferry_that_has_left_and_calls_off_one_that_is_of_no_use(self):
        ferry = self.solve()["FERRY1"]
        self.hold_f1("10:30")
        self.assertEqual(
            self.solve(f"--start plan --now {at('09:55')}", "later")["FERRY1"]["arrival"], ferry["arrival"]
        )
        self.table("cancellations", "flight", "F1\nF2", "news")
        self.table("aircraft", AIRCRAFT, aircraft("N1", "CCC", "CCC"))
        self.assertEqual(list(self.solve("--start plan", "later")), ["F1", "F2"])
        self.assertIn(("cancel", "FERRY1"), [(row["action"], row["subject"]) for row in self.rows("later/actions.csv")])


class Airports(DetailedDay):
    def test_a_curfew_is_local_and_holds_for_every_method(self):
        self.solve()
        self.replace("net/airports.csv", "BBB,UTC", "BBB,America/Denver")
        self.table("daily_capacities", "airport,from,to,departures,arrivals", "BBB,23:00,04:30,0,0")
        self.assert_breaks("airport_capacity")
        for method in ("refined", "staged"):
            self.assertEqual(self.solve(f"--method {method}")["F1"]["arrival"], at("11:30"))

    def test_a_spread_rate_keeps_arrivals_apart(self):
        self.table("aircraft", AIRCRAFT, aircraft("N1") + aircraft("N2", end="BBB"))
        self.flights(flight("F3", "AAA BBB", "10:00", "11:00", "N2"))
        self.table("capacities", "airport,from,to,departures,arrivals", f"BBB,{at('11:00')},{at('12:00')},,2", "news")
        self.solve()
        self.write("net/rules.toml", "capacity_step_minutes = 10")
        self.assert_breaks("airport_capacity")
        flights = self.solve()
        self.assertEqual([flights[name]["arrival"] for name in ("F1", "F3")], [at("11:00"), at("11:30")])

    def test_a_flight_that_misses_its_slot_takes_the_next(self):
        self.hold_f1("10:20")
        self.solve()
        self.table("slots", "flight,from,to", f"F1,{at('09:55')},{at('10:10')}\nF1,{at('10:45')},{at('10:50')}")
        self.assert_breaks("slot")
        self.assertEqual(self.solve()["F1"]["departure"], at("10:45"))

    def test_a_coach_takes_passengers_on_and_needs_no_slot(self):
        rows = aircraft("N1", more=",no") + aircraft("BUS", "AAA", "CCC", ",yes", "B,B,60,0")
        self.table("aircraft", AIRCRAFT + ",surface", rows + aircraft("N2", "CCC", "BBB", ",no"))
        self.flights(flight("G1", "AAA CCC", "10:00", "10:30", "BUS"), flight("F3", "CCC BBB", "11:00", "12:00", "N2"))
        self.table("capacities", "airport,from,to,departures,arrivals", f"AAA,{at('00:00')},{at('23:00')},0,", "news")
        self.solve()
        self.assertIn({"itinerary": "P1", "passengers": "50", "flights": "G1 F3"}, self.rows("plan/passengers.csv"))
        self.replace("plan/flights.csv", f"G1,operated,{at('10:00')},{at('10:30')},BUS", "G1,cancelled,,,")
        self.assert_breaks("fixed_flight")


class Passengers(DetailedDay):
    def test_those_with_no_seat_in_their_cabin_are_downgraded(self):
        self.table("aircraft", AIRCRAFT + ",business_seats", aircraft("N1", more=",4"))
        self.table("itineraries", "itinerary,passengers,flights,cabins", "P1,6,F1,business\nP2,50,F2,\n")
        self.table("downgrades", "booked,flown,cost", "business,economy,150")
        self.solve()
        self.assertEqual(self.summary["parts"], {"downgrades": 300, "rebooking": 200})
        self.replace("plan/passengers.csv", "P1,2", "P1,1")
        self.assert_breaks("seats")

    def test_delay_costs_are_by_itinerary_and_have_steps(self):
        self.table(
            "itineraries", "itinerary,passengers,flights,delay_cost_per_hour,delay_scale", "P1,50,F1,6,a\nP2,50,F2,0,\n"
        )
        self.table("delay_steps", "scale,over_minutes,cost", "a,29,10\na,30,99\n,0,99")
        self.hold_f1("10:30")
        self.solve()
        self.assertEqual(self.summary["parts"], {"passenger_delay": 150, "delay_compensation": 500})

    def test_those_who_would_be_too_late_are_stranded_and_refunded(self):
        self.hold_f1("10:30")
        self.solve()
        self.table(
            "itineraries",
            "itinerary,passengers,flights,max_late_minutes,fare,stranded_cost",
            "P1,50,F1,29,70,5\nP2,50,F2,,,\n",
        )
        self.assert_breaks("passenger_count")
        self.solve()
        self.assertEqual(self.summary["parts"], {"refunds": 3500, "stranded_passengers": 250})

    def test_with_bumping_a_dear_passenger_takes_the_seat_of_a_cheap_one(self):
        self.table("aircraft", AIRCRAFT, aircraft("N1") + aircraft("N2"))
        self.flights(flight("F0", "AAA BBB", "09:00", "10:00", "N2"))
        self.table(
            "itineraries", "itinerary,passengers,flights,stranded_cost", "P0,5,F0,900\nP1,100,F1,300\nP2,50,F2,\n"
        )
        self.table("cancellations", "flight", "F0", "news")
        self.solve()
        self.assertEqual(self.summary["parts"]["stranded_passengers"], 5 * 900)
        self.write("net/rules.toml", "bumping = true")
        self.solve()
        self.assertEqual(self.summary["parts"]["stranded_passengers"], 5 * 300)
        self.write("net/rules.toml", "")
        self.assert_breaks("passenger_bumped")

    def test_a_window_fixes_earlier_flights_and_a_trip_under_way_is_abandoned(self):
        self.table("aircraft", AIRCRAFT, aircraft("N1") + aircraft("N2", "BBB", "CCC"))
        self.flights(flight("F3", "BBB CCC", "11:40", "12:40", "N2"))
        self.table("itineraries", "itinerary,passengers,flights,abandoned_cost", "P1,2,F1 F3,3000\nP2,50,F2,\n")
        self.table("window", "from,to", f"{at('11:45')},{at('20:00')}")
        self.hold_f1("10:15")
        self.assertEqual(self.solve()["F3"]["departure"], at("11:40"))
        self.assertEqual(self.summary["parts"], {"stranded_passengers": 6000})
        self.replace("plan/passengers.csv", "P1,2,,F1", "P1,2,,")
        self.assert_breaks("trip_under_way")
        self.table("window", "from,to", f"{at('11:45')},{at('12:59')}")
        self.assert_breaks("window")

    def test_the_eu261_example_pays_no_compensation_where_a_swap_avoids_it(self):
        example = ROOT / "examples" / "eu261"
        shutil.copytree(example / "network", self.folder / "net", dirs_exist_ok=True)
        shutil.copytree(example / "disruption", self.folder / "news", dirs_exist_ok=True)
        self.assertEqual(self.solve()["EX1"]["tail"], "PH-B")
        self.assertNotIn("delay_compensation", self.summary["parts"])


class Limits(DetailedDay):
    def test_what_cannot_honour_a_detail_says_so(self):
        self.table("slots", "flight,from,to", f"F1,{at('10:00')},{at('10:10')}")
        for words in ("crew", "aircraft", "integrated --method staged", "integrated --robust"):
            self.assert_refused(f"solve {words} net news --out plan", "cannot honour the network's slots.csv")
        self.assertIn("leaves out slots.csv", self.irops("export integrated net news --out day.mps").stderr)

    def test_a_bad_row_is_named_with_its_remedy(self):
        for name, header, row, message in [
            ("maintenance", "tail,airport,from,to", f"N1,AAA,{at('10:00')},{at('09:00')}", "is not after from"),
            ("restrictions", "tail,family", "N1,H", "spell it as aircraft.csv does"),
            ("through_flights", "first,second", "F2,F1", "F1 does not go on from F2"),
            ("end_positions", "airport,aircraft", "AAA,1", "type is blank"),
            ("daily_capacities", "airport,from,to,departures,arrivals", "AAA,noon,13:00,1,1", "time of day"),
            ("downgrades", "booked,flown,cost", "economy,first,1", "is not below"),
        ]:
            with self.subTest(name):
                self.table(name, header, row)
                self.assert_refused("solve integrated net news --out plan", f"{name}.csv:2", message)
                (self.folder / "net" / f"{name}.csv").unlink()

    def test_a_generated_day_is_free_as_planned_keeps_its_files_and_recovers_from_a_storm(self):
        self.irops("generate --flights 120 --seed 3 --detailed --out day")
        self.irops("import schedule day/network --out copy")
        self.assertEqual(self.files("copy"), self.files("day/network"))
        shutil.copytree(self.folder / "copy", self.folder / "net", dirs_exist_ok=True)
        self.solve()
        self.assertEqual(self.summary["cost"], 0)
        shutil.copytree(self.folder / "day/integrated/sample", self.folder / "news", dirs_exist_ok=True)
        self.solve()
        self.assertLess(self.summary["cost"], self.summary["waiting_cost"])
        midday = sorted(row["departure"] for row in self.rows("net/flights.csv"))[60]
        self.solve(f"--start plan --now {midday} --change-cost 0", "later")
