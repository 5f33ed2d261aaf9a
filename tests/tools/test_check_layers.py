import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SCRIPT = Path(__file__).parents[2] / "tools" / "check_layers.py"


def check(name, text):
    with tempfile.TemporaryDirectory() as source:
        file = Path(source, name)
        file.parent.mkdir(parents=True)
        file.write_text(text)
        return subprocess.run([sys.executable, SCRIPT, source], capture_output=True, text=True)


class CheckLayers(unittest.TestCase):
    def test_names_each_fault(self):
        for name, text, message in [
            ("branching/a.cpp", '\n#include "instances/plan.hpp"', "a.cpp:2: branching may not use instances"),
            ("lp/a.cpp", '#include "../cli/command.hpp"', "by its path from src/"),
            ("recovery/crew/a.hpp", "#include <ClpSimplex.hpp>", "only lp may include CLP"),
            ("pricing/a.cpp", 'std::cerr << "x";', "found std::cerr"),
            ("lp/a.cpp", "std::exit(1);", "found exit"),
            ("misc/a.cpp", "", "no known layer"),
        ]:
            with self.subTest(text):
                result = check(name, text)
                self.assertEqual(result.returncode, 1)
                self.assertIn(message, result.stderr)

    def test_allows_what_the_layers_allow(self):
        for name, text in [
            ("branching/a.cpp", '#include "lp/program.hpp"'),
            ("lp/a.cpp", "#include <ClpSimplex.hpp>"),
            ("cli/a.cpp", 'fmt::print(stderr, "x");'),
            ("lp/a.cpp", 'search.abort("exit(1)");  // not to stdout'),
        ]:
            with self.subTest(text):
                self.assertEqual(check(name, text).returncode, 0)
