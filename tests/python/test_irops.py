"""Tests the installed Python package. `./dev package` builds it and runs them."""

import json
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
import unittest
import zipfile
from pathlib import Path
from unittest import mock

import irops
import numpy as np
import pandas as pd
from sklearn.utils.estimator_checks import check_estimator

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
RELEASED_EXAMPLES = Path(__file__).resolve().parents[1] / "compatibility" / "0.1.0" / "examples"
PROGRAM = Path(sys.executable).parent / "irops"


class InScratch(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.network = irops.Network.generate(60, seed=1)
        self.storm = irops.Disruption.sample(self.network, "integrated")

    def run_here(self, *command):
        run = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(run.returncode, 0, run.stdout + run.stderr)
        return run.stdout

    def written(self, thing):
        with tempfile.TemporaryDirectory() as folder:
            thing.write(folder)
            of_a_solve = ("summary.json", "actions.csv", "decisions.json")
            return {file.name: file.read_text() for file in Path(folder).iterdir() if file.name not in of_a_solve}


class Tables(InScratch):
    def test_a_workbook_with_a_schedule_alone_is_a_network(self):
        rows = (["Flt No", "From", "To", "STD", "STA"], ["1", "AAA", "BBB", "2026-07-01 08:00", "09:00"])
        cells = ("".join(f'<c t="str"><v>{text}</v></c>' for text in row) for row in rows)
        with zipfile.ZipFile(self.folder / "day.xlsx", "w") as book:
            book.writestr("xl/workbook.xml", '<sheet name="Sheet1" r:id="a"/>')
            book.writestr("xl/_rels/workbook.xml.rels", '<Relationship Id="a" Type="/worksheet" Target="a.xml"/>')
            book.writestr("xl/a.xml", "<sheetData>" + "".join(f"<row>{row}</row>" for row in cells) + "</sheetData>")
        with self.assertWarnsRegex(UserWarning, "there is no aircraft.csv"):
            network = irops.Network.read(self.folder / "day.xlsx", irops.ReadOptions(time_zone="Asia/Tokyo"))
        self.assertEqual(network.tables()["flights"].arrival[0], pd.Timestamp("2026-07-01T00:00Z"))

    def test_everything_survives_frames(self):
        plan = irops.solve("integrated", self.storm, work_limit=0.05)
        network = irops.Network.from_tables(self.network.tables(), {**self.network.rules(), "part117": True})
        self.assertIs(network.rules()["part117"], True)
        for before, after in [
            (self.network, irops.Network.from_tables(self.network.tables(), self.network.rules())),
            (self.storm, irops.Disruption.from_tables(network, self.storm.tables())),
            (plan, irops.Plan.from_tables(network, plan.tables())),
        ]:
            self.assertEqual(self.written(after), self.written(before))

    def test_names_stay_as_they_are(self):
        tables = self.network.tables()
        names = ["NA", "007", "=1+1", "'=x", "-5", '<b>&",']
        tables["flights"].loc[: len(names) - 1, "flight"] = names
        del tables["crews"], tables["itineraries"]
        again = irops.Network.from_tables(tables).tables()
        self.assertEqual(list(again["flights"]["flight"][: len(names)]), names)
        self.assertEqual(list(again["itineraries"]["flights"][: len(names)]), [[name] for name in names])

    def test_bad_input_is_a_value_error_with_its_place(self):
        with self.assertRaisesRegex(irops.InputError, r'^delays\.csv:2: flight "nope" is not in'):
            irops.Disruption.from_tables(self.network, {"delays": pd.DataFrame({"flight": ["nope"], "minutes": [5]})})
        with self.assertRaisesRegex(ValueError, "choose from delays"):
            irops.Disruption.from_tables(self.network, {"delay": pd.DataFrame()})
        with self.assertRaisesRegex(irops.InputError, "irops solve aircraft"):
            irops.solve("crew", self.storm)
        for options in ({"method": "x"}, {"branching": "x"}, {"time_limit": float("nan")}, {"now": "2008-01-18 12:00"}):
            with self.subTest(options), self.assertRaises(ValueError):
                irops.solve("integrated", self.storm, **options)

    def test_a_plan_of_another_network_is_refused(self):
        other = irops.Disruption.sample(irops.Network.generate(20), "integrated")
        with self.assertRaises(irops.InputError):
            irops.check("integrated", other, irops.solve("integrated", self.storm, time_limit=0))


class Solving(InScratch):
    def test_changes_can_be_priced_capped_and_forbidden(self):
        def solve(**options):
            return irops.solve("integrated", self.storm, **{"work_limit": 0.1, "threads": 1, **options})

        # A day of 60 flights has too few idle changes for their prices to show.
        large = irops.Disruption.sample(irops.Network.generate(300, seed=1), "integrated")
        steered, free = (irops.solve("integrated", large, work_limit=0.1, change_cost=cost) for cost in (None, 0))
        self.assertLess(steered.summary["changes"], 0.8 * free.summary["changes"])
        waiting, priced = solve(work_limit=0), solve()
        cap = waiting.summary["changes"] + 2
        self.assertGreater(priced.summary["changes"], cap)
        self.assertLessEqual(solve(max_changes=cap).summary["changes"], cap)
        tables = self.network.tables()
        kept = solve(keep_aircraft=tables["aircraft"]["tail"], keep_crews=tables["crews"]["crew"])
        self.assertTrue(kept.tables()["flights"]["tail"].equals(waiting.tables()["flights"]["tail"]))
        self.assertEqual(self.written(kept)["duties.csv"], self.written(waiting)["duties.csv"])
        self.assertNotEqual(self.written(solve(robust=True)), self.written(priced))
        (self.folder / "tuning.toml").write_text("patiense = 1\n")
        with self.assertRaisesRegex(irops.InputError, "tuning.toml:1:"):
            solve(tuning=self.folder / "tuning.toml")

    def test_the_installed_command_agrees_with_the_module(self):
        seen = []
        plan = irops.solve("integrated", self.storm, work_limit=0.1, on_progress=seen.append)
        self.assertAlmostEqual(seen[-1].cost, plan.summary["cost"], delta=0.01)
        self.network.write(self.folder / "network")
        self.storm.write(self.folder / "storm")
        words = "solve integrated network storm --out plan --work-limit 0.1 --json"
        self.assertEqual(json.loads(self.run_here(PROGRAM, *words.split()))["cost"], plan.summary["cost"])
        verdict = irops.check("integrated", self.storm, irops.Plan.read(self.network, self.folder / "plan"))
        self.assertEqual((verdict.legal, verdict.cost, len(verdict.violations)), (True, plan.summary["cost"], 0))

    def test_decisions_and_alternatives_survive_their_folder(self):
        plan = irops.solve("integrated", self.storm, work_limit=0.4, threads=1, alternatives=2)
        self.assertTrue(plan.alternatives)
        plan.write(self.folder / "plan")
        read = irops.Plan.read(self.network, self.folder / "plan")
        self.assertEqual(list(read.alternatives), [each["name"] for each in plan.summary["alternatives"]])
        for other in read.alternatives.values():
            self.assertAlmostEqual(irops.check("integrated", self.storm, other).cost, other.summary["cost"], delta=0.01)
        explained = irops.explain("integrated", self.storm, read)
        self.assertEqual(len(explained["actions"]), len(pd.read_csv(self.folder / "plan" / "actions.csv")))
        decision = next(each for each in explained["decisions"] if each["flights"])
        self.assertIn(decision, irops.explain("integrated", self.storm, plan, decision["flights"][0])["decisions"])

    def test_routed_aircraft_suit_the_crew_problem(self):
        routed = irops.solve_aircraft(self.storm, work_limit=0.05)
        self.assertTrue(irops.check("crew", routed, irops.solve("crew", routed, work_limit=0.05)).legal)

    def test_ctrl_c_from_another_thread_gives_the_best_plan(self):
        # A shell starts background jobs with SIGINT ignored, and Python then installs no handler.
        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        storm = irops.Disruption.sample(irops.Network.generate(1000), "integrated")
        begun = threading.Event()
        thread = threading.Thread(target=lambda: begun.wait() and signal.raise_signal(signal.SIGINT))
        thread.start()
        with self.assertRaises(irops.Interrupted) as caught:
            irops.solve("integrated", storm, time_limit=200, on_progress=lambda _: begun.set())
        thread.join()
        self.assertEqual(caught.exception.plan.summary["status"], "interrupted")
        self.assertTrue(irops.check("integrated", storm, caught.exception.plan).legal)

    def test_a_rule_in_python_reaches_the_same_optimum(self):
        storm = irops.Disruption.sample(irops.Network.generate(60, seed=7), "crew", seed=7)
        nodes = []

        def strongest_of_three(node):
            nodes.append(node)
            return [min(node.probe(each)) if each < 3 else -1 for each in range(node.candidates)]

        ours, default = (irops.solve("crew", storm, branching=rule).summary for rule in (strongest_of_three, None))
        self.assertEqual((ours["status"], ours["cost"]), ("optimal", default["cost"]))
        with self.assertRaisesRegex(RuntimeError, "lasts only"):
            nodes[0].features()
        with self.assertRaises(ZeroDivisionError):
            irops.solve("crew", storm, branching=lambda node: 1 / 0)
        with self.assertRaisesRegex(ValueError, "one score for each"):
            irops.solve("crew", storm, branching=lambda node: [])

    def test_a_pin_that_cannot_hold_is_named(self):
        flight = self.network.tables()["flights"].iloc[0]
        pins = pd.DataFrame({"flight": [flight["flight"]], "departure": [flight["departure"] - pd.Timedelta(hours=1)]})
        with self.assertRaisesRegex(irops.PinConflict, flight["flight"]):
            irops.solve("integrated", self.storm, pins=pins)

    def test_movements_and_lists_of_names_pass_through_frames(self):
        tables = self.network.tables()
        first = tables["flights"].sort_values("departure").iloc[0]
        network = irops.Network.from_tables(tables, {"callout_bases": [first["origin"]]})
        self.assertEqual(network.rules(), {"callout_bases": [first["origin"]]})
        departed = first["departure"] - pd.Timedelta(minutes=5)
        movements = pd.DataFrame({"flight": [first["flight"]], "departed": [departed]})
        day = irops.Disruption.from_tables(network, {"movements": movements})
        self.assertEqual(day.tables()["movements"]["departed"][0], departed)
        start = irops.solve("integrated", irops.Disruption.from_tables(self.network, {}), work_limit=0)
        flights = irops.solve("integrated", day, start=start, work_limit=0.01).tables()["flights"].set_index("flight")
        self.assertEqual(list(flights.loc[first["flight"], ["departure", "as_of"]]), [departed, departed])

    def test_the_examples_run(self):
        for example, words in [
            ("recover_a_day", "retime"),
            ("branching_rule", "ours: $"),
            ("learn_and_explain", "Confidence 0.9"),
            ("learn_to_branch", "optimal {'nodes'"),
            ("bin_packing", "7 bins, optimal"),
            ("colouring", "4 colours, optimal"),
        ]:
            # The example of the release runs too, once today's differs from it.
            files = [folder / f"{example}.py" for folder in (RELEASED_EXAMPLES, EXAMPLES)]
            for file in {file.read_text(): file for file in files if file.exists()}.values():
                with self.subTest(file):
                    self.assertIn(words, self.run_here(sys.executable, file))
        self.assertIn("Recovery plan", (self.folder / "report.html").read_text())


class Learning(InScratch):
    def test_a_model_is_learned_saved_and_used(self):
        history = [irops.Disruption.sample(self.network, "integrated", seed) for seed in (1, 2, 3)]
        seen = []
        model = irops.learn("integrated", history, scenarios=6, time_limits=[0.02], on_progress=seen.append)
        self.assertEqual((seen[-1].stage, seen[-1].done), ("thresholds", seen[-1].total))
        model.write(self.folder / "model")
        again = irops.Model.read(self.folder / "model")
        pd.testing.assert_frame_equal(again.predict(self.storm), model.predict(self.storm))
        plan = irops.solve("integrated", self.storm, model=again, method="ml", threshold=0, work_limit=0.1)
        self.assertEqual(plan.summary["fixed"], len(model.predict(self.storm)))
        other = irops.Disruption.sample(irops.Network.generate(50, seed=9), "integrated")
        with self.assertWarnsRegex(UserWarning, "another network"):
            irops.solve("integrated", other, model=model, work_limit=0.01)
        with self.assertRaisesRegex(ValueError, "same Network"):
            irops.learn("integrated", [self.storm, other])

    def test_what_a_callback_raises_ends_learning(self):
        def stop(progress):
            raise KeyboardInterrupt

        with self.assertRaises(KeyboardInterrupt):
            irops.learn("crew", [irops.Disruption.sample(self.network, "crew")], scenarios=5000, on_progress=stop)

    def test_a_predictor_in_python_fixes_decisions(self):
        flights = self.network.tables()["flights"]["flight"]

        def on_time(disruption, confidence=1.0):
            return pd.DataFrame({"flight": flights, "limit_minutes": 0, "confidence": confidence})

        plan = irops.solve("integrated", self.storm, predictor=on_time, method="ml", work_limit=0.1)
        self.assertEqual(plan.summary["fixed"], len(flights) - len(self.storm.tables()["cancellations"]))
        for predictor, words in [
            (lambda day: on_time(day, 7), "confidence"),
            (lambda day: on_time(day).assign(flight="none"), "not in the network"),
            (lambda day: [], "columns"),
        ]:
            with self.subTest(words), self.assertRaisesRegex(ValueError, words):
                irops.solve("integrated", self.storm, predictor=predictor, work_limit=0)


class Tree(unittest.TestCase):
    def test_passes_the_estimator_checks(self):
        results = check_estimator(irops.OptimalTreeClassifier(), on_fail=None, on_skip=None)
        self.assertEqual({each["check_name"]: each["exception"] for each in results if each["status"] == "failed"}, {})
        self.assertGreater(sum(each["status"] == "passed" for each in results), 40)

    def test_finds_what_no_greedy_split_shows(self):
        values = np.random.default_rng(0).random((200, 4))
        labels = (values[:, 1] > 0.5) ^ (values[:, 3] > 0.5)
        tree = pickle.loads(pickle.dumps(irops.OptimalTreeClassifier(max_depth=2).fit(values, labels)))
        self.assertEqual((tree.optimal_, tree.score(values, labels)), (True, 1))
        self.assertEqual(list(tree.feature_importances_[[0, 2]]), [0, 0])
        stump = irops.OptimalTreeClassifier(max_depth=2, min_weight_fraction_leaf=0.35).fit(values, labels)
        self.assertEqual((stump.optimal_, np.count_nonzero(stump.feature_importances_)), (False, 1))

    def test_parameters_are_checked_when_fitting_and_by_name(self):
        for name, values in {
            "max_depth": (-1, 2.5, "3"),
            "min_samples_leaf": (0, -1, 1.0, None),
            "min_weight_fraction_leaf": (-0.1, 0.6, float("nan")),
            "split_cost": (-1, float("inf")),
            "time_limit": (-1, float("nan")),
            "method": ("forest",),
            "class_weight": ("even",),
            "n_jobs": (1.5,),
        }.items():
            for value in values:
                tree = irops.OptimalTreeClassifier(**{name: value})
                with self.subTest(name, value=value), self.assertRaisesRegex(ValueError, f"The '{name}' parameter"):
                    tree.fit([[0], [1]], [0, 1])

    def test_grows_with_no_limit_of_depth_and_tells_its_shape(self):
        values, labels = np.arange(40.0).reshape(-1, 1), np.arange(40) // 2 % 2
        tree = irops.OptimalTreeClassifier(max_depth=None).fit(values, labels)
        self.assertEqual((tree.score(values, labels), tree.get_n_leaves(), len(set(tree.apply(values)))), (1, 20, 20))
        self.assertGreaterEqual(tree.get_depth(), 5)
        halves = irops.OptimalTreeClassifier(min_samples_leaf=0.5).fit(values, np.arange(40) > 15)
        self.assertEqual((halves.get_depth(), list(np.bincount(halves.apply(values)))), (1, [0, 20, 20]))

    def test_pickles_under_every_protocol(self):
        tree = irops.OptimalTreeClassifier().fit([[0], [1]], ["a", "b"])
        for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
            self.assertEqual(list(pickle.loads(pickle.dumps(tree, protocol)).predict([[1], [0]])), ["b", "a"])


class Threads(InScratch):
    def test_follow_omp_num_threads(self):
        with mock.patch.dict(os.environ, OMP_NUM_THREADS="1"):
            self.assertEqual(irops.solve("integrated", self.storm, time_limit=0).summary["threads"], 1)


class Details(InScratch):
    def test_a_detailed_network_goes_through_frames_unchanged(self):
        network = irops.Network.generate(200, seed=3, detailed=True)
        tables = network.tables()
        self.assertEqual(tables["aircraft"]["range_minutes"].dtype, "Int64")
        again = irops.Network.from_tables(tables, network.rules()).tables()
        self.assertEqual(list(again), list(tables))
        for name in ("aircraft", "itineraries", "maintenance", "daily_capacities", "delay_steps", "downgrades"):
            pd.testing.assert_frame_equal(again[name], tables[name])
