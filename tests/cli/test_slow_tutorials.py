"""Runs the commands of each tutorial as they stand, and checks what the tutorial says of their results."""

import json
import re
import shutil
import subprocess
import unittest

from program import IROPS, ROOT, ProgramTest


class Tutorials(ProgramTest):
    def follow(self, name):
        (self.folder / "build").mkdir()
        (self.folder / "build/irops").symlink_to(IROPS)
        for folder in ("branching", "lp", "parallel"):
            (self.folder / folder).symlink_to(ROOT / folder)
        blocks = re.findall(r"```sh\n(.*?)```", (ROOT / "docs/tutorials" / name).read_text(), re.DOTALL)
        run = subprocess.run(["bash", "-euc", "".join(blocks)], cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(run.returncode, 0, run.stdout + run.stderr)
        return run.stdout

    def summary(self, plan):
        return json.loads((self.folder / "mine" / plan / "summary.json").read_text())

    def test_own_airline(self):
        printed = self.follow("own-airline.md")
        self.assertIn("swap aircraft,103,N1,N2", printed)
        self.assertIn("swap aircraft,203,N2,N1", printed)
        self.assertIn("swap aircraft,101,N1,N2", (self.folder / "mine/pinned/actions.csv").read_text())

    def test_branching_rule(self):
        self.assertIn("crowded", self.follow("branching-rule.md"))
        self.assertGreater(self.summary("plan")["branched"], 0)

    @unittest.skipUnless(shutil.which("cbc"), "CBC is not installed")
    def test_your_solver(self):
        self.follow("your-solver.md")
        self.assertAlmostEqual(self.summary("peer-plan")["cost"], self.summary("irops-plan")["cost"], delta=0.01)
