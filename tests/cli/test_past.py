"""Movements, flights in the air, and crews that exist, on an airline small enough to read."""

import csv
import json

from program import ProgramTest

DAY = "2026-01-15T"
AIRLINE = {
    "airports.csv": "airport,time_zone\nAAA,America/New_York\nBBB,America/Chicago\nCCC,America/Chicago\n",
    "aircraft.csv": "tail,family,type,seats,hourly_cost,start_airport,available_from,end_airport,due_by,maintenance\n"
    f"T1,jet,big,100,3000,AAA,{DAY}12:00Z,AAA,{DAY}23:00Z,no\n"
    f"T2,jet,big,100,3000,BBB,{DAY}12:00Z,BBB,{DAY}23:00Z,no\n",
    "flights.csv": "flight,origin,destination,departure,arrival,tail\n"
    f"F1,AAA,BBB,{DAY}13:00Z,{DAY}14:00Z,T1\n"
    f"F2,BBB,AAA,{DAY}14:30Z,{DAY}15:30Z,T1\n"
    f"F3,BBB,CCC,{DAY}15:00Z,{DAY}15:40Z,T2\n"
    f"F4,CCC,BBB,{DAY}17:00Z,{DAY}17:40Z,T2\n",
    "crews.csv": "crew,family,kind,start_airport,available_from,end_airport,due_by,max_duty_minutes,flights\n"
    f"C1,jet,line,AAA,{DAY}12:00Z,AAA,{DAY}23:00Z,600,F1 F2\n"
    f"C2,jet,line,BBB,{DAY}12:00Z,BBB,{DAY}23:00Z,600,F3 F4\n"
    f"R1,jet,reserve,BBB,{DAY}12:00Z,BBB,{DAY}23:00Z,600,\n",
    "itineraries.csv": "itinerary,passengers,flights\nP1,60,F1\nP2,20,F1 F3\nP3,70,F2\nP4,30,F4\nP5,40,F3\n",
}


class SmallAirline(ProgramTest):
    def setUp(self):
        super().setUp()
        for name, text in AIRLINE.items():
            self.write(f"net/{name}", text)
        (self.folder / "news").mkdir()
        self.irops("solve integrated net news --out start --quiet")

    def solve(self, now=None, more="", start="start", problem="integrated"):
        """Solves into `plan`, which has to pass the check, and returns the warnings."""
        words = (f"--start {start} " if start else "") + (f"--now {DAY}{now}Z " if now else "")
        run = self.irops(f"solve {problem} net news --out plan --work-limit 0.05 --quiet {words}{more}")
        self.verdict = json.loads(self.irops(f"check {problem} net news plan --json {words if now else ''}").stdout)
        self.summary = json.loads((self.folder / "plan/summary.json").read_text())
        self.assertEqual((self.verdict["cost"], self.summary["rejected"]), (self.summary["cost"], 0))
        return run.stderr

    def rows(self, name):
        return list(csv.DictReader((self.folder / "plan" / name).read_text().replace(DAY, "").splitlines()))

    def flight(self, name, *columns):
        row = next(row for row in self.rows("flights.csv") if row["flight"] == name)
        return " ".join(row[column] for column in columns)

    def actions(self, kind):
        return [(row["subject"], row["from"], row["to"]) for row in self.rows("actions.csv") if row["action"] == kind]

    def past_rules(self):
        return [each["rule"] for each in self.verdict.get("past_violations", [])]

    def shut(self, until):
        self.write("news/capacities.csv", f"airport,from,to,departures,arrivals\nBBB,{DAY}13:45Z,{DAY}{until}Z,0,0\n")

    def move(self, *rows):
        self.write("news/movements.csv", "flight,departed,arrived,landed_at\n" + "\n".join(rows).replace("@", DAY))


