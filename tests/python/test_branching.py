"""Tests the installed package's environment for branching, and its search of a user's problem."""

import subprocess
import sys
import unittest

import irops
import numpy as np
from irops import branch_and_price as bap

LEFT_OPEN = """
import irops
storm = irops.Disruption.sample(irops.Network.generate(40, seed=1, shape="hub"), "crew", seed=6, difficulty=8)
environment = irops.BranchingEnvironment("crew")
assert environment.reset(storm)
"""


class Environment(unittest.TestCase):
    def setUp(self):
        self.storm = irops.Disruption.sample(
            irops.Network.generate(40, seed=1, shape="hub"), "crew", seed=6, difficulty=8
        )
        self.environment = irops.BranchingEnvironment("crew")
        self.addCleanup(self.environment.close)

    def episode(self, look):
        node, steps = self.environment.reset(self.storm), 0
        while node is not None:
            look(node)
            node, steps = self.environment.step(0), steps + 1
        summary = self.environment.plan.summary
        self.assertEqual((summary["status"], summary["branched"]), ("optimal", steps))
        self.assertGreater(steps, 1)
        return summary["cost"], summary["main_tree"], summary["steps"][0]["work"]

    def test_looking_changes_nothing(self):
        def look(node):
            before = node.features()
            unpriced, priced = node.strong_gains([0, 1]), node.strong_gains([0, 1], pricing=True)
            self.assertTrue(np.isfinite(unpriced).all() and (priced >= 0).all())
            self.assertTrue(node.features().equals(before))
            self.assertEqual(len(node.graph().candidate_columns), node.candidates)

        self.assertEqual(self.episode(look), self.episode(lambda node: None))

    def test_the_graph_is_the_solved_program(self):
        node = self.environment.reset(self.storm)
        graph = node.graph()
        matrix = np.zeros((len(graph.duals), len(graph.costs)))
        matrix[graph.edge_rows, graph.edge_columns] = graph.coefficients
        np.testing.assert_allclose(graph.costs - graph.duals @ matrix, graph.reduced_costs, atol=1e-6)
        self.assertGreater(graph.reduced_costs.min(), -1e-3)
        self.assertGreater((matrix @ graph.values - graph.bounds).min(), -1e-5)
        for objective in (graph.costs @ graph.values, graph.duals @ graph.bounds):
            self.assertAlmostEqual(graph.constant + objective, node.bound, delta=0.01)

    def test_every_candidate_names_its_flights(self):
        node = self.environment.reset(self.storm)
        flights = self.storm.network.tables()["flights"].set_index("flight")
        for kind, names in zip(node.features()["kind"], self.environment.flights(node), strict=True):
            self.assertEqual(len(names), 2 if kind == 0 else 1)
            self.assertEqual(list(flights.destination[names[:-1]]), list(flights.origin[names[1:]]))

    def test_misuse_is_named_and_a_search_can_be_given_up(self):
        with self.assertRaisesRegex(RuntimeError, "call reset"):
            self.environment.step(0)
        first = self.environment.reset(self.storm)
        with self.assertRaises(IndexError):
            self.environment.step(first.candidates)
        self.assertEqual(self.environment.reset(self.storm).bound, first.bound)
        with self.assertRaisesRegex(RuntimeError, "lasts only"):
            first.graph()
        self.assertEqual(subprocess.run([sys.executable, "-c", LEFT_OPEN], timeout=60).returncode, 0)


class Triangle(bap.Model):
    def master(self):
        return bap.Master(tasks=3)

    def price(self, pricing):
        columns = [bap.Column(2, [task, (task + 1) % 3]) for task in range(3)]
        return filter(pricing.allows, columns + [bap.Column(5 + task, [task]) for task in range(3)])


class OwnProblem(unittest.TestCase):
    def test_a_rule_in_python_branches_on_it(self):
        seen = []
        result = bap.search(Triangle(), branching=lambda node: seen.append(node.tasks()) or range(node.candidates))
        self.assertEqual((result.status, result.cost), ("optimal", 7))
        self.assertAlmostEqual(result.root_bound, 3)
        self.assertEqual(seen[0], [[0, 1], [0, 2], [1, 2]])

    def test_a_model_s_faults_reach_the_caller(self):
        for price, error in [
            (lambda pricing: 1 / 0, ZeroDivisionError),
            (lambda pricing: None, TypeError),
            (lambda pricing: [bap.Column(1, [3])], ValueError),
        ]:
            model = Triangle()
            model.price = price
            with self.assertRaises(error):
                bap.search(model)
