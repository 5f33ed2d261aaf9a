"""Rests and positions, on an airline small enough to read."""

import csv
import json

from program import ProgramTest

CREW_COLUMNS = "crew,family,kind,start_airport,available_from,end_airport,due_by,max_duty_minutes,flights"
ENDS = "AAA,2026-01-15T12:00Z,AAA,2026-01-16T23:00Z"
AIRLINE = {
    "airports.csv": "airport,time_zone\nAAA,UTC\nBBB,UTC\n",
    "aircraft.csv": "tail,family,type,seats,hourly_cost,start_airport,available_from,end_airport,due_by,maintenance\n"
    f"T1,jet,big,100,3000,{ENDS},no\n",
    "flights.csv": "flight,origin,destination,departure,arrival,tail\n"
    "F1,AAA,BBB,2026-01-15T18:00Z,2026-01-15T19:30Z,T1\nF2,BBB,AAA,2026-01-16T07:00Z,2026-01-16T08:30Z,T1\n",
    "crews.csv": f"{CREW_COLUMNS}\nC1,jet,line,{ENDS},780,F1 F2\n",
    "rules.toml": "min_rest_minutes = 600\n",
}


class Overnight(ProgramTest):
    def setUp(self):
        super().setUp()
        for name, text in AIRLINE.items():
            self.write(f"net/{name}", text)
        (self.folder / "news").mkdir()

    def solve(self, problem="crew"):
        self.irops(f"solve {problem} net news --out plan --work-limit 0.05 --quiet")
        summary = json.loads((self.folder / "plan/summary.json").read_text())
        verdict = json.loads(self.irops(f"check {problem} net news plan --json").stdout)
        self.assertEqual((verdict["cost"], summary["rejected"]), (summary["cost"], 0))
        return summary["parts"]

    def rows(self, name):
        return list(csv.DictReader((self.folder / "plan" / name).read_text().splitlines()))

    def duties(self):
        return {row["crew"]: row["flights"] for row in self.rows("duties.csv")}

    def broken_rules(self):
        verdict = json.loads(self.irops("check crew net news plan --json", status=1).stdout)
        return [each["rule"] for each in verdict["violations"]]


class Rests(Overnight):
    def test_a_pairing_is_valid_and_free_only_with_a_rest_rule(self):
        self.assertEqual(self.irops("validate net").stdout, "No problems found.\n")
        self.assertEqual(self.solve(), {})
        self.write("net/rules.toml", "")
        self.assertIn("no min_rest_minutes", self.irops("validate net", status=2).stdout)

    def test_a_late_night_holds_the_morning_flight(self):
        self.write("news/delays.csv", "flight,minutes\nF1,90\n")
        for problem in ("crew", "integrated"):
            self.assertEqual(self.solve(problem)["crew_delay"], 12 * (90 + 45))
            self.assertEqual(self.rows("flights.csv")[1]["departure"], "2026-01-16T07:45Z")
        self.replace("plan/flights.csv", "07:45Z,2026-01-16T09:15Z", "07:44Z,2026-01-16T09:14Z")
        self.assertEqual(self.broken_rules(), ["crew_rest"])

    def test_a_very_late_night_changes_its_crew(self):
        self.write("net/crews.csv", AIRLINE["crews.csv"] + f"R1,jet,reserve,{ENDS.replace('AAA', 'BBB', 1)},780,\n")
        self.write("news/delays.csv", "flight,minutes\nF1,330\n")
        self.solve()
        self.assertEqual(self.duties(), {"C1": "F1", "R1": "F2"})

    def test_a_reserve_that_takes_the_pairing_is_paid_its_hotel_and_time_away(self):
        self.write("net/crews.csv", AIRLINE["crews.csv"] + f"R1,jet,reserve,{ENDS},780,\n")
        self.write("news/crew_absences.csv", "crew\nC1\n")
        self.assertEqual(self.solve(), {"crew_hotels": 200, "crew_time_away": 5 * 15.25, "reserves": 15 * 300})

    def test_part_117_lengthens_the_rest_and_counts_recent_hours(self):
        self.write("net/rules.toml", "min_rest_minutes = 480\npart117 = true\n")
        self.write("news/delays.csv", "flight,minutes\nF1,90\n")
        self.solve()
        self.assertEqual(self.rows("flights.csv")[1]["departure"], "2026-01-16T07:45Z")
        for column, most, rule in [
            ("block_minutes_28_days", 6000 - 180, "part117_cumulative"),
            ("duty_minutes_7_days", 3600 - 225 - 135, "part117_cumulative"),
        ]:
            self.write("net/crews.csv", f"{CREW_COLUMNS},{column}\nC1,jet,line,{ENDS},780,F1 F2,{most}\n")
            self.irops("check crew net news plan")
            self.replace("net/crews.csv", f",{most}\n", f",{most + 1}\n")
            self.assertEqual(self.broken_rules(), [rule])
        self.write("net/crews.csv", f"{CREW_COLUMNS},long_rest_ended\nC1,jet,line,{ENDS},780,F1 F2,2026-01-10T12:00Z\n")
        self.assertEqual(self.broken_rules(), ["part117_long_rest"])
        self.solve()
        self.assertEqual(self.duties(), {"C1": "F1"})

    def test_a_listed_deadhead_has_no_block_time(self):
        self.write("net/rules.toml", "min_rest_minutes = 600\nmax_block_minutes = 60\n")
        self.write("net/crews.csv", f"{CREW_COLUMNS},deadheads\nC1,jet,line,{ENDS},780,F1 F2,F1\n")
        errors = self.irops("validate net", status=2)
        self.assertIn("1 error and 1 warning", errors.stdout)
        self.assertIn("F1 has no planned crew", errors.stdout)

    def test_rules_that_need_rests_are_not_ignored_in_silence(self):
        self.write("net/rules.toml", "hotel_cost = 90\n")
        self.assertIn("add min_rest_minutes", self.irops("validate net", status=2).stdout)
        self.write("net/rules.toml", "min_rest_minutes = 10\n")
        self.assert_refused("solve crew net news --out plan", "rules.toml:1", "from 120")

    def test_the_report_has_the_rest_and_when_the_day_is_back_on_plan(self):
        self.write("news/delays.csv", "flight,minutes,earliest_departure\nF1,0,2026-01-15T18:30Z\n")
        self.solve()
        self.irops("report crew net news plan --out page.html")
        page = (self.folder / "page.html").read_text()
        morning = 29475780  # 2026-01-16T07:00Z, in minutes.
        self.assertIn(f'"rests":[[{morning - 11 * 60},{morning - 45},1]]', page)
        self.assertIn(f'"backOnPlan":{morning}', page)

    def test_a_generated_airline_of_several_days_has_free_pairings(self):
        self.irops("generate --flights 40 --horizon 3 --out week")
        self.assertEqual(self.irops("validate week/network").stdout, "No problems found.\n")
        self.assertEqual(len((self.folder / "week/network/flights.csv").read_text().splitlines()), 121)
        crews = list(csv.DictReader((self.folder / "week/network/crews.csv").read_text().splitlines()))
        self.assertGreater(max(len(crew["flights"].split()) for crew in crews), 6)
        self.assertEqual(
            json.loads(self.irops("solve integrated week/network news --out plan --json").stdout)["cost"], 0
        )


