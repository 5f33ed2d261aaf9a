import csv
import json
from datetime import datetime, timedelta

from program import ProgramTest

SOLVE = "solve integrated day/network day/integrated/sample --work-limit 0.05"
TIME = "%Y-%m-%dT%H:%MZ"


class Replan(ProgramTest):
    def setUp(self):
        super().setUp()
        self.irops("generate --flights 40 --seed 1 --out day")
        self.irops(f"{SOLVE} --out plan")
        self.flown = sorted((row for row in self.rows("plan/flights.csv") if row["tail"]), key=lambda r: r["departure"])
        self.now = self.flown[len(self.flown) // 2]["departure"]

    def rows(self, name):
        return list(csv.DictReader((self.folder / name).read_text().splitlines()))

    def test_replans_in_place_and_lists_the_actions(self):
        last = self.flown[-1]
        later = (datetime.strptime(last["departure"], TIME) + timedelta(minutes=7)).strftime(TIME)
        self.write("pins.csv", f"Flight;Departure\n{last['flight']};{later}\n")
        run = self.irops(f"{SOLVE} --start plan --now {self.now} --pins pins.csv --change-cost 300 --out plan")
        self.assertIn("Actions, in actions.csv", run.stdout)
        self.irops("check integrated day/network day/integrated/sample plan")
        retimed = {"action": "retime", "subject": last["flight"], "from": last["departure"], "to": later}
        expected = {"due": last["departure"], **retimed, "cause": f"{last['flight']} is pinned"}
        self.assertIn(expected, [{key: row[key] for key in expected} for row in self.rows("plan/actions.csv")])
        self.assertTrue(all(row in self.rows("plan/flights.csv") for row in self.flown if row["departure"] <= self.now))
        self.irops(f"{SOLVE} --out plan")
        self.assertNotIn(expected, [{key: row[key] for key in expected} for row in self.rows("plan/actions.csv")])

    def test_the_bound_says_what_it_takes_as_given(self):
        run = self.irops(f"{SOLVE} --now {self.now} --out next --json --quiet")
        self.assertEqual((run.stderr, run.stdout), ("", (self.folder / "next/summary.json").read_text()))
        self.assertEqual((json.loads(run.stdout)["bound_given"], json.loads(run.stdout)["now"]), ("freeze", self.now))

    def test_warns_where_the_news_contradicts_the_past(self):
        self.write("day/integrated/sample/cancellations.csv", f"flight\n{self.flown[0]['flight']}\n")
        run = self.irops(f"{SOLVE} --start plan --now {self.now} --out next")
        self.assertRegex(run.stderr, f"Warning: .* cannot have flown .*{self.flown[0]['flight']}")

    def test_bad_input_is_named(self):
        self.assert_refused(f"{SOLVE} --out next --now 2008-01-18T13:05", "with a zone")
        self.assert_refused([*SOLVE.split(), "--out", "next", "--now", "03/04/2008 13:05Z"], "with a zone")
        flight = self.flown[0]["flight"]
        self.write("pins.csv", f"flight,tail\n{flight},nope\n")
        self.assert_refused(f"{SOLVE} --out next --pins pins.csv", "pins.csv:2:", "nope")
        self.write("pins.csv", f"flight,departure\n{flight},2001-01-01T00:00Z\n")
        self.assert_refused(
            f"{SOLVE} --out next --pins pins.csv", f"line 2: {flight} at 2001", "it can leave only from"
        )
        self.replace("plan/flights.csv", f",{self.flown[0]['tail']},", ",other,")
        self.assert_refused(f"{SOLVE} --out next --start plan", "flights.csv:", "other")
