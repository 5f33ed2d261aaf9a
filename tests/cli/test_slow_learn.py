"""The offline phase: killed, resumed, and across MPI ranks."""

import shutil
import subprocess
import time

from program import IROPS, ProgramTest

INPUT = "day/network day/history --scenarios 16 --scenario-work 0.05"


class Offline(ProgramTest):
    def setUp(self):
        super().setUp()
        self.irops("generate --flights 80 --seed 2 --days 5 --out day")

    def learn(self, name, problem="crew"):
        return f"learn {problem} {INPUT} --time-limits 0.02 --work {name} --out {name}.model"

    def model(self, name):
        return (self.folder / f"{name}.model").read_bytes()

    def tasks(self, name):
        return {file.name: file.stat().st_mtime_ns for file in (self.folder / name).glob("*.task")}

    def test_a_killed_run_resumes_with_nothing_lost_or_done_twice(self):
        self.irops(f"{self.learn('whole')} --threads 2")
        words = f"{self.learn('killed')} --threads 1"
        with subprocess.Popen([IROPS, *words.split(), "--quiet"], cwd=self.folder) as process:
            while len(self.tasks("killed")) < 3 and process.poll() is None:
                time.sleep(0.005)
            process.kill()
        before = self.tasks("killed")
        self.assertLess(len(before), len(self.tasks("whole")))
        self.assertIn("from the work folder", self.irops(words).stderr)
        self.assertLessEqual(before.items(), self.tasks("killed").items())
        self.assertEqual(self.model("killed"), self.model("whole"))

    def test_ranks_give_the_model_of_one_process(self):
        if not shutil.which("mpirun"):
            self.skipTest("mpirun is not installed")
        mpirun = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--mca", "btl", "self,vader", "-n", "3", IROPS]
        for problem in ("crew", "integrated"):
            self.irops(self.learn("alone", problem))
            command = [*mpirun, *self.learn("ranks", problem).split(), "--threads", "2"]
            run = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, timeout=120)
            self.assertEqual(run.returncode, 0, run.stderr)
            self.assertEqual(run.stdout.count("The model is in"), 1)
            self.assertEqual(self.model("ranks"), self.model("alone"))
        self.write("notes.model", "mine")
        failed = subprocess.run(
            [*mpirun, *self.learn("notes").split()], cwd=self.folder, capture_output=True, timeout=60
        )
        self.assertIn(b"is not a file of the kind", failed.stderr)
        self.assertNotEqual(failed.returncode, 0)

    def test_rules_and_sweeps_share_the_database(self):
        self.irops(self.learn("work"))
        rules = self.irops(f"rules learn crew {INPUT} --work work --out crew.rules --draw trees")
        self.assertIn("16 of 16, 16 from the work folder", rules.stderr)
        self.assertEqual(len(list((self.folder / "trees").glob("quarter-*.svg"))), 4)
        self.irops(
            "solve crew day/network day/crew/sample --out plan --work-limit 0.05 --method swap --rules crew.rules"
        )
        solved = [name for name in self.tasks("work") if name.startswith("scenarios")]
        compare = "compare crew day/network day/crew --model work.model --methods ml --limits 0.02 --by-work --out out"
        sweep = "--sweep scenarios --values 8,16 --scenario-work 0.05 --history day/history --work work"
        self.assertIn("ml scenarios=8", self.irops(f"{compare} {sweep}").stdout)
        self.assertCountEqual([name for name in self.tasks("work") if name.startswith("scenarios")], solved)
