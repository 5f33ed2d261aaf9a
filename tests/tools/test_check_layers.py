import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SCRIPT = Path(__file__).parents[2] / "tools" / "check_layers.py"


def check(files):
    with tempfile.TemporaryDirectory() as source:
        for name, text in files.items():
            file = Path(source, name)
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(text)
        return subprocess.run([sys.executable, SCRIPT, source], capture_output=True, text=True)


class CheckLayers(unittest.TestCase):
    def test_names_each_fault(self):
        for name, text, message in [
            ("branching/a.cpp", '\n#include "instances/plan.hpp"', "a.cpp:2: branching may not use instances"),
            ("lp/a.cpp", '#include "../cli/commands/command.hpp"', "by its path from the top folder"),
            ("recovery/crew/a.hpp", "#include <ClpSimplex.hpp>", "only lp may include CLP"),
            ("pricing/a.cpp", 'std::cerr << "x";', "found std::cerr"),
            ("lp/a.cpp", "std::exit(1);", "found exit"),
            ("recovery/models/crew/a.cpp", '#include "recovery/steps/b.hpp"', "may not use recovery/steps"),
            ("learning/trees/a.cpp", '#include "rulebook/day.hpp"', "learning/trees may not use rulebook"),
            ("misc/a.cpp", "", "no known layer"),
        ]:
            with self.subTest(text):
                result = check({name: text})
                self.assertEqual(result.returncode, 1)
                self.assertIn(message, result.stderr)

    def test_names_a_cycle_among_subfolders(self):
        files = {"lp/a.cpp": '#include "lp/x/b.hpp"', "lp/x/b.hpp": '#include "lp/y/c.hpp"'}
        self.assertEqual(check(files).returncode, 0)
        result = check(files | {"lp/y/c.hpp": '#include "lp/a.hpp"'})
        self.assertEqual(result.returncode, 1)
        self.assertIn("lp/y/c.hpp:1 uses lp", result.stderr)

    def test_allows_what_the_layers_allow(self):
        for name, text in [
            ("branching/a.cpp", '#include "lp/program.hpp"'),
            ("lp/a.cpp", "#include <ClpSimplex.hpp>"),
            ("cli/a.cpp", 'fmt::print(stderr, "x");'),
            ("lp/a.cpp", 'search.abort("exit(1)");  // not to stdout'),
        ]:
            with self.subTest(text):
                self.assertEqual(check({name: text}).returncode, 0)
