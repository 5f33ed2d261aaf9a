"""Today's program on the files of irops 0.1.0."""

import json
import os
import shutil
from pathlib import Path

from program import ProgramTest

RELEASE = Path(__file__).resolve().with_name("0.1.0")
PROBLEMS = ("crew", "integrated")
PLANS = {"crew": "crew", "integrated": "integrated", "replanned": "integrated"}
NOW = "2026-01-16T17:25Z"
QUICK = "--work-limit 0.02 --threads 1"


def day(problem):
    return f"{problem} day/network day/{problem}/sample"


def stored(name):
    return json.loads((RELEASE / name).read_text())


def shape(value, path=""):
    """The path and type of everything in a JSON value. Which cost parts appear depends on the plan."""
    if isinstance(value, dict):
        inner = [shape(each, f"{path}/{'*' if path == '/parts' else key}") for key, each in value.items()]
    elif isinstance(value, list):
        inner = [shape(each, f"{path}[]") for each in value]
    else:
        inner = []
    return {(path, float if type(value) is int else type(value))}.union(*inner)


class Released(ProgramTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(RELEASE, self.folder, dirs_exist_ok=True)

    def printed(self, words, status=0):
        return json.loads(self.irops(f"{words} --json", status).stdout)

    def assert_keeps_keys(self, old, new):
        """Each has the type that it had, but for a null on either side: a run may or may not find a bound."""
        now = shape(new)
        for path, kind in shape(old):
            kinds = {other for place, other in now if place == path}
            self.assertTrue(kinds, f"{path} is gone")
            if kind is not type(None) and kinds != {type(None)}:
                self.assertIn(kind, kinds, path)

    def test_networks_and_disruptions_read_with_no_warning(self):
        days = [path.parent.relative_to(RELEASE) for path in RELEASE.glob("day/**/delays.csv")]
        self.assertEqual(len(days), 7)
        run = self.irops(["validate", "day/network", *map(str, days)])
        self.assertNotIn("warning:", run.stdout + run.stderr)
        self.irops(f"solve crew day/network day/routed --out plan {QUICK}")

    def test_plans_cost_what_they_did(self):
        for plan, problem in PLANS.items():
            with self.subTest(plan):
                old, new = stored(f"printed/check-{plan}.json"), self.printed(f"check {day(problem)} plans/{plan}")
                self.assertEqual({key: new[key] for key in old}, old)
                self.irops(f"report {day(problem)} plans/{plan} --out report.html")

    def test_an_illegal_plan_breaks_the_same_rules(self):
        old, new = stored("printed/check-illegal.json"), self.printed(f"check {day('integrated')} plans/crew", 1)
        self.assert_keeps_keys(old, new)
        self.assertCountEqual(*([each["rule"] for each in verdict["violations"]] for verdict in (old, new)))

    def test_plans_serve_as_starts_and_are_replaced_in_place(self):
        for plan, problem in PLANS.items():
            with self.subTest(plan):
                old = stored(f"plans/{plan}/summary.json")
                freeze = f"--now {NOW}" if plan == "replanned" else ""
                new = self.printed(f"solve {day(problem)} --start plans/{plan} {freeze} --out plans/{plan} {QUICK}")
                self.assertLessEqual(new["cost"], old["cost"])
                self.assert_keeps_keys(old, new)
                self.assertEqual(list((self.folder / "plans" / plan).glob("*.bak")), [])

    def test_written_tables_keep_their_columns_in_order(self):
        self.irops("generate --flights 20 --seed 1 --out new/day")
        self.irops(f"solve {day('integrated')} --start plans/integrated --out new/plans/replanned {QUICK}")
        for folder in ("day/network", "day/crew/sample", "day/integrated/sample", "plans/replanned"):
            for file in (RELEASE / folder).glob("*.csv"):
                old, new = (
                    each.read_text().splitlines()[0].split(",")
                    for each in (file, self.folder / "new" / folder / file.name)
                )
                self.assertEqual(new[: len(old)], old, file)

    def test_models_fix_the_same_number_of_decisions(self):
        for problem in PROBLEMS:
            with self.subTest(problem):
                old = stored(f"printed/solve-{problem}-with-model.json")
                model = f"--model models/{problem}.model --method ml --threshold 0.3"
                new = self.printed(f"solve {day(problem)} {model} --out plan {QUICK}")
                self.assertEqual(new["fixed"], old["fixed"])
                self.assert_keeps_keys(old, new)

    def test_the_ruleset_runs(self):
        self.irops(f"solve {day('crew')} --method swap --rules crew.rules --out plan {QUICK}")

    def test_learn_resumes_from_a_work_folder_with_no_task_done_again(self):
        for problem in PROBLEMS:
            with self.subTest(problem):
                work = self.folder / f"work-{problem}"
                before = {file.name: file.stat().st_ino for file in work.iterdir()}
                options = "--scenarios 4 --scenario-work 0.01 --time-limits 0.005"
                self.irops(f"learn {problem} day/network day/history {options} --work {work.name} --out new.model")
                self.assertEqual({file.name: file.stat().st_ino for file in work.iterdir()}, before)
                self.assertEqual((self.folder / "new.model").read_bytes(), self.files("models")[f"{problem}.model"])

    def test_a_task_file_under_another_s_name_is_not_trusted(self):
        work = self.folder / "work-integrated"
        options = "--scenarios 4 --scenario-work 0.01 --time-limits 0.005"
        for stage, count in [("classifiers", 6), ("scenarios", 4)]:
            first, second, *_ = sorted(work.glob(f"{stage}-*"))
            shutil.copyfile(first, second)
            run = self.irops(f"learn integrated day/network day/history {options} --work {work.name} --out new.model")
            self.assertRegex(run.stderr, f"{stage} +{count} of {count}, {count - 1} from the work folder")

    def test_classifiers_predict_what_they_did(self):
        for method in ("exact", "forest", "boosted", "logistic"):
            with self.subTest(method):
                run = self.irops(f"classify classifiers/{method}.model table.csv")
                self.assertEqual(run.stdout, (RELEASE / f"classifiers/{method}.csv").read_text())

    def test_tree_keeps_its_keys(self):
        new = self.printed("tree table.csv --depth 2 --tune accuracy --test table.csv")
        self.assert_keeps_keys(stored("printed/tree.json"), new)

    def test_partition_and_its_trace_keep_their_keys(self):
        new = self.printed("partition triangle.txt --branching strong --trace trace.jsonl")
        self.assert_keeps_keys(stored("printed/partition.json"), new)
        traces = (RELEASE / "printed/trace.jsonl", self.folder / "trace.jsonl")
        self.assert_keeps_keys(*([json.loads(line) for line in file.read_text().splitlines()] for file in traces))

    def test_the_example_plug_in_runs(self):
        plugin = ["--plugin", os.environ["IROPS_RELEASED_RULE"], "--branching", "weighted"]
        result = json.loads(self.irops(["partition", "triangle.txt", "--json", *plugin]).stdout)
        self.assertEqual((result["status"], result["cost"]), ("optimal", 7))
        self.assertGreater(result["nodes"], 1)

    def assert_imports(self, problem, options, key):
        self.irops(f"import solution {day(problem)} solutions/{problem}.sol {options} --out plan")
        objective = float((RELEASE / f"solutions/{problem}.sol").read_text().splitlines()[0].split()[-1])
        self.assertAlmostEqual(json.loads((self.folder / "plan/summary.json").read_text())[key], objective, delta=0.01)

    def test_solutions_of_exported_models_still_import(self):
        self.assert_imports("crew", "--max-changes 1 --max-delay 20", "cost")
        shutil.copyfile(RELEASE / "solutions/cruise.toml", self.folder / "day/network/rules.toml")
        self.assert_imports("integrated", "--step 60 --max-delay 60", "schedule_objective")
