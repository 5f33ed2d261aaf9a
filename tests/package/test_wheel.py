"""Runs the wheel in a root folder that has Python and the C and C++ runtimes, and none of irops's libraries."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import unittest
import zipfile
from pathlib import Path

WHEEL = os.environ["IROPS_WHEEL"]
PYTHON = Path(sys.executable).resolve()
# What the manylinux standard lets a wheel count on.
SYSTEM = re.compile(r"ld-linux|lib(c|m|mvec|dl|rt|pthread|gcc_s|stdc\+\+|z|expat)\.so")


def linked_by(binary):
    return [Path(each) for each in re.findall(r"(/\S+) \(0x", subprocess.check_output(["ldd", binary], text=True))]


class Wheel(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.root = Path(scratch.name)
        self.site = self.root / "site"
        with zipfile.ZipFile(WHEEL) as wheel:
            wheel.extractall(self.site)
        self.program = self.site / "irops.scripts/irops"
        self.program.chmod(0o755)

    def copy_in(self, path):
        target = self.root / path.relative_to("/")
        target.parent.mkdir(parents=True, exist_ok=True)
        if path.is_dir():
            skipped = shutil.ignore_patterns("test", "site-packages", "__pycache__", "config-*")
            shutil.copytree(path, target, ignore=skipped, ignore_dangling_symlinks=True)
        else:
            shutil.copy(path, target)

    def run_in_root(self, *command):
        # Without /proc the loader cannot find out where a program is.
        environment = {"PATH": os.environ["PATH"] + ":/usr/sbin", "LD_ORIGIN_PATH": "/site/irops.scripts"}
        return subprocess.run(["chroot", self.root, *command], env=environment, capture_output=True, text=True)

    def test_every_bundled_library_has_its_licence_and_is_in_the_notice(self):
        licences = next(self.site.glob("*.dist-info/licenses"))
        for package in ("coinor-libclp", "libarchive", "libxgboost", "libgomp", "liblapack"):
            self.assertTrue(list(licences.glob(f"bundled/{package}*.txt")), package)
        notice = (licences / "NOTICE.md").read_text().lower()
        for library in (self.site / "irops.libs").iterdir():
            self.assertIn(re.match(r"lib([a-z0-9]+)", library.name.lower())[1], notice)

    def test_the_program_and_the_module_run_in_a_clean_root(self):
        runtimes = [each for each in linked_by(self.program) if SYSTEM.match(each.name)]
        for path in {PYTHON, *linked_by(PYTHON), *runtimes, Path(sysconfig.get_path("stdlib"))}:
            self.copy_in(path)
        self.copy_in(Path("/usr/share/zoneinfo"))
        if "not permitted" in self.run_in_root(PYTHON, "-c", "").stderr:
            self.skipTest("chroot needs root")
        program = "/site/irops.scripts/irops"
        for command in (
            [program, "generate", "--flights=50", "--out=day"],
            [program, "solve", "crew", "day/network", "day/crew/sample", "--out=plan", "--work-limit=0.1"],
            [PYTHON, "-c", "import sys; sys.path.append('/site/irops'); import _core; _core.generate_network"],
        ):
            run = self.run_in_root(*command)
            self.assertEqual(run.returncode, 0, run.stderr)
        self.assertTrue((self.root / "plan/summary.json").is_file())
        shutil.rmtree(self.site / "irops.libs")
        self.assertIn("cannot open shared object", self.run_in_root(program, "--version").stderr)
