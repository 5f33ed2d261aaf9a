"""Decisions, `explain plan` and alternatives."""

import csv
import json
from datetime import datetime, timedelta

from program import ProgramTest

DAY = "integrated day/network day/integrated/sample"
SOLVE = f"solve {DAY} --threads 1 --work-limit 0.2"
NAMES = {"cheapest", "fewest-changes", "fewest-cancellations", "robust"}


class StormDay(ProgramTest):
    def setUp(self):
        super().setUp()
        self.irops("generate --flights 120 --seed 1 --out day")

    def printed(self, words):
        return json.loads(self.irops(words).stdout)

    def rows(self, name):
        return list(csv.DictReader((self.folder / name).read_text().splitlines()))


class Decisions(StormDay):
    def setUp(self):
        super().setUp()
        self.solved = self.printed(f"{SOLVE} --out plan --with-plan")

    def test_the_files_and_the_documents_agree(self):
        decisions = self.solved["decisions"]
        self.assertEqual(self.printed(f"explain plan {DAY} plan --json")["decisions"], decisions)
        rows = self.rows("plan/actions.csv")
        self.assertEqual(list(rows[0])[:5], ["due", "action", "subject", "from", "to"])
        self.assertEqual({int(row["decision"]) for row in rows}, {each["decision"] for each in decisions})
        for row in rows:
            own = decisions[int(row["decision"]) - 1]
            self.assertEqual((row["forced"] == "yes", row["cause"]), (own["forced"], own["cause"]))
        (self.folder / "plan/decisions.json").unlink()
        self.assertEqual(self.printed(f"explain plan {DAY} plan --json")["decisions"], decisions)

    def test_says_why_a_flight_is_on_another_aircraft(self):
        swap = next(action for action in self.solved["actions"] if action["action"] == "swap aircraft")
        words = f"explain plan {DAY} plan --flight {swap['subject']}"
        self.assertIn(f"on aircraft {swap['to']} in place of {swap['from']}", self.irops(words).stdout)
        self.assertIn(self.solved["decisions"][swap["decision"] - 1], self.printed(f"{words} --json")["decisions"])
        self.assert_refused(f"explain plan {DAY} plan --flight F9", "the nearest is")

    def test_a_replan_in_place_is_explained_against_its_start(self):
        swap = next(action for action in self.solved["actions"] if action["action"] == "swap aircraft")
        self.irops(f"{SOLVE} --start plan --out plan")
        explained = self.printed(f"explain plan {DAY} plan --json")
        self.assertEqual((explained["against"], explained["decisions"]), ("start", []))
        self.assertIn("so already", self.irops(f"explain plan {DAY} plan --flight {swap['subject']}").stdout)

    def test_the_decisions_of_another_plan_are_not_believed(self):
        self.irops(f"solve {DAY} --work-limit 0 --out waiting")
        self.write("waiting/decisions.json", (self.folder / "plan/decisions.json").read_text())
        run = self.irops(f"explain plan {DAY} waiting --json")
        self.assertIn("is not of this plan", run.stderr)
        self.assertTrue(all(each["forced"] for each in json.loads(run.stdout)["decisions"]))

    def test_an_illegal_plan_is_refused(self):
        self.write("plan/duties.csv", "crew,flights\n")
        self.assert_refused(f"explain plan {DAY} plan", "not a legal plan", "irops check")

    def test_replaces_an_earlier_actions_file_and_keeps_a_file_of_the_users(self):
        self.write("plan/actions.csv", "due,action,subject,from,to\n")
        self.write("plan/decisions.json", '{"mine": 1}')
        self.irops(f"{SOLVE} --out plan")
        self.assertEqual([name for name in self.files("plan") if name.endswith(".bak")], ["decisions.json.bak"])

    def test_the_terminal_names_a_few_actions(self):
        first = self.rows("day/network/flights.csv")[0]["flight"]
        self.write("late/cancellations.csv", f"flight\n{first}\n")
        text = self.irops("solve integrated day/network late --work-limit 0 --out plan").stdout
        self.assertRegex(text, rf"forced: Cancel {first}.*\n +{first} cannot fly\.")
        self.assertIn("the same as letting delays run", text)

    def test_a_bound_on_an_estimate_is_not_set_beside_the_cost(self):
        text = self.irops(f"{SOLVE} --method staged --out plan").stdout
        estimate = json.loads((self.folder / "plan/summary.json").read_text())["schedule_objective"]
        self.assertRegex(text, rf"Lower bound on the schedule objective of {int(estimate + 0.5):,}: .*not the cost")

    def test_says_when_the_plan_is_dearer_than_waiting(self):
        last = self.rows("day/network/flights.csv")[-1]
        late = datetime.strptime(last["departure"], "%Y-%m-%dT%H:%MZ") + timedelta(minutes=30)
        self.write("calm/delays.csv", "flight,minutes\n")
        self.write("pins.csv", f"flight,departure\n{last['flight']},{late:%Y-%m-%dT%H:%MZ}\n")
        self.irops("solve integrated day/network calm --pins pins.csv --work-limit 0.05 --out held")
        (self.folder / "held/decisions.json").unlink()
        text = self.irops("explain plan integrated day/network calm held").stdout
        self.assertRegex(text, rf"Hold {last['flight']} 30 min(.|\n)*Undoing it would save(.|\n)*MORE than letting")


class Alternatives(StormDay):
    def setUp(self):
        super().setUp()
        self.summary = self.printed(f"solve {DAY} --threads 1 --work-limit 0.6 --alternatives 4 --out plan --json")
        self.kept = [each["name"] for each in self.summary["alternatives"]]

    def test_each_is_a_legal_plan_that_lives_up_to_its_name_or_is_dropped(self):
        self.assertCountEqual(self.kept + [each["name"] for each in self.summary["dropped_alternatives"]], NAMES)
        self.assertGreater(len(self.kept), 1)
        cancelled = sum(row["status"] == "cancelled" for row in self.rows("plan/flights.csv"))
        plans = [*self.summary["alternatives"], {**self.summary, "cancellations": cancelled}]
        measures = {"cheapest": "cost", "fewest-changes": "changes", "fewest-cancellations": "cancellations"}
        for each in self.summary["alternatives"]:
            verdict = self.printed(f"check {DAY} plan/alternatives/{each['name']} --json")
            self.assertAlmostEqual(verdict["cost"], each["cost"], delta=0.01)
            if key := measures.get(each["name"]):
                self.assertLess(each[key], min(other[key] for other in plans if other is not each))

    def test_a_later_solve_removes_them_but_not_the_users_files(self):
        self.write(f"plan/alternatives/{self.kept[0]}/notes.txt", "mine")
        self.irops(f"{SOLVE} --out plan")
        self.assertEqual(list(self.files("plan/alternatives")), [self.kept[0], f"{self.kept[0]}/notes.txt"])

    def test_the_report_leaves_out_one_that_was_replaced(self):
        self.assertEqual(self.irops(f"report {DAY} plan --out report.html").stderr, "")
        self.irops(f"solve {DAY} --work-limit 0 --out plan/alternatives/{self.kept[0]}")
        self.assertIn("no longer holds", self.irops(f"report {DAY} plan --out report.html").stderr)

    def test_a_folder_that_cannot_be_written_is_refused_before_any_write(self):
        self.write("other/alternatives", "a file")
        self.assert_refused(f"{SOLVE} --alternatives 1 --out other", "alternatives", "not a folder")
