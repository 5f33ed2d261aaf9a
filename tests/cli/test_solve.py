import json
import signal
import subprocess

from program import IROPS, ProgramTest

PROBLEMS = ("crew", "integrated")


class Solve(ProgramTest):
    def setUp(self):
        super().setUp()
        self.irops("generate --flights 40 --seed 1 --out day")

    def checked_summary(self, problem, disruption):
        """The summary of the plan in `plan`, once `check` has agreed with it."""
        summary = json.loads((self.folder / "plan/summary.json").read_text())
        verdict = json.loads(self.irops(f"check {problem} day/network {disruption} plan --json").stdout)
        for name in ("cost", "parts", "schedule_objective"):
            self.assertEqual(summary.get(name), verdict.get(name))
        return summary

    def test_writes_a_legal_plan_at_the_cost_it_prints(self):
        for problem in PROBLEMS:
            with self.subTest(problem):
                storm = f"day/{problem}/sample"
                run = self.irops(
                    f"solve {problem} day/network {storm} --out plan --time-limit 0.5 --threads 2 --seed 9"
                )
                summary = self.checked_summary(problem, storm)
                self.assertRegex(run.stdout, rf"Cost \(\$\) +{int(summary['cost'] + 0.5):,}\n")
                self.assertRegex(run.stderr, r"time +best cost +bound +gap +phase\n\* ")
                self.assertEqual((summary["problem"], summary["threads"], summary["seed"]), (problem, 2, 9))
                self.assertLessEqual(
                    {"method", "status", "lower_bound", "bound_on", "seconds", "version"}, set(summary)
                )
                self.assertEqual("schedule_objective" in summary, problem == "integrated")

    def test_the_summarys_steps_account_for_the_saving_and_the_work(self):
        for problem in PROBLEMS:
            storm = f"day/{problem}/sample"
            self.irops(f"solve {problem} day/network {storm} --out plan --work-limit 0.1 --change-cost 0")
            summary = self.checked_summary(problem, storm)
            steps = summary["steps"]
            for step in steps:
                self.assertEqual(set(step), {"name", "runs", "seconds", "work", "gain", "rejected"})
            saving = summary["waiting_cost"] - summary["cost"]
            self.assertGreater(saving, 0)
            self.assertAlmostEqual(sum(step["gain"] for step in steps), saving, delta=0.1)
            self.assertTrue(0 < sum(step["work"] for step in steps) < 0.15)
            self.assertEqual(summary["rejected"], 0)

    def test_staged_says_when_it_is_dearer_than_letting_delays_run(self):
        # Its estimate sees no seats, so it gives the full flights to the cheap little aircraft.
        self.write("two/airports.csv", "airport,time_zone\nAAA,UTC\nBBB,UTC\n")
        self.write(
            "two/aircraft.csv",
            "tail,family,type,seats,hourly_cost,start_airport,available_from,end_airport,due_by,maintenance\n"
            "T1,jet,jet,200,3000,AAA,2026-01-15T08:00Z,AAA,2026-01-15T22:00Z,no\n"
            "T2,jet,jet,20,1000,AAA,2026-01-15T08:00Z,AAA,2026-01-15T22:00Z,no\n",
        )
        self.write(
            "two/flights.csv",
            "flight,origin,destination,departure,arrival,tail\n"
            "F1,AAA,BBB,2026-01-15T10:00Z,2026-01-15T11:00Z,T1\n"
            "F2,BBB,AAA,2026-01-15T12:00Z,2026-01-15T13:00Z,T1\n",
        )
        self.write("two/itineraries.csv", "itinerary,passengers,flights\nP1,150,F1\nP2,150,F2\n")
        self.write("late/delays.csv", "flight,minutes\nF1,10\n")
        solve = "solve integrated two late --out plan --work-limit 0.1"
        self.assertRegex(self.irops(f"{solve} --method staged").stderr, "more than the .* of letting delays run")
        self.assertNotIn("more than", self.irops(solve).stderr)

    def test_no_time_at_all_still_gives_a_legal_plan(self):
        for problem in PROBLEMS:
            self.irops(f"solve {problem} day/network day/{problem}/sample --out plan --time-limit 0")
            self.assertGreater(self.checked_summary(problem, f"day/{problem}/sample")["cost"], 0)

    def test_a_calm_day_costs_nothing(self):
        (self.folder / "calm").mkdir()
        for problem in PROBLEMS:
            self.irops(f"solve {problem} day/network calm --out plan --time-limit 1")
            self.assertEqual(self.checked_summary(problem, "calm")["cost"], 0)

    def test_a_work_limit_gives_one_plan_on_any_number_of_threads(self):
        for problem in PROBLEMS:
            plans = []
            for threads in (1, 2):
                self.irops(
                    f"solve {problem} day/network day/{problem}/sample --out plan --work-limit 0.1 --threads {threads}"
                )
                plans.append({name: text for name, text in self.files("plan").items() if name != "summary.json"})
            self.assertEqual(plans[0], plans[1])

    def test_solve_aircraft_mends_the_gap_that_solve_crew_refuses(self):
        self.assert_refused("solve crew day/network day/integrated/sample --out plan", "irops solve aircraft")
        run = self.irops("solve aircraft day/network day/integrated/sample --out routed --time-limit 0.5")
        self.assertIn("newly cancelled", run.stdout)
        self.assertEqual(self.files("routed")["delays.csv"], self.files("day/integrated/sample")["delays.csv"])
        self.irops("solve crew day/network routed --out plan --time-limit 0.3")
        self.checked_summary("crew", "routed")

    def test_a_signal_writes_the_best_plan_so_far(self):
        self.irops("generate --flights 600 --seed 1 --out day")
        for problem, number in zip(PROBLEMS, (signal.SIGINT, signal.SIGTERM), strict=True):
            words = f"solve {problem} day/network day/{problem}/sample --out plan --time-limit 200".split()
            pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
            with self.subTest(problem), subprocess.Popen([IROPS, *words], cwd=self.folder, **pipes) as process:
                process.stderr.readline()  # The search has begun.
                process.send_signal(number)
                process.send_signal(number)
                output, errors = process.communicate()
                self.assertEqual(process.returncode, 0, errors)
                self.assertIn(b"Interrupted", output)
                self.assertEqual(self.checked_summary(problem, f"day/{problem}/sample")["status"], "interrupted")

    def test_a_reader_that_leaves_costs_no_plan(self):
        words = ["solve", "crew", "day/network", "day/crew/sample", "--out", "plan", "--time-limit", "0.2"]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        with subprocess.Popen([IROPS, *words], cwd=self.folder, **pipes) as process:
            process.stdout.close()
        self.assertEqual(process.returncode, 0)
        self.checked_summary("crew", "day/crew/sample")

    def test_refuses_to_write_over_its_input_or_a_file(self):
        self.write("notes.txt", "mine")
        for out in ("day/network", "day/crew/sample", "notes.txt", "notes.txt/plan"):
            with self.subTest(out):
                self.assert_refused(f"solve crew day/network day/crew/sample --out {out}", out.removesuffix("/plan"))
        self.assert_refused("solve aircraft day/network day/crew/sample --out day/network", "day/network")

    def test_bad_input_leaves_the_last_plan_alone(self):
        self.irops("solve crew day/network day/crew/sample --out plan --time-limit 0")
        self.write("day/crew/sample/delays.csv", "flight,minutes\nF9999,10\n")
        self.assert_refused("solve crew day/network day/crew/sample --out plan", "delays.csv:2:", "F9999")

    def test_bad_options_are_named(self):
        self.assert_refused("solve day/network", "choose from solve crew, solve integrated, solve aircraft")
        for option in ("--time-limit nan", "--time-limit -1", "--gap 5", "--threads 0", "--method x", "--branching x"):
            name, value = option.split()
            self.assert_refused(f"solve crew day/network day/crew/sample --out plan {option}", f'{name} "{value}"')
