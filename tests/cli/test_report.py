import json
import re

from program import ProgramTest

DAY = "integrated day/network day/integrated/sample"


class Report(ProgramTest):
    def setUp(self):
        super().setUp()
        self.irops("generate --flights 40 --seed 1 --out day")
        self.irops(f"solve {DAY} --out plan --work-limit 0.05")

    def data(self, status=0):
        self.irops(f"report {DAY} plan --out report.html", status)
        page = (self.folder / "report.html").read_text()
        self.assertNotRegex(page, r"\b(src|href)=|url\(|@import")
        return json.loads(re.search(r'type="application/json">(.*?)</script>', page)[1])

    def test_sets_the_cost_beside_that_of_letting_delays_run(self):
        data = self.data()
        for name, limit in (("verdict", 0.05), ("unrecovered", 0)):
            summary = json.loads(self.irops(f"solve {DAY} --out other --work-limit {limit} --json").stdout)
            self.assertAlmostEqual(data[name]["cost"], summary["cost"], delta=0.01)
        self.assertAlmostEqual(data["search"]["progress"][-1][1], data["verdict"]["cost"], delta=0.01)

    def test_an_edited_plan_is_shown_with_its_faults_and_without_its_search(self):
        self.write("plan/duties.csv", "crew,flights\n")
        data = self.data(status=1)
        self.assertGreater(len(data["verdict"]["violations"]), 0)
        self.assertIsNone(data["search"])

    def test_needs_no_summary(self):
        for text in ("", "[1]", '{"cost": "x"}'):
            self.write("plan/summary.json", text)
            self.assertIsNone(self.data()["search"])

    def test_replaces_no_other_page(self):
        self.write("index.html", "<!doctype html>\n<p>Mine")
        self.assert_refused(f"report {DAY} plan --out index.html", "index.html")
