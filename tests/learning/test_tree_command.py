"""`irops tree` and `irops classify`, as a user runs them."""

import csv
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

SHARED = Path(__file__).resolve().parents[3] / "shared/data/trees"
# Late if just one of the two is high, which no single split hints at.
CROSSED = "wind,rain,late\n" + "".join(
    f"{wind},{rain},{'yes' if (wind > 2) != (rain > 2) else 'no'}\n" for wind in range(6) for rain in range(6)
)


class TreeCommand(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        (self.folder / "days.csv").write_text(CROSSED)

    def irops(self, *words, status=0):
        command = [os.environ["IROPS"], *map(str, words)]
        result = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=False)
        self.assertEqual(result.returncode, status, result.stderr)
        return result.stderr if status else result.stdout

    def tree(self, *words):
        return json.loads(self.irops("tree", *words, "--json", "--threads", 1))

    def test_reports_errors_proof_and_time(self):
        result = self.tree("days.csv", "--depth", 2, "--test", "days.csv")
        self.assertEqual((result["misclassified"], result["optimal"], result["leaves"]), (0, True, 4))
        self.assertEqual(result["test"]["accuracy"], 1)
        self.assertGreaterEqual(result["seconds"], result["training_seconds"])
        self.assertEqual(self.tree("days.csv", "--depth", 1)["misclassified"], 18)
        self.assertIn("proved optimal for depth 2", self.irops("tree", "days.csv", "--depth", 2))

    def test_claims_no_proof_when_out_of_time(self):
        result = self.tree("days.csv", "--depth", 2, "--time-limit", 0)
        self.assertEqual((result["optimal"], result["stopped"]), (False, True))

    def test_options_reach_the_search(self):
        self.assertEqual(self.tree("days.csv", "--depth", 2, "--split-cost", 7)["leaves"], 1)
        self.assertEqual(self.tree("days.csv", "--depth", 2, "--min-leaf", 10)["misclassified"], 12)
        self.assertEqual(self.tree("days.csv", "--depth", 0, "--class-weights", "yes=2")["recall"], {"no": 0, "yes": 1})
        self.assertEqual(self.tree("days.csv", "--depth", 3, "--tune", "precision")["validation"]["rows"], 10)

    def test_a_saved_model_classifies_rows_by_column_name(self):
        (self.folder / "today.csv").write_text("flight;Rain;Wind\nWN1;0,5;4\nWN2;5;5\n")
        self.tree("days.csv", "--depth", 2, "--out", "model")
        self.assertEqual(
            self.irops("classify", "model", "today.csv"),
            "prediction,probability_no,probability_yes\nyes,0.000000,1.000000\nno,1.000000,0.000000\n",
        )
        model = self.folder / "model"
        model.write_bytes(model.read_bytes()[:-1])
        self.assertIn("cut short", self.irops("classify", "model", "today.csv", status=2))

    def test_a_model_of_format_1_stays_readable(self):
        rows = self.irops("classify", Path(__file__).resolve().with_name("format_1.model"), "days.csv").splitlines()
        self.assertEqual([row.split(",")[0] for row in rows[1:]], [row.split(",")[2] for row in CROSSED.split()[1:]])

    def test_names_stay_text_in_pictures_and_predictions(self):
        (self.folder / "odd.csv").write_text('<b>&\x1b,class\n1,=1+1\n2,"a,""b"""\n')
        self.tree("odd.csv", "--depth", 1, "--picture", "tree.svg", "--out", "model")
        texts = {element.text for element in ElementTree.parse(self.folder / "tree.svg").iter()}
        self.assertLessEqual({"<b>& ", "<= 1.5", "> 1.5", "=1+1", "100.0%", "50.0% of rows"}, texts)
        rows = csv.DictReader(self.irops("classify", "model", "odd.csv").splitlines())
        self.assertEqual([row["prediction"] for row in rows], ["'=1+1", 'a,"b"'])

    def test_bad_usage_is_explained_and_loses_nothing(self):
        for words, message in [
            ([], "--depth is required"),
            (["--depth", 2, "--out", "days.csv"], "choose another name"),
            (["--depth", 2, "--picture", "nowhere/tree.svg"], "cannot be written"),
            (["--depth", 2, "--method", "forest", "--picture", "tree.svg"], "single tree"),
            (["--depth", 2, "--class-weights", "maybe=2"], "the classes are no, yes"),
            (["--depth", 2, "--class-weights", "yes=0"], "CLASS=WEIGHT"),
            (["--depth", 2, "--target", "wind", "--tune", "precision"], "--positive"),
        ]:
            with self.subTest(words):
                self.assertIn(message, self.irops("tree", "days.csv", *words, status=2))
        self.assertEqual([(file.name, file.read_text()) for file in self.folder.iterdir()], [("days.csv", CROSSED)])

    @unittest.skipUnless(SHARED.is_dir(), "../shared is absent")
    def test_matches_the_known_optima(self):
        """bench/trees.py also takes the deep ones that need more than a moment."""
        with (SHARED / "optima.csv").open() as file:
            cases = [case for case in csv.DictReader(file) if case["depth"] == "2" or case["dataset"] == "bank"]
        self.assertEqual(len(cases), 12)
        for case in cases:
            with self.subTest(case["dataset"], depth=case["depth"]):
                result = self.tree(SHARED / f"{case['dataset']}.txt.xz", "--depth", case["depth"])
                self.assertEqual((result["misclassified"], result["optimal"]), (int(case["misclassified"]), True))
