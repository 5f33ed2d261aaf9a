import json
import shutil
import subprocess
import sys
import unittest

from program import IROPS, ROOT, ProgramTest

CREW = "crew day/network day/crew/sample"
NARROW = "--max-changes 1 --max-delay 20"
needs_cbc = unittest.skipUnless(shutil.which("cbc"), "needs coinor-cbc")


class Export(ProgramTest):
    def setUp(self):
        super().setUp()
        self.irops("generate --flights 20 --seed 1 --out day")

    def cbc(self):
        """Returns the objective, and the values by name."""
        command = ["cbc", "m.mps", "-ratioGap", "0", "-solve", "-solution", "m.sol"]
        subprocess.run(command, cwd=self.folder, capture_output=True, check=True)
        status, *lines = (self.folder / "m.sol").read_text().splitlines()
        self.assertIn("Optimal", status)
        return float(status.split()[-1]), [line.split()[1:3] for line in lines]

    def imported(self, words):
        self.irops(f"import solution {words} --out plan")
        return json.loads((self.folder / "plan" / "summary.json").read_text())

    def test_limits_are_said_on_the_screen_and_in_the_file(self):
        self.assertIn("Limited: No flight waits more than 20", self.irops(f"export {CREW} {NARROW} --out m.mps").stdout)
        self.assertIn("\n* A duty has at most 1 ", (self.folder / "m.mps").read_text())

    def test_too_large_a_model_is_refused_with_its_size(self):
        self.assert_refused(f"export {CREW} --max-nonzeros 100 --out m.mps", "duties and", "--max-changes")
        integrated = "export integrated day/network day/integrated/sample --out m.mps"
        self.assert_refused(f"{integrated} --max-nonzeros 100", "copies in", "--pooled")
        self.assert_refused(f"{integrated} --max-changes 1", "for the crew problem")
        self.assert_refused(f"export {CREW} --out day/network/flights.csv", "is not a file of the kind")

    @needs_cbc
    def test_every_solver_s_layout_gives_the_plan_at_the_objective(self):
        self.irops(f"export {CREW} {NARROW} --out m.mps")
        objective, values = self.cbc()
        plain = "".join(f"{name} {value}\n" for name, value in values)
        self.write("highs.sol", f"# Columns\n{plain}# Dual solution values\n" + plain.replace("\n", "9\n"))
        self.write("scip.sol", "objective value: 1\n" + plain.replace("\n", " \t(obj:3)\n"))
        self.write("cplex.sol", "".join(f'<variable name="{name}" index="1" value="{x}"/>\n' for name, x in values))
        for file in ("m.sol", "highs.sol", "scip.sol", "cplex.sol"):
            self.assertAlmostEqual(self.imported(f"{CREW} {file} {NARROW}")["cost"], objective, delta=0.01)
        self.assert_refused(f"import solution {CREW} m.sol --max-changes 0 --out other", "is no solution of this model")

    @needs_cbc
    def test_cruise_speed_and_awkward_names_survive_the_round_trip(self):
        for file in (self.folder / "day").rglob("*.csv"):
            if file.name in ("crews.csv", "crew_absences.csv"):
                header, *rows = file.read_text().splitlines()
                file.write_text("\n".join([header, *(f"<é$){row}" for row in rows), ""]), encoding="utf-8")
        self.write("day/network/rules.toml", "max_speedup_percent = 5\nspeedup_cost_per_minute = 1\n")
        for inputs, options, key in [
            (CREW, NARROW, "cost"),
            ("integrated day/network day/integrated/sample", "--step 60 --max-delay 60", "schedule_objective"),
        ]:
            self.irops(f"export {inputs} {options} --out m.mps")
            objective, _ = self.cbc()
            summary = self.imported(f"{inputs} m.sol {options}")
            self.assertAlmostEqual(summary[key], objective, delta=0.01)
            self.assertGreater(summary["parts"]["cruise_speed"], 0)

    @needs_cbc
    def test_both_models_prove_what_an_independent_solver_finds(self):
        command = [
            sys.executable,
            "-B",
            ROOT / "bench" / "exactness.py",
            "--seeds=8",
            "--most-flights=12",
            "--peer=cbc",
        ]
        report = subprocess.check_output([*command, f"--irops={IROPS}"], text=True)
        self.assertEqual(report, "crew: 8 agree\nintegrated: 8 agree\n")