class ThePast(SmallAirline):
    def test_a_flight_in_the_air_holds_within_the_limit(self):
        self.shut("14:40")
        self.solve("13:40")
        self.assertEqual(self.flight("F1", "departure", "arrival", "as_of"), "13:00Z 14:40Z 13:40Z")
        self.assertEqual(self.actions("hold in the air"), [("F1", "14:00Z", "14:40Z")])
        self.write("net/rules.toml", "max_holding_minutes = 39\n")
        self.assertIn("holding: F1 holds 40 minutes", self.irops("check integrated net news plan", status=1).stdout)

    def test_beyond_the_limit_it_diverts_and_goes_on(self):
        self.shut("16:00")
        self.write("net/alternates.csv", "airport,alternate,minutes\nBBB,CCC,25\n")
        self.assertEqual(self.solve("13:40"), "")
        route = ("origin", "destination", "departure", "arrival", "crew")
        self.assertEqual(self.flight("F1", *route), "AAA CCC 13:00Z 14:25Z C1")
        self.assertEqual(self.flight("F1-onward", *route), "CCC BBB 15:35Z 16:00Z C1")
        self.assertEqual(self.actions("divert"), [("F1", "BBB", "CCC at 14:25Z, then F1-onward at 15:35Z on T1")])
        self.assertEqual(self.summary["parts"]["diversions"], 1250)
        self.irops("report integrated net news plan --out plan.html")
        told = self.irops("explain plan integrated net news plan --flight F1-onward").stdout
        self.assertIn("F1 is diverted to CCC", told)
        self.solve("13:40", "--capacity-error 0.5")
        self.assertEqual(self.flight("F1", *route), "AAA CCC 13:00Z 14:25Z C1")
        self.shut("17:00")
        self.solve("15:00", start="plan")
        self.assertEqual(self.flight("F1-onward", "departure"), "16:35Z")

    def test_with_no_alternate_listed_it_takes_the_nearest_airport_and_says_so(self):
        self.shut("16:00")
        self.assertIn("alternates.csv", self.solve("13:40"))
        self.assertEqual((self.flight("F1", "destination"), self.past_rules()), ("CCC", ["unlisted_alternate"]))

    def test_movements_are_kept_even_if_early(self):
        self.move("F1,@12:52Z,@13:41Z,", "F2,@14:22Z,,")
        for problem in ("crew", "integrated"):
            self.assertEqual(self.solve(start=None, problem=problem), "")
            self.assertEqual(self.flight("F1", "departure", "arrival"), "12:52Z 13:41Z")
            self.assertEqual((self.summary["cost"], self.summary["now"]), (0, f"{DAY}14:22Z"))
            self.assertEqual((self.rows("actions.csv"), self.past_rules()), ([], []))
        self.assertIn("movement: F1 leaves at", self.irops("check integrated net news start", status=1).stdout)

    def test_a_recorded_diversion_goes_on_after_now(self):
        self.move("F1,@13:05Z,@14:10Z,CCC")
        for problem in ("crew", "integrated"):
            self.solve("15:00", problem=problem)
            self.assertEqual(self.flight("F1-onward", "origin", "departure"), "CCC 15:01Z")
        self.move("F1-onward,@14:50Z,@15:20Z,", "F1,@13:05Z,@14:10Z,CCC")
        self.solve("15:30")
        self.assertEqual(self.flight("F1-onward", "departure", "arrival"), "14:50Z 15:20Z")

    def test_a_crew_over_its_limit_is_reported_and_replaced(self):
        self.replace("net/crews.csv", "600,F1 F2", "200,F1 F2")
        self.move("F1,@13:00Z,@15:50Z,")
        self.assertIn("C1 lands at", self.solve("14:20"))
        self.assertEqual((self.flight("F1", "crew"), self.past_rules()), ("C1", ["duty_end"]))
        self.assertNotIn(self.flight("F2", "crew"), ("C1", ""))

    def test_a_crew_in_the_wrong_city_goes_on_from_where_it_landed(self):
        self.replace("net/crews.csv", "C1,jet,line,AAA", "C1,jet,line,CCC")
        self.solve("13:30")
        self.assertEqual((self.flight("F2", "crew"), self.past_rules()), ("C1", ["crew_start"]))

    def test_an_aircraft_that_left_from_another_airport_is_reported(self):
        self.write("news/cancellations.csv", "flight\nF1\n")
        self.move("F2,@14:30Z,,")
        for problem in ("crew", "integrated"):
            self.solve(start=None, problem=problem)
            self.assertEqual(self.past_rules(), ["aircraft_start", "crew_start"])

    def test_solve_aircraft_routes_around_a_diversion(self):
        self.move("F1,@13:05Z,@14:10Z,CCC")
        self.irops("solve aircraft net news --out news --work-limit 0.05 --quiet")
        self.solve(start=None, problem="crew")
        self.assertEqual(self.flight("F1-onward", "tail"), "T1")

    def test_news_of_a_crew_or_an_aircraft_leaves_its_flight_in_the_air(self):
        self.write("news/crew_absences.csv", "crew\nC1\n")
        self.write("news/aircraft_outages.csv", f"tail,from,to\nT1,{DAY}13:20Z,{DAY}14:50Z\n")
        self.solve("13:30")
        self.assertEqual(self.flight("F1", "departure", "tail", "crew"), "13:00Z T1 C1")
        self.assertEqual(self.past_rules(), ["aircraft_outage", "crew_absent"])

    def test_bad_movements_are_named(self):
        solve = "solve integrated net news --out plan"
        for row, words in (
            ("F9,@13:00Z,,", '"F9" is not in'),
            ("F1,,,", "departed is blank"),
            ("F1,@13:00Z,@12:00Z,", "is not within 48 hours after"),
            ("F1,@13:00Z,,XYZ", "airports.csv"),
            ("F1-onward,@15:00Z,,", "goes on from no diversion"),
        ):
            self.move(row)
            self.assert_refused(solve, "movements.csv:2:", words)

    def test_export_says_what_it_leaves_out(self):
        self.move("F1,@13:05Z,,")
        self.assertIn("leaves out movements.csv", self.irops("export crew net news --out day.mps").stderr)


