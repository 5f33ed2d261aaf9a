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

    def test_no_name_has_a_colon(self):
        self.write("day/network/rules.toml", "max_speedup_percent = 5\n")
        self.irops("export integrated day/network day/integrated/sample --step 60 --max-delay 60 --out m.mps")
        text = (self.folder / "m.mps").read_text().split("\nNAME")[1]
        self.assertIn(",group@1,gain@", text)
        self.assertNotIn(":", text)

    @needs_cbc
    def test_the_best_of_several_solutions_is_taken(self):
        self.irops(f"export {CREW} {NARROW} --out m.mps")
        objective, values = self.cbc()
        best = "".join(f'<variable name="{name}" value="{value}"/>\n' for name, value in values)
        worse = '<variable name="callout(F0001)" value="0.5"/>\n'
        solutions = [(9e9, worse), (objective, best), (8e9, worse)]
        self.write("pool", "".join(f'<CPLEXSolution >\n objectiveValue="{cost}"\n{text}' for cost, text in solutions))
        self.assertAlmostEqual(self.imported(f"{CREW} pool {NARROW}")["cost"], objective, delta=0.01)

    @needs_cbc
    def test_what_is_no_whole_solution_is_refused_for_its_own_reason(self):
        count = int(self.irops(f"export {CREW} {NARROW} --out m.mps").stdout.split()[0])
        lines = [f"{name} {value}\n" for name, value in self.cbc()[1]]
        rest = "".join(line for line in lines if not line.startswith("callout(F0001)"))
        for text, message in [
            (f"callout(F0001) 0.4\n{rest}", "bad:1: callout(F0001) is 0.4, where a plan needs a whole number"),
            (f"callout(F0001) 2\n{rest}", "needs 0 or 1"),
            (f"callout(F0001);0,4\n{rest}", '"0,4" is not a value'),
            ("".join(lines[:-1]), "it is cut short, or its layout leaves out variables"),
            ("int intIndicesV[]={\n1 ,2 };\n", "in any layout that irops knows"),
            ("\x0f\0\0\0\x13\0\0\0", "in any layout that irops knows"),
            ("", "in any layout that irops knows"),
            ('{"plan": 1}', "in any layout that irops knows"),
            ('{"SolutionInfo": {"Status": 3}}', "found no solution"),
            ('{"SolutionInfo": {', "is not valid JSON"),
            ("Model status\nTime limit reached\n\n# Primal solution values\nNone\n", "found no solution"),
            ("solution status: time limit reached\nno solution available\n", "found no solution"),
            (f"Integer infeasible - objective value 1\n{rest}", "found no solution"),
            ("C0 1\nC1 0\n", f"lists 2 values for {count} variables"),
            ("".join(f"C{number} 0\n" for number in range(count)), "as it violates"),
        ]:
            with self.subTest(message):
                self.write("bad", text)
                self.assert_refused(f"import solution {CREW} bad {NARROW} --out plan", message)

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
