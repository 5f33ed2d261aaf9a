"""No method may cost much more than it did in irops 0.1.0 under the same work limit, whose costs these are."""

import json

from program import ROOT, ProgramTest

RELEASED = ROOT / "tests" / "compatibility" / "0.1.0"
MARGIN = 1.02
# These minimise an estimate, and schedules that are equally good by it differ in cost.
MARGIN_ON_AN_ESTIMATE = 1.05

# On the days of `generate --flights 150` with the seeds 1 and 2.
WITHOUT_A_MODEL = {
    ("crew", "joint"): (326_085, 222_914),
    ("crew", "swap"): (330_716, 225_378),
    ("integrated", "refined"): (184_376, 355_225),
    ("integrated", "staged"): (413_716, 514_735),
    ("integrated", "sequential"): (446_460, 705_763),
    ("integrated", "swap"): (413_716, 514_735),
}
# On that release's own day, with its model.
WITH_A_MODEL = {
    ("crew", "reduced"): 116_032,
    ("crew", "freq"): 116_032,
    ("crew", "ml"): 116_032,
    ("crew", "mts"): 116_032,
    ("integrated", "db-stats"): 168_648,
    ("integrated", "ml"): 168_648,
    ("integrated", "mts"): 168_648,
}


class Ceilings(ProgramTest):
    def assert_within(self, ceiling, problem, method, day, *options):
        with self.subTest(problem=problem, method=method, day=day):
            words = f"--method {method} --change-cost 0 --threads 1 --out plan --json".split()
            run = self.irops(["solve", problem, f"{day}/network", f"{day}/{problem}/sample", *words, *options])
            summary = json.loads(run.stdout)
            margin = MARGIN if problem == "crew" or method == "refined" else MARGIN_ON_AN_ESTIMATE
            self.assertLessEqual(summary["cost"], margin * ceiling)
            self.assertEqual(summary["rejected"], 0)

    def test_methods_without_a_model(self):
        for seed in (1, 2):
            self.irops(f"generate --flights 150 --seed {seed} --out day{seed}")
            for (problem, method), ceilings in WITHOUT_A_MODEL.items():
                self.assert_within(ceilings[seed - 1], problem, method, f"day{seed}", "--work-limit", "0.4")

    def test_methods_with_a_model(self):
        for (problem, method), ceiling in WITH_A_MODEL.items():
            model = str(RELEASED / "models" / f"{problem}.model")
            self.assert_within(ceiling, problem, method, str(RELEASED / "day"), "--work-limit", "0.1", "--model", model)
