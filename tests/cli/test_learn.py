"""The commands that use a model, on those that format 1 stored for `generate --flights 20 --seed 1`."""

import csv
import json
import re
import shutil
from xml.etree import ElementTree

from program import ROOT, ProgramTest

STORED = ROOT / "tests" / "fuzz" / "corpus" / "model"
CREW_DAY = "day/network day/crew/sample"


class WithModels(ProgramTest):
    def setUp(self):
        super().setUp()
        self.irops("generate --flights 20 --seed 1 --days 2 --out day")
        for problem in ("crew", "integrated"):
            shutil.copyfile(STORED / f"{problem}-format-1", self.folder / f"{problem}.model")

    def summary(self, words):
        return json.loads(self.irops(f"{words} --out plan --work-limit 0.02 --json").stdout)

    def test_a_stored_model_fixes_decisions(self):
        for problem in ("crew", "integrated"):
            with self.subTest(problem):
                day = f"{problem} day/network day/{problem}/sample"
                summary = self.summary(f"solve {day} --model {problem}.model --method ml --threshold 0.5")
                self.assertGreater(summary["fixed"], 3)
                self.irops(f"check {day} plan")

    def test_another_network_gets_the_general_classifiers(self):
        self.irops("generate --flights 24 --seed 5 --out other")
        solve = "solve crew other/network other/crew/sample --model crew.model --out plan --work-limit 0.02"
        run = self.irops(f"{solve} --threshold 0.5")
        self.assertIn("another network", run.stderr)
        self.assertIn("follow-ons were fixed", run.stdout)
        self.assert_refused(f"{solve} --method freq", "learn one on this network")

    def test_what_does_not_fit_is_refused(self):
        self.write("short.model", "IROPSMDL")
        self.write("notes.txt", "mine")
        solve = f"solve crew {CREW_DAY} --out plan"
        learn = "learn crew day/network day/history --work work"
        for words, message in [
            (f"{solve} --method ml", "needs a model"),
            (f"{solve} --branching learned", "needs a model"),
            (f"{solve} --threshold 0.5", "need a model"),
            (f"{solve} --model integrated.model", "for the other problem"),
            (f"{solve} --model short.model", "cut short"),
            (f"{solve} --method swap --now 2008-01-18T12:00Z", "cannot re-plan"),
            (f"{learn} --out notes.txt", "is not a file of the kind"),
            (f"{learn} --out new.model --time-limits 1,,2", "empty or repeated"),
            ("learn crew day/network day/network --work work --out new.model", "has no folder for any day"),
            ("compare crew day/network day/history --out out --methods best", '"best" is unknown'),
            ("compare crew day/network day/history --out out --sweep alpha", "go together"),
            ("simulate crew day/network day/history --only day-01", '"day-001"'),
            (f"explain day {CREW_DAY} --model crew.model --flight F99", "the nearest is"),
        ]:
            with self.subTest(words):
                self.assert_refused(words, message)

    def test_explain_gives_the_same_as_json(self):
        model = json.loads(self.irops("explain model crew.model --json").stdout)
        self.assertIn(f"from {model['scenarios']} scenarios", self.irops("explain model crew.model").stdout)
        words = "explain day day/network day/integrated/sample --model integrated.model --threshold 0.1 --readable"
        day = json.loads(self.irops(f"{words} --json").stdout)
        self.assertIn(f"are predicted, and {day['fixed']} are fixed", self.irops(words).stdout)
        flight = day["predictions"][0]["flight"]
        (own,) = json.loads(self.irops(f"{words} --flight {flight} --json").stdout)["predictions"]
        self.assertEqual(own.keys() - day["predictions"][0].keys(), {"path"})

    def test_explain_gives_importance_reasons_and_overlap(self):
        self.assertIn("Importance of", self.irops("explain model crew.model").stdout)
        flight = (self.folder / "day/network/flights.csv").read_text().splitlines()[2].split(",")[0]
        day = "day/network day/integrated/sample --model integrated.model"
        text = self.irops(f"explain day {day} --threshold 0.1 --readable --flight {flight} --draw tree.svg").stdout
        self.assertIn("a readable tree backs 100.0%", text)
        found = re.search(r"fixed\. Confidence (\S+)\.\n.*precision (\S+), to the power (\S+), .* (\S+)\.\n", text)
        confidence, precision, alpha, probability = map(float, found.groups())
        self.assertAlmostEqual(confidence, precision**alpha * probability, delta=0.003)
        ElementTree.parse(self.folder / "tree.svg")
        self.summary(f"solve crew {CREW_DAY}")
        self.assertRegex(self.irops("explain overlap day/network plan plan").stdout, r"Follow-ons.* 100\.0%")

    def test_compare_runs_methods_by_limits_by_days_and_sweeps(self):
        compare = "compare crew day/network day/history --model crew.model --by-work --out out"
        self.irops(f"{compare} --limits 0,0.02 --methods joint,mts-3")
        runs = list(csv.DictReader((self.folder / "out/runs.csv").read_text().splitlines()))
        self.assertEqual(len(runs), 2 * 2 * 2)
        excesses = []
        for day in ("day-001", "day-002"):
            costs = [float(run["cost"]) for run in runs if run["day"] == day]
            excesses.append(100 * (costs[0] / min(costs) - 1))
        shown = re.search(r"\| joint +\| +([\d.]+)%", (self.folder / "out/tables.md").read_text())
        self.assertAlmostEqual(float(shown[1]), sum(excesses) / 2, delta=0.01)
        for picture in ("cost", "precision"):
            ElementTree.parse(self.folder / f"out/{picture}.svg")
        swept = self.irops(f"{compare} --limits 0 --methods ml --sweep threshold --values 0.2,1").stdout
        self.assertRegex(swept, r"ml threshold=0.2 +\| +\d+, [\d.]+% \|\n\| ml threshold=1 +\| +\|")

    def test_every_shipped_ruleset_runs(self):
        files = sorted((ROOT / "rulesets").glob("*.rules"))
        self.assertEqual(len(files), 9)
        for file in files:
            problem = "crew" if "follow-on" in file.read_text() else "integrated"
            words = f"rules gain {problem} day/network day/{problem} --by-work --time-limit 0 --quiet --rules"
            versions = self.irops([*words.split(), str(file)]).stdout.count("swap with rules")
            self.assertEqual(versions, {"thesis-4.4": 9, "thesis-4.8": 10}.get(file.stem, 3))

    def test_no_gain_is_given_where_swap_matches_the_reference(self):
        words = "rules gain crew day/network day/crew --by-work --time-limit 0 --reference swap --quiet --rules"
        printed = self.irops([*words.split(), str(ROOT / "rulesets/thesis-4.4.rules")]).stdout
        self.assertIn("No GAIN is given", printed)
        self.assertNotRegex(printed, r"% \|")

    def test_simulate_repeats_by_work(self):
        words = (
            "simulate crew day/network day/history --methods joint,swap --by-work --time-limit 0.02 --update-limit 0"
        )
        table = self.irops(words).stdout
        self.assertEqual(self.irops(words).stdout, table)
        first, second, mean = (int(line.split("|")[3].replace(",", "")) for line in table.splitlines()[2:5])
        self.assertAlmostEqual(mean, (first + second) / 2, delta=1)


