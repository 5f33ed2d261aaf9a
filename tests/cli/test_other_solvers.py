"""Round trips through other solvers, in every layout that they write. `./dev test` installs them where it can."""

import importlib
import json
import os
import shutil
import subprocess

from program import ROOT, ProgramTest

MODELS = {
    "crew": ("--max-changes 1 --max-delay 20", "cost"),
    "integrated": ("--step 60 --max-delay 60", "schedule_objective"),
}


class RoundTrip(ProgramTest):
    def setUp(self):
        super().setUp()
        self.irops("generate --flights 20 --seed 1 --out day")
        self.write("day/network/rules.toml", "max_speedup_percent = 5\nspeedup_cost_per_minute = 1\n")
        self.addCleanup(os.chdir, ROOT)
        os.chdir(self.folder)

    def solver(self, name):
        try:
            return importlib.import_module(name)
        except ImportError:
            self.skipTest(f"needs the Python package {name}")

    def assert_round_trips(self, solve):
        """`solve` reads m.mps, and returns the objective and the files that it wrote."""
        for problem, (options, key) in MODELS.items():
            day = f"{problem} day/network day/{problem}/sample"
            self.irops(f"export {day} {options} --out m.mps")
            objective, files = solve()
            for file in files:
                with self.subTest(problem=problem, file=file):
                    self.irops(f"import solution {day} {file} {options} --out plan")
                    summary = json.loads((self.folder / "plan/summary.json").read_text())
                    self.assertAlmostEqual(summary[key], objective, delta=0.02)


class Gurobi(RoundTrip):
    def test_round_trip(self):
        gurobipy = self.solver("gurobipy")
        try:
            environment = gurobipy.Env(params={"OutputFlag": 0, "Threads": 1, "MIPGap": 0})
        except gurobipy.GurobiError as error:
            self.skipTest(f"needs a licence for Gurobi: {error}")

        def solve():
            model = gurobipy.read("m.mps", environment)
            model.optimize()
            files = ["m.sol", "m.sol.gz", "m.mst", "m.json", "m.attr"]
            for file in files:
                model.write(file)
            self.assertIn("constant(", (self.folder / "m.sol").read_text())
            model.Params.JSONSolDetail = 1
            model.write("detailed.json")
            renamed = gurobipy.read("m.mps", environment)
            renamed.getVars()[0].VarName = "a:colon"
            renamed.optimize()
            renamed.write("numbered.sol")
            return model.ObjVal, [*files, "detailed.json", "numbered.sol"]

        self.assert_round_trips(solve)


class Cplex(RoundTrip):
    def test_round_trip(self):
        cplex = self.solver("cplex")

        def solve():
            model = cplex.Cplex()
            model.set_results_stream(None)
            model.set_log_stream(None)
            model.parameters.threads.set(1)
            model.parameters.mip.tolerances.mipgap.set(0)
            model.read("m.mps")
            model.solve()
            model.solution.write("m.sol")
            model.solution.pool.write("pool.sol")
            model.MIP_starts.write("m.mst")
            return model.solution.get_objective_value(), ["m.sol", "pool.sol", "m.mst"]

        self.assert_round_trips(solve)


class Highs(RoundTrip):
    def test_round_trip(self):
        highspy = self.solver("highspy")

        def solve():
            model = highspy.Highs()
            for option, value in {
                "output_flag": False,
                "threads": 1,
                "mip_rel_gap": 0.0,
                "mip_improving_solution_save": True,
                "mip_improving_solution_file": "improving.sol",
            }.items():
                model.setOptionValue(option, value)
            model.readModel("m.mps")
            model.run()
            files = {f"style{style}.sol": style for style in range(-1, 5)}
            for file, style in files.items():
                model.writeSolution(file, style)
            return model.getObjectiveValue(), [*files, "improving.sol"]

        self.assert_round_trips(solve)


class Scip(RoundTrip):
    def test_round_trip(self):
        pyscipopt = self.solver("pyscipopt")

        def solve():
            model = pyscipopt.Model()
            model.hideOutput()
            model.readProblem("m.mps")
            model.optimize()
            model.writeBestSol("m.sol")
            model.writeBestSol("zeros.sol", write_zeros=True)
            return model.getObjVal(), ["m.sol", "zeros.sol"]

        self.assert_round_trips(solve)


class Cbc(RoundTrip):
    def test_round_trip(self):
        if not shutil.which("cbc"):
            self.skipTest("needs coinor-cbc")

        def solve():
            files = ["normal", "rows", "all", "csv"]
            printing = [word for file in files for word in ("-printingOptions", file, "-solution", file)]
            subprocess.run(["cbc", "m.mps", "-ratioGap", "0", "-solve", *printing], capture_output=True, check=True)
            return float((self.folder / "normal").read_text().splitlines()[0].split()[-1]), files

        self.assert_round_trips(solve)
