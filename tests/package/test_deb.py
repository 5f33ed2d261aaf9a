"""Unpacks the .deb outside the checkout, and uses it. `./dev package` builds it and runs these."""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

DEB = os.environ["IROPS_DEB"]
ROOT = Path(__file__).resolve().parents[2]
CONSUMER = ROOT / "examples" / "library"
RELEASED_CONSUMER = ROOT / "tests" / "compatibility" / "0.1.0" / "examples" / "library"


class Deb(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.run_here("dpkg-deb", "--extract", DEB, ".")

    def run_here(self, *command):
        run = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(run.returncode, 0, run.stdout + run.stderr)
        return run.stdout

    def test_depends_on_what_it_links_and_on_no_mip_solver(self):
        depends = self.run_here("dpkg-deb", "--field", DEB, "Depends")
        for package in ("coinor-libclp", "libarchive", "libxgboost", "libgomp", "tzdata"):
            self.assertIn(package, depends)
        self.assertNotIn("cbc", depends)

    def test_the_program_recovers_a_day(self):
        for words in (
            "generate --flights 50 --out day",
            "solve crew day/network day/crew/sample --out plan --time-limit 0.3",
            "report crew day/network day/crew/sample plan --out report.html",
        ):
            self.run_here("usr/bin/irops", *words.split())

    def test_another_project_finds_the_library(self):
        # The example of the release is built too, once today's differs from it.
        projects = {
            tuple(file.read_bytes() for file in sorted(project.iterdir())): project
            for project in (RELEASED_CONSUMER, CONSUMER)
        }
        for number, project in enumerate(projects.values()):
            with self.subTest(project):
                source, build = f"project{number}", f"build{number}"
                shutil.copytree(project, self.folder / source)
                self.run_here("cmake", "-S", source, "-B", build, f"-DCMAKE_PREFIX_PATH={self.folder / 'usr'}")
                self.run_here("cmake", "--build", build)
                self.assertIn("Legal, at $", self.run_here(f"{build}/recover"))

    def test_problems_of_one_s_own_build_against_the_library(self):
        shutil.copytree(ROOT / "examples" / "own_problem", self.folder / "own")
        self.run_here("cmake", "-S", "own", "-B", "build", f"-DCMAKE_PREFIX_PATH={self.folder / 'usr'}")
        self.run_here("cmake", "--build", "build", "--parallel", "2")
        for example, answer in [("bin_packing", "10 bins, optimal"), ("colouring", "4 colours, optimal")]:
            self.assertIn(answer, self.run_here(f"build/{example}"))
            self.assertLess(len((self.folder / "own" / f"{example}.cpp").read_text().splitlines()), 80)

    def test_no_header_is_missing_of_today_s_or_the_release_s(self):
        headers = sorted((self.folder / "usr/include/irops").rglob("*.hpp"))
        headers.append(RELEASED_CONSUMER.parents[1] / "public_headers.cpp")
        (self.folder / "all.cpp").write_text("".join(f'#include "{header}"\n' for header in headers))
        self.run_here("c++", "-std=c++20", "-fsyntax-only", "-Iusr/include/irops", "all.cpp")
