import json
import math

from program import ProgramTest

SIMULATE = "simulate integrated day/network day/history --by-work --time-limit 0.05 --update-limit 0.01 --threads 1"


class Simulate(ProgramTest):
    def setUp(self):
        super().setUp()
        self.irops("generate --flights 40 --seed 1 --days 2 --out day")

    def tables(self, options=""):
        """Each table's rows, as lists of cells."""
        return [
            [[cell.strip().replace(",", "") for cell in line.split("|")[1:-1]] for line in table.splitlines()[2:]]
            for table in self.irops(f"{SIMULATE} {options}").stdout.split("\n\n")
        ]

    def test_sets_the_realised_cost_beside_hindsight_and_waiting(self):
        (*days, mean), parts, ((_, ratio, _),) = self.tables()
        for name, _, _, hindsight, waiting in days:
            solve = f"solve integrated day/network day/history/integrated/{name} --out plan --work-limit 0.05 --json"
            summary = json.loads(self.irops(solve).stdout)
            self.assertAlmostEqual(int(hindsight), summary["cost"], delta=1)
            self.assertAlmostEqual(int(waiting), summary["waiting_cost"], delta=1)
        for column in (1, 2, 3):
            self.assertAlmostEqual(sum(int(part[column]) for part in parts), int(mean[column + 1]), delta=len(parts))
        self.assertAlmostEqual(float(ratio), math.prod(int(day[2]) / int(day[3]) for day in days) ** 0.5, delta=0.001)

    def test_a_forecast_error_changes_the_plans_and_not_hindsight(self):
        plain, robust = self.tables()[0][-1], self.tables("--forecast-error 40")[0][-1]
        self.assertNotEqual(plain[1:3], robust[1:3])
        self.assertEqual(plain[3:], robust[3:])
