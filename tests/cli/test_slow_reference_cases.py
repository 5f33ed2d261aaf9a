"""Real days, judged by a checker that shares no code with the program."""

import json
import subprocess
import sys
import unittest

from program import ROOT, ProgramTest

SHARED = ROOT.parent / "shared"


@unittest.skipUnless((SHARED / "cases").is_dir(), "the reference cases are not at ../shared")
class ReferenceCases(ProgramTest):
    def assert_judge_agrees(self, airline, problem, day):
        inputs = [problem, SHARED / "cases" / airline / "network", SHARED / "cases" / airline / problem / day]
        self.irops(["solve", *inputs, "--out", "plan", "--time-limit", "2", "--threads", "2"])
        command = [sys.executable, SHARED / "tools" / "check_plan.py", *inputs, self.folder / "plan"]
        verdict = json.loads(subprocess.run(command, capture_output=True, text=True).stdout)
        self.assertTrue(verdict["legal"], verdict["violations"])
        summary = json.loads((self.folder / "plan/summary.json").read_text())
        for name in ("cost", "schedule_objective"):
            self.assertAlmostEqual(summary.get(name, 0), verdict.get(name, 0), delta=0.5)

    def test_crew(self):
        self.assert_judge_agrees("southwest", "crew", "sick-out")

    def test_integrated(self):
        self.assert_judge_agrees("continental", "integrated", "closure")
