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
COVER_MPS = """NAME cover
ROWS
 N cost
 G r1
 G r2
 G r3
COLUMNS
 m 'MARKER' 'INTORG'
 a cost 2 r1 1
 a r2 1
 b cost 2 r2 1 r3 1
 c cost 2 r1 1 r3 1
 m 'MARKER' 'INTEND'
 d cost 5 r1 1
RHS
 rhs r1 1 r2 1
 rhs r3 1
BOUNDS
 UP bound a 1
 BV bound d
ENDATA
"""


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
            result, optimum = (
                self.solve(f"a.txt --branching {rule} --seed {seed} --layout columns"),
                brute_force(columns),
            )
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
        self.assert_refused("partition triangle.txt --branching strnog", "choose from reliability")
        self.assert_refused("partition triangle.txt --plugin triangle.txt", "is not a plug-in")
        self.assert_refused("partition triangle.txt --trace triangle.txt", "is not a file of the kind")

    def test_a_cover_reads_the_same_in_every_format(self):
        self.write("rows.txt", "3 6\n2 2 2 5 6 7\n3 1 3 4\n3 1 2 5\n3 2 3 6\n")
        self.write("cover.mps", COVER_MPS)
        for words in ("triangle.txt --cover", "rows.txt --cover", "cover.mps", "cover.mps --cover --method exact"):
            result = self.solve(words)
            self.assertEqual((result["status"], result["cost"], len(result["columns"])), ("optimal", 4, 2), words)
        self.assertEqual(self.solve("rows.txt")["cost"], 7)

    def test_a_file_that_reads_both_ways_needs_its_layout(self):
        self.write("both.txt", "2 2\n3 1 1 2 1 1\n")
        self.assert_refused("partition both.txt", "two different instances", "--layout columns")
        self.assertEqual(self.solve("both.txt --layout rows")["cost"], 4)
        self.assertEqual(self.solve("both.txt --layout columns")["status"], "infeasible")

    def test_an_mps_file_of_another_kind_of_program_is_refused(self):
        for old, new, message in [
            (" G r2", " L r2", 'bad.mps:5: row "r2" is of kind "L"'),
            ("a cost 2 r1 1", "a cost 2 r1 2", 'column "a" has "2" in row "r1"'),
            ("rhs r3 1", "rhs r3 2", 'the right-hand side "2"'),
            (" rhs r3 1\n", "", 'bad.mps:6: row "r3" has the right-hand side 0'),
            (" BV bound d\n", "", 'column "d" is not binary'),
            ("BV bound d", "FX bound d 1", 'a bound of kind "FX"'),
            ("ROWS", "OBJSENSE\n MAX\nROWS", "maximised"),
            ("a r2 1", "a r9 1", '"r9" is not in ROWS'),
            ("ENDATA", "", "ends before ENDATA"),
        ]:
            self.write("bad.mps", COVER_MPS.replace(old, new))
            self.assert_refused("partition bad.mps", message)
        self.write("equal.mps", COVER_MPS.replace(" G ", " E "))
        self.assert_refused("partition equal.mps --cover", "leave out --cover")

    def test_each_limit_has_its_status(self):
        for words, status, bound in [
            ("--node-limit 1", "node_limit", 3),
            ("--cutoff 7", "cutoff", 7),
            ("--cutoff 7.5", "optimal", 7),
            ("--work-limit 0", "work_limit", None),
        ]:
            result = self.solve(f"triangle.txt --method exact {words}")
            self.assertEqual((result["status"], result["lower_bound"]), (status, bound))

    def test_a_saved_node_is_an_instance(self):
        self.solve("triangle.txt --method exact --save node.mps --save-node 1")
        # Rows 1 and 2 are together, which leaves their pair and row 3 alone.
        result = self.solve("node.mps")
        self.assertEqual((result["cost"], result["root_bound"] or 9), (9, 9))
        self.assertIn("no feasible node 99", self.irops("partition triangle.txt --save a.mps --save-node 99", 3).stderr)
        self.assert_refused("partition triangle.txt --save-node 1", "give --save FILE too")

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
