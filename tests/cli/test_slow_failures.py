"""Commands under strace, which kills them or fails their system calls."""

import collections
import os
import re
import shutil
import subprocess
import unittest

from program import IROPS, ProgramTest

TABLE = "delay,late\n1,no\n2,no\n8,yes\n9,yes\n"
LEARN = "learn crew day/network day/history --scenarios 4 --scenario-work 0.001 --time-limits 0.001 --work work --out m"
# Those with ? exist only on some processors.
CHANGES = "?mkdir,mkdirat,?rename,renameat,renameat2"


@unittest.skipUnless(shutil.which("strace"), "needs strace")
class UnderStrace(ProgramTest):
    def setUp(self):
        super().setUp()
        self.top = self.folder
        self.folder = self.top / "run"
        self.write("table.csv", TABLE)
        self.irops("generate --flights 20 --seed 1 --days 1 --out day")
        if subprocess.run(["strace", "true"], capture_output=True).returncode != 0:
            self.skipTest("strace may not trace here")

    def traced(self, options, words, launcher=(), **environment):
        command = [*launcher, "strace", "-o", self.top / "trace", *options, IROPS, *words.split()]
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("OMP_")}
        return subprocess.run(command, cwd=self.folder, capture_output=True, text=True, env=inherited | environment)

    def trace(self):
        return (self.top / "trace").read_text()

    def each_run(self, words, calls, fault, since=""):
        """Runs the command from the same files once for each of its `calls`, with the fault at that one."""
        saved = shutil.copytree(self.folder, self.top / "saved")
        self.assertEqual(self.traced(["-e", f"trace={calls}"], words).returncode, 0)
        trace, counts = self.trace(), collections.Counter()
        for found in re.finditer(r"^(\w+)\(", trace, re.MULTILINE):
            counts[call := found[1]] += 1
            if found.start() >= trace.index(since):
                shutil.rmtree(self.folder)
                shutil.copytree(saved, self.folder)
                yield self.traced(["-e", f"trace={call}", "-e", f"inject={call}:{fault}:when={counts[call]}"], words)
        shutil.rmtree(saved)

    def test_a_killed_write_leaves_the_old_file_or_the_new(self):
        self.irops("tree table.csv --depth 1 --out new")
        self.irops("tree table.csv --depth 0 --out m")
        versions = {self.files()["m"]: "old", self.files()["new"]: "new"}
        runs = self.each_run("tree table.csv --depth 1 --threads 1 --out m", "all", "signal=KILL", since=".part")
        self.assertEqual({versions.get(self.files().get("m")) for _ in runs}, {"old", "new"})

    def test_status_2_means_that_nothing_changed(self):
        for words, statuses in [
            ("generate --flights 20 --seed 2 --out new", {2, 3}),
            ("tree table.csv --depth 1 --out tree.model --picture tree.svg", {2, 3}),
            ("solve crew day/network day/crew/sample --time-limit 0 --out plan --draw search.svg", {2, 3}),
            ("solve aircraft day/network day/integrated/sample --time-limit 0 --out day/integrated/sample", {0, 2}),
            ("compare crew day/network day/crew --methods joint --limits 0 --out comparison", {2}),
            (LEARN, {2, 3}),
        ]:
            with self.subTest(words):
                before, seen = self.files(), set()
                for run in self.each_run(words, CHANGES, "error=ENOSPC"):
                    seen.add(run.returncode)
                    self.assertNotIn("internal fault", run.stderr)
                    if run.returncode == 2:
                        self.assertEqual(self.files(), before, run.stderr)
                self.assertEqual(seen, statuses)

    def test_a_thread_that_cannot_start_is_a_fault(self):
        self.write("table.csv", "a,b,c,late\n" + "".join(f"{n % 97},{n % 89},{n % 83},{n % 3}\n" for n in range(2000)))
        for words in ("tree table.csv --depth 2", LEARN):
            run = self.traced(["-e", "inject=clone,clone3:error=EAGAIN"], f"{words} --threads 2")
            self.assertEqual(run.returncode, 3, run.stderr)
            self.assertIn("lower --threads", run.stderr)

    def cores_of_workers(self, launcher=(), **environment):
        """For each thread of learn's four stages, how many cores it may run on."""
        shutil.rmtree(self.folder / "work", ignore_errors=True)
        run = self.traced(["-f", "-z", "-e", "trace=sched_setaffinity"], LEARN, launcher, **environment)
        self.assertEqual(run.returncode, 0, run.stderr)
        own = re.findall(r"^(\d+) +sched_setaffinity\(0, \d+, \[([\d ]+)", self.trace(), re.MULTILINE)
        main = re.findall(r"^(\d+) +\+\+\+ exited", self.trace(), re.MULTILINE)[-1]
        return [len(cores.split()) for thread, cores in own if thread != main]

    def test_learn_uses_every_core_however_its_main_thread_is_bound(self):
        free = self.cores_of_workers()
        if len(free) < 8:
            self.skipTest("needs two cores")
        self.assertEqual(self.cores_of_workers(OMP_PROC_BIND="true"), free)
        self.assertEqual(self.cores_of_workers(OMP_NUM_THREADS="1"), free[:4])
        if not shutil.which("mpirun"):
            self.skipTest("mpirun is not installed")
        mpirun = ["mpirun", "--allow-run-as-root", "-n", "1"]
        self.assertEqual(self.cores_of_workers(mpirun), free)
        self.assertEqual(self.cores_of_workers([*mpirun, "--bind-to", "hwthread"]), [1] * 4)

    def test_ranks_that_start_as_singletons_are_refused(self):
        before = self.files()
        run = self.traced(["-e", "trace=none"], LEARN, PMI_SIZE="4")
        self.assertEqual((run.returncode, self.files()), (2, before))
        self.assertRegex(run.stderr, "MPI sees this one alone|built without MPI")
