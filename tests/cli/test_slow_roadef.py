import subprocess
import sys
import unittest

from program import IROPS, ROOT, ProgramTest

SHARED = ROOT.parent / "shared"
INSTANCES = SHARED / "data" / "roadef2009"


@unittest.skipUnless(INSTANCES.is_dir(), "the challenge's instances are not at ../shared")
class SlowRoadef(ProgramTest):
    def test_an_independent_judge_finds_solutions_legal_at_our_cost(self):
        judge = f"{sys.executable} -B {SHARED / 'tools' / 'check_roadef.py'}"
        options = ["--only", "A03", "A04", "B02", "--work-limit", "1", "--threads", "1", "--judge", judge]
        run = subprocess.run(
            [sys.executable, ROOT / "bench" / "roadef.py", INSTANCES, "--out", self.folder, "--irops", IROPS, *options],
            capture_output=True,
            text=True,
        )
        self.assertEqual(run.returncode, 0, run.stdout + run.stderr)
        self.assertIn("| B02 |", run.stdout)