class Positions(Overnight):
    def setUp(self):
        super().setUp()
        rows = [f"C1,jet,line,{ENDS},780,F1 F2,captain", f"O1,jet,line,{ENDS},780,F1 F2,officer"]
        rows += [f"RC,jet,reserve,{ENDS},780,,captain", f"RO,jet,reserve,{ENDS},780,,officer"]
        self.write("net/crews.csv", "\n".join([CREW_COLUMNS + ",position", *rows]))

    def test_one_member_can_be_sick_alone(self):
        self.write("net/positions.csv", "position,crew_cost_per_minute\ncaptain,\nofficer,8\n")
        for sick, flying, pay in [("C1", {"O1", "RC"}, 15 * 300), ("O1", {"C1", "RO"}, 10 * 300)]:
            self.write("news/crew_absences.csv", f"crew\n{sick}\n")
            for problem in ("crew", "integrated"):
                self.assertEqual(self.solve(problem)["reserves"], pay)
                self.assertEqual(self.duties(), dict.fromkeys(flying, "F1 F2"))

    def test_the_longest_rest_holds_the_flight(self):
        self.write("net/positions.csv", "position,min_rest_minutes\ncaptain,\nofficer,630\n")
        self.write("news/delays.csv", "flight,minutes\nF1,60\n")
        self.solve()
        self.assertEqual(self.rows("flights.csv")[1]["departure"], "2026-01-16T07:45Z")

    def test_a_position_that_nobody_fills_is_called_out_or_cancels(self):
        self.write("news/crew_absences.csv", "crew\nO1\nRO\n")
        self.assertEqual(self.solve(), {"callouts": 2 * 7400})
        called = [(row["subject"], row["to"]) for row in self.rows("actions.csv") if row["action"] == "call out"]
        self.assertEqual(called, [("F1", "officer"), ("F2", "officer")])
        self.write("net/rules.toml", "min_rest_minutes = 600\ncallouts = false\n")
        self.assertEqual(self.broken_rules(), ["callout", "callout"])
        self.solve("integrated")
        self.assertEqual([row["status"] for row in self.rows("flights.csv")], ["cancelled"] * 2)

    def test_a_split_team_is_charged(self):
        self.solve()
        self.replace("plan/duties.csv", "O1,", "RO,")
        self.assertEqual(json.loads(self.irops("check crew net news plan --json").stdout)["parts"]["split_teams"], 100)

    def test_bad_positions_are_refused(self):
        self.write("pins.csv", "flight,crew\nF1,RO\n")
        self.assert_refused("solve crew net news --out plan --pins pins.csv", "pins.csv:2", "pin a captain")
        self.assert_refused("export crew net news --out day.mps", "one crew for each flight")
        self.write("net/positions.csv", "position\ncaptain\nofficers\n")
        self.assert_refused("solve crew net news --out plan", "crews.csv:3", 'did you mean "officers"')
        self.write("net/positions.csv", "position\ncaptain\nofficer\nTotal\n")
        self.assert_refused("solve crew net news --out plan", 'no crew has the position "Total"')
        (self.folder / "net/positions.csv").unlink()
        self.replace("net/crews.csv", "F1 F2,captain", "F1 F2,")
        self.assert_refused("solve crew net news --out plan", "crews.csv:3", "give every crew a position")
