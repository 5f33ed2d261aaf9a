import csv
import json

from program import ProgramTest


class Experiments(ProgramTest):
    def setUp(self):
        super().setUp()
        self.irops("generate --flights 40 --shape hub --difficulty 8 --days 5 --seed 1 --out day")
        self.day = "crew day/network day/history/crew/day-005"

    def solve(self, words, day=None):
        return json.loads(self.irops(f"solve {day or self.day} --out plan --json --threads 1 {words}").stdout)

    def trace(self):
        return [json.loads(line) for line in (self.folder / "t.jsonl").read_text().splitlines()]

    def test_exact_proves_a_day_on_which_one_crew_takes_long_to_price(self):
        self.irops("generate --flights 100 --seed 4 --out hard")
        self.assertEqual(self.solve("--method exact", "crew hard/network hard/crew/sample")["status"], "optimal")

    def test_exact_is_one_tree_whose_figures_the_summary_has(self):
        result, nodes = self.solve("--method exact --trace t.jsonl"), self.trace()
        tree = result["main_tree"]
        self.assertEqual((result["status"], [step["name"] for step in result["steps"]]), ("optimal", ["tree"]))
        self.assertEqual((tree["nodes"], result["nodes"]), (len(nodes), len(nodes)))
        self.assertEqual(result["branched"], sum(node["outcome"] == "branched" for node in nodes))
        self.assertGreater(result["branched"], 0)
        self.assertAlmostEqual(tree["root_bound"], nodes[0]["bound"], delta=0.01)
        self.assertGreater(tree["lp_iterations"], tree["pricing_rounds"])

        permuted = self.solve("--method exact --seed 1")
        self.assertEqual((permuted["status"], permuted["cost"]), ("optimal", result["cost"]))
        self.assertNotEqual(permuted["main_tree"]["lp_iterations"], tree["lp_iterations"])
        limited = self.solve("--method exact --node-limit 1")
        self.assertEqual((limited["status"], limited["nodes"]), ("node_limit", 1))
        self.assertAlmostEqual(limited["lower_bound"], tree["root_bound"], delta=0.01)
        cut = self.solve(f"--method exact --cutoff {result['cost'] - 1}")
        self.assertEqual(cut["status"], "cutoff")
        self.assertAlmostEqual(cut["lower_bound"], result["cost"] - 1, delta=0.01)
        self.assertEqual(self.solve(f"--method exact --cutoff {result['cost'] + 1}")["cost"], result["cost"])
        self.assert_refused(f"solve {self.day} --out other --cutoff 5", "a cutoff is for the method exact")

    def test_dives_follow_the_rule_and_are_traced(self):
        self.write("dives.toml", "most_flights_for_tree = 0\nmost_flights_for_last_tree = 0\nsmall_event_flights = 0\n")
        for rule in ("follow-on", "random"):
            words = f"--tuning dives.toml --work-limit 0.1 --branching {rule} --trace t.jsonl --method staged"
            result, records = self.solve(words, "integrated day/network day/integrated/sample"), self.trace()
            dives, nodes = ([each for each in records if each["dive"] == wanted] for wanted in (True, False))
            self.assertGreater(len(dives), 1)
            self.assertEqual(result["nodes"], len(nodes))
            decided = sum(len(step["batch"]) for step in dives) + sum(each["outcome"] == "branched" for each in nodes)
            self.assertEqual(result["branched"], decided)
            for step in dives:
                self.assertEqual(
                    step["candidates"][step["chosen"]]["score"], max(c["score"] for c in step["candidates"])
                )

    def test_the_family_has_distinct_days_that_need_branching(self):
        self.irops("generate --family three-regions --out family")
        days = [file.read_text() for file in self.folder.glob("family/*/day-*/delays.csv")]
        self.assertEqual(len(set(days)), 110)
        result = self.solve("--method exact --node-limit 2", "crew family/network family/test/day-050")
        self.assertEqual(result["status"], "node_limit")
        self.assert_refused("generate --family three-regions --seed 2 --out other", "give only --out")
        self.assert_refused("generate --out other", "--flights is required")

    def test_saving_a_node_changes_nothing(self):
        plain, saving = self.solve("--method exact"), self.solve("--method exact --save node.mps --save-node 1")
        self.assertEqual(saving["main_tree"], plain["main_tree"])
        self.assertRegex((self.folder / "node.mps").read_text(), r"(?s)node 1 of tree 0.*INTORG.*ENDATA")

    def test_compare_pairs_rules_over_days_and_seeds(self):
        words = "compare crew day/network day/history --only day-002,day-005 --methods exact --by-work --limits 9"
        tables = self.irops(f"{words} --branching strong,random --seeds 2 --threads 1 --out out").stdout
        self.assertRegex(tables, r"exact random +\| +4 of 4 ")
        self.assertRegex(tables, r"(?s)Over exact strong.*exact random +\| +1.0000, p = 1 ")
        runs = list(csv.DictReader((self.folder / "out/runs.csv").read_text().splitlines()))
        self.assertEqual(len({(run["day"], run["method"], run["seed"]) for run in runs}), 8)
        self.assert_refused(f"{words} --branching strnog --out other", "is not a branching rule")
