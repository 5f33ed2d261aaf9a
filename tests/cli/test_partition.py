import itertools
import json
import os
import random
import subprocess
import sys
from xml.etree import ElementTree

from program import IROPS, ROOT, ProgramTest

# Three rows in a cycle of pairs: the relaxation takes half of each, at 3, and the optimum is 2 + 5.
TRIANGLE = "3 6\n2 2 1 2\n2 2 2 3\n2 2 3 1\n5 1 1\n6 1 2\n7 1 3\n"


def random_instance(seed):
    draw = random.Random(seed)
    return [
        (draw.randint(-5, 40) / draw.choice([1, 1, 1, 4]), draw.sample(range(1, 7), draw.randint(0, 3)))
        for _ in range(14)
    ]


def brute_force(columns):
    picks = itertools.chain.from_iterable(itertools.combinations(columns, size) for size in range(len(columns) + 1))
    exact = (pick for pick in picks if sorted(row for _, rows in pick for row in rows) == list(range(1, 7)))
    return min((sum(cost for cost, _ in pick) for pick in exact), default=None)


class Partition(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("triangle.txt", TRIANGLE)

    def solve(self, words):
        return json.loads(self.irops(f"partition --json {words}").stdout)

    def test_every_rule_agrees_with_brute_force(self):
        rules = self.irops("partition --help").stdout.split("The branching rule: ")[1].split(" (")[0].split(", ")
        statuses = set()
        for seed, rule in zip(range(42), itertools.cycle(rules)):
            columns = random_instance(seed)
            self.write("a.txt", "6 14 " + " ".join(f"{c} {len(r)}\n{' '.join(map(str, r))}" for c, r in columns))
            result, optimum = self.solve(f"a.txt --branching {rule} --seed {seed}"), brute_force(columns)
            self.assertEqual(
                (result["status"], result["cost"]), ("infeasible" if optimum is None else "optimal", optimum)
            )
            self.assertEqual(sum(columns[number - 1][0] for number in result["columns"]), optimum or 0)
            statuses.add(result["status"])
        self.assertEqual(statuses, {"optimal", "infeasible"})

    def solve_columns(self, rows, columns):
        lines = "".join(f"{cost!r} {len(own)} {' '.join(map(str, own))}\n" for cost, own in columns)
        self.write("a.txt", f"{rows} {len(columns)}\n{lines}")
        return self.solve("a.txt")

    def test_the_unit_of_cost_changes_no_proved_optimum(self):
        for seed in range(6):
            draw = random.Random(seed)
            noise = draw.random if seed % 2 else lambda: 0
            columns = [(cost + noise(), rows) for cost, rows in random_instance(seed)]
            columns += [(40, [row]) for row in range(1, 7)]
            results = {
                factor: self.solve_columns(6, [(cost * factor, rows) for cost, rows in columns])
                for factor in (1, 1e-6, 1e6)
            }
            for factor, result in results.items():
                self.assertEqual((result["status"], result["lower_bound"]), ("optimal", result["cost"]))
                self.assertAlmostEqual(result["cost"] / factor, results[1]["cost"], delta=1e-9)

    def test_small_differences_count_beside_large_costs(self):
        pairs, singles = [[1, 2], [2, 3], [1, 3]], [(3, [1]), (2, [2]), (4, [3])]
        for base, step, penalty in [(1, 1e-4, 9), (1, 1e-10, 9), (1e6, 1e-4, 9e6), (0, 1e-9, 1), (1, 1e-7, 1e15)]:
            with self.subTest((base, step, penalty)):
                columns = [(base + step, rows) for rows in pairs] + [(base + n * step, rows) for n, rows in singles]
                result = self.solve_columns(3, [*columns, (penalty, [1, 2, 3])])
                self.assertEqual((result["status"], result["columns"]), ("optimal", [3, 5]))

    def test_a_trace_is_in_the_costs_of_the_file(self):
        self.write("cents.txt", "3 6\n.02 2 1 2\n.02 2 2 3\n.02 2 3 1\n.05 1 1\n.06 1 2\n.07 1 3\n")
        result = self.solve("cents.txt --trace t.jsonl")
        self.assertAlmostEqual(result["improvements"][-1][1], 0.07)
        self.assertAlmostEqual(json.loads((self.folder / "t.jsonl").read_text().splitlines()[0])["bound"], 0.03)

    def test_a_feasible_relaxation_is_no_solution(self):
        self.write("odd.txt", "3 3\n2 2 1 2\n2 2 2 3\n2 2 3 1\n")
        self.assertEqual(self.solve("odd.txt")["status"], "infeasible")

    def test_no_time_proves_nothing(self):
        result = self.solve("triangle.txt --time-limit 0")
        self.assertEqual((result["status"], result["cost"], result["lower_bound"]), ("time_limit", None, None))

    def test_the_trace_and_the_picture_have_every_node(self):
        result = self.solve("triangle.txt --branching strong --trace t.jsonl --draw t.svg")
        nodes = [json.loads(line) for line in (self.folder / "t.jsonl").read_text().splitlines()]
        self.assertEqual((result["cost"], len(nodes)), (7, result["nodes"]))
        root = nodes[0]
        self.assertEqual((root["outcome"], root["bound"], len(root["candidates"])), ("branched", 3, 3))
        chosen = root["candidates"][root["chosen"]]
        self.assertEqual(chosen["score"], max(candidate["score"] for candidate in root["candidates"]))
        self.assertEqual((chosen["features"]["columns_for"], chosen["features"]["columns_against"]), (1, 2))
        self.assertEqual(nodes[1]["decision"]["first"], chosen["decision"]["first"])
        titles = ElementTree.parse(self.folder / "t.svg").findall(".//{*}title")
        self.assertEqual(len(titles), len(nodes))

    def test_bad_input_is_named(self):
        for text, message in [
            ("2 1\n5 2 1 3\n", 'bad.txt:2: "3" is not a row from 1 to 2'),
            ("2 1\n5 2 1 1\n", "column 1 names row 1 twice"),
            ("2 2\n5 1 1\n", "the file ends where a cost should come"),
            ("2 1\nnan 1 1\n", '"nan" is not a cost'),
            ("2 1\n5 1 1\n7\n", '"7" comes after the last of 1 columns'),
        ]:
            self.write("bad.txt", text)
            self.assert_refused("partition bad.txt --trace t.jsonl", message)
        self.assert_refused("partition triangle.txt --branching strnog", "choose from follow-on")
        self.assert_refused("partition triangle.txt --plugin triangle.txt", "is not a plug-in")
        self.assert_refused("partition triangle.txt --trace triangle.txt", "is not a file of the kind")

    def test_the_example_rule_builds_outside_the_tree_and_runs(self):
        source = (ROOT / "examples" / "weighted_rule.cpp").read_text()
        self.assertIn(source.split("\n\n", 1)[1], (ROOT / "docs" / "branching.md").read_text())
        self.write("rule.cpp", source)
        command = [os.environ.get("CXX", "c++"), "-std=c++20", "-shared", "-fPIC", f"-I{ROOT}", "rule.cpp"]
        subprocess.run([*command, "-o", "rule.so"], cwd=self.folder, check=True)
        result = self.solve("triangle.txt --plugin rule.so --branching weighted")
        self.assertEqual((result["status"], result["cost"]), ("optimal", 7))
        self.assertGreater(result["nodes"], 1)

    def test_one_command_compares_rules(self):
        command = [sys.executable, "-B", ROOT / "bench" / "compare_rules.py", ".", "--out=rules", f"--irops={IROPS}"]
        table = subprocess.check_output(
            [*command, "--seeds=2", "--rules", "strong", "random"], cwd=self.folder, text=True
        )
        self.assertIn("| random | 2 of 2 |", table)
        self.assertEqual(len((self.folder / "rules" / "runs.csv").read_text().splitlines()), 5)
