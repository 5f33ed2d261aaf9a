"""Drives bench/run_cases.py with a stand-in solver and judge, whose answers the test chooses."""

import csv
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SCRIPT = Path(__file__).parents[2] / "bench" / "run_cases.py"

# Each disruption folder holds the answers to give for it.
SOLVER = """#!/bin/sh
plan=${5#--out=}
mkdir -p "$plan" && cp "$4/summary.json" "$plan"
"""
JUDGE = "import pathlib, sys; print(pathlib.Path(sys.argv[3], 'verdict.json').read_text())"


class RunCases(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.root = Path(scratch.name)
        self.write("irops", SOLVER).chmod(0o755)
        self.write("judge.py", JUDGE)
        self.write("cases/reference.csv", "case,baseline_cost,grid_bound\nair/crew/a,100,\nair/crew/b,100,\n")

    def write(self, name, text):
        file = self.root / name
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text)
        return file

    def add_case(self, case, cost, judged_cost, legal="true"):
        self.write(f"cases/{case}/summary.json", f'{{"status": "finished", "cost": {cost}}}')
        self.write(f"cases/{case}/verdict.json", f'{{"legal": {legal}, "cost": {judged_cost}, "violations": ["late"]}}')

    def run_cases(self, *options):
        command = [sys.executable, SCRIPT, "cases", "--out=out", "--irops=irops", "--judge=judge.py", *options]
        run = subprocess.run(command, cwd=self.root, capture_output=True, text=True)
        with (self.root / "out/results.csv").open() as file:
            return run.returncode, list(csv.DictReader(file))

    def test_reports_ratios_and_their_geometric_mean(self):
        self.add_case("air/crew/a", 32, 32)
        self.add_case("air/crew/b", 200, 200)
        self.add_case("air/integrated/c", 1, 1)
        status, rows = self.run_cases("--only", "*/crew/*")
        self.assertEqual(status, 0)
        self.assertEqual([row["cost_to_baseline"] for row in rows], ["0.32", "2.0"])
        self.assertIn("| air | crew | 2 | 0 | 1 | 0.800 |", (self.root / "out/results.md").read_text())

    def test_fails_on_a_wrong_cost_an_illegal_plan_or_a_failed_solve(self):
        self.add_case("air/crew/a", 50, 51)
        self.add_case("air/crew/b", 50, 50, legal="false")
        (self.root / "cases/air/crew/c").mkdir()
        status, rows = self.run_cases()
        self.assertEqual(status, 1)
        self.assertEqual(
            [row["fault"].split(",")[0] for row in rows],
            ["the judge's cost is 51.00", "illegal: late", "exit status 1"],
        )

    def test_a_name_stays_text(self):
        self.add_case("=air|x/crew/a", 1, 1)
        _, rows = self.run_cases()
        self.assertEqual(rows[0]["case"], "'=air|x/crew/a")
        self.assertIn(r"=air\|x/crew/a", (self.root / "out/results.md").read_text())
