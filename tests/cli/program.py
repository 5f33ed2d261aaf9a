"""Runs the built program in a scratch folder."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
IROPS = os.environ.get("IROPS", str(ROOT / "build" / "irops"))


class ProgramTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def irops(self, words, status=0):
        """`words` is a list, or a string to split at blanks."""
        words = words.split() if isinstance(words, str) else words
        run = subprocess.run([IROPS, *words], cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(run.returncode, status, run.stdout + run.stderr)
        return run

    def assert_refused(self, words, *fragments):
        """Bad input gets status 2 and a message, and changes nothing on disk."""
        before = self.files()
        run = self.irops(words, status=2)
        for fragment in fragments:
            self.assertIn(fragment, run.stderr)
        self.assertEqual(run.stdout, "")
        self.assertEqual(self.files(), before)

    def files(self, under="."):
        top = self.folder / under
        return {str(path.relative_to(top)): path.is_file() and path.read_bytes() for path in sorted(top.rglob("*"))}

    def write(self, name, text):
        file = self.folder / name
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text)

    def replace(self, name, old, new):
        text = (self.folder / name).read_text()
        self.assertIn(old, text)
        self.write(name, text.replace(old, new, 1))