class StartsAndPins(SmallAirline):
    def test_a_pin_cancels_a_flight_that_has_not_left(self):
        self.write("pins.csv", "flight,status\nF3,Cancelled\n")
        self.solve("14:00", "--pins pins.csv")
        self.assertEqual(self.flight("F3", "status"), "cancelled")
        solve = "net news --out next --pins pins.csv"
        self.assert_refused(f"solve integrated {solve} --start start --now {DAY}15:10Z", "F3 cancelled: it has left")
        self.assert_refused(f"solve integrated {solve} --now {DAY}15:10Z", "F3 cancelled: it has left")
        self.assert_refused(f"solve crew {solve}", "the crew problem cancels no flight")
        self.write("pins.csv", "flight,status\nF3,gone\n")
        self.assert_refused(f"solve integrated {solve}", "pins.csv:2:", "neither cancelled nor operated")

    def test_a_start_survives_flights_added_and_taken_out(self):
        for name in ("flights", "crews", "itineraries"):
            self.write(f"net/{name}.csv", AIRLINE[f"{name}.csv"].replace("F4", "F5"))
        warnings = self.solve("14:00")
        self.assertRegex(warnings, 'does not list "F5".*\n.*lists "F4"')
        self.assertEqual((self.flight("F5", "departure", "crew"), self.summary["cost"]), ("17:00Z C2", 0))

    def test_stranded_passengers_are_rebooked_later_from_where_they_are(self):
        self.write("news/cancellations.csv", "flight\nF3\nF4\n")
        self.solve("13:30")
        self.assertIn(
            {"itinerary": "P2", "passengers": "20", "flights": "", "flown": "F1"}, self.rows("passengers.csv")
        )
        self.write("net/flights.csv", AIRLINE["flights.csv"] + f"F6,BBB,CCC,{DAY}19:00Z,{DAY}19:40Z,T2\n")
        self.solve("16:00", start="plan")
        trips = {row["itinerary"]: row["flights"] for row in self.rows("passengers.csv")}
        self.assertEqual((trips["P2"], trips["P5"]), ("F1 F6", "F6"))


class CrewsThatExist(SmallAirline):
    def test_with_no_callouts_a_flight_that_no_crew_can_reach_is_cancelled(self):
        self.write("net/rules.toml", "callouts = false\nmax_delay_minutes = 60\n")
        self.write("news/crew_absences.csv", "crew\nC1\n")
        self.solve("12:50")
        self.assertEqual(self.flight("F1", "status"), "cancelled")
        self.assertTrue(all(row["crew"] for row in self.rows("flights.csv") if row["status"] == "operated"))
        self.assert_refused("solve crew net news --out next --work-limit 0.05 --quiet", "found no crew for F1")

    def test_a_flight_waits_for_a_reserve_that_deadheads_there(self):
        self.write("net/rules.toml", "callouts = false\n")
        self.replace("net/crews.csv", "600,F3 F4", "120,F3")
        self.replace("net/crews.csv", "R1,jet,reserve,BBB,2026-01-15T12:00Z", f"R1,jet,reserve,BBB,{DAY}14:15Z")
        for problem in ("crew", "integrated"):
            self.solve(start=None, problem=problem)
            self.assertEqual(self.flight("F4", "crew"), "R1")

    def test_callouts_keep_to_their_bases_and_notice(self):
        self.write("news/crew_absences.csv", "crew\nC1\n")
        self.write("net/rules.toml", 'callout_bases = ["AAA"]\ncallout_notice_minutes = 60\n')
        self.solve("12:50")
        self.assertEqual(self.flight("F1", "departure", "crew"), "14:35Z ")
        self.write("net/rules.toml", 'callout_bases = ["BBB"]\n')
        self.assertIn("AAA is no base", self.irops("check integrated net news plan", status=1).stdout)
        self.write("net/rules.toml", 'callout_bases = ["XYZ"]\n')
        self.assert_refused("check integrated net news plan", "rules.toml", '"XYZ", which is no airport')

    def test_a_reserve_gets_its_notice(self):
        self.write("news/crew_absences.csv", "crew\nC2\n")
        rules = "callouts = false\nduty_change_notice_minutes = 300\nreserve_notice_minutes = {}\n"
        self.write("net/rules.toml", rules.format(60))
        for problem in ("crew", "integrated"):
            self.solve("14:00", problem=problem)
            self.assertEqual(self.flight("F3", "departure", "crew"), "15:45Z R1")
        self.write("net/rules.toml", rules.format(61))
        run = self.irops(f"check integrated net news plan --start start --now {DAY}14:00Z", status=1)
        self.assertIn("reserve_notice: R1", run.stdout)

    def test_a_crew_is_absent_only_for_its_times(self):
        self.write("news/crew_absences.csv", "crew,from,to\nC2,,2026-01-15 08:25\n")
        for problem in ("crew", "integrated"):
            self.solve(problem=problem)
            self.assertEqual(self.flight("F3", "departure", "crew"), "15:10Z C2")
        self.assertIn("crew_absent: C2", self.irops("check integrated net news start", status=1).stdout)

    def test_a_crew_that_ends_elsewhere_is_given_a_flight_home(self):
        self.replace("net/crews.csv", "600,F3 F4", "120,F3 F4")
        self.solve("15:10")
        self.assertEqual(self.actions("send home"), [("C2", "CCC", "F4")])