class WithGeneralModels(ProgramTest):
    def setUp(self):
        super().setUp()
        self.irops("generate --flights 200 --seed 1 --out day")

    def test_they_need_no_history_and_are_explained(self):
        for problem in ("crew", "integrated"):
            with self.subTest(problem):
                day, model = f"day/network day/{problem}/sample", f"--model general-{problem} --threshold 0.9"
                run = self.irops(f"solve {problem} {day} {model} --out plan --work-limit 0.05 --json")
                self.assertNotIn("warning", run.stderr)
                self.irops(f"check {problem} {day} plan")
                first_plan = json.loads(self.irops(f"explain day {day} {model} --json").stdout)["first_plan"]
                self.assertGreater(first_plan["fixed"], 20)
                described = json.loads(self.irops(f"explain model general-{problem} --json").stdout)["predictors"]
                self.assertEqual(
                    *({each["predictor"] for each in own} for own in (first_plan["predictions"], described))
                )
                flight = next(each["flight"] for each in first_plan["predictions"] if "flight" in each)
                text = self.irops(f"explain day {day} {model} --flight {flight} --draw tree.svg").stdout
                self.assertIn("by this path", text)
                ElementTree.parse(self.folder / "tree.svg")

    def test_what_they_cannot_do_is_said(self):
        solve = f"solve crew {CREW_DAY} --out plan --work-limit 0.01"
        self.assert_refused(f"{solve} --model general", "general-crew or general-integrated")
        self.assert_refused(f"{solve} --model general-crew --method freq", "learn one on this network")
        self.assertIn("left out", self.irops(f"{solve} --model general-crew --now 2026-01-16T12:00Z").stderr)

    def test_an_oracle_fixes_a_plan_s_decisions(self):
        self.irops("solve integrated day/network day/integrated/sample --out best/sample --work-limit 0.1")
        compare = "compare integrated day/network day/integrated --by-work --limits 0.02 --out out"
        self.irops(f"{compare} --methods refined+oracle --oracle best")
        (run,) = csv.DictReader((self.folder / "out/runs.csv").read_text().splitlines())
        self.assertGreater(int(run["fixed"]), 200)
        self.assert_refused(f"{compare} --methods refined+oracle", "needs --oracle")
        self.assert_refused(f"{compare} --methods refined --oracle best", "add one to --methods")
