"""Measure `irops tree` against pycontree and scikit-learn. docs/trees.md says how to run it."""

import argparse
import csv
import json
import lzma
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from pycontree import ConTree
from sklearn.model_selection import StratifiedKFold
from sklearn.tree import DecisionTreeClassifier

ROOT = Path(__file__).resolve().parent.parent
# A run shorter than this is repeated, and the best time counts, for us and for the peer alike.
REPEAT_BELOW_SECONDS = 1.0
REPEATS = 3
TIME_LIMIT_SECONDS = 600
DEEP = 5
FOLDS = 5

# The class, then the features.
Table: TypeAlias = NDArray[np.float64]


@dataclass
class Bench:
    program: Path
    data: Path
    scratch: Path
    only: list[str]
    peer_limit: int

    def optima(self) -> list[dict[str, str]]:
        with (self.data / "optima.csv").open(newline="") as file:
            return [case for case in csv.DictReader(file) if not self.only or case["dataset"] in self.only]

    def load(self, name: str) -> Table:
        with lzma.open(self.data / f"{name}.txt.xz", "rt") as file:
            return np.asarray(np.loadtxt(file), dtype=np.float64)

    def save(self, name: str, table: Table) -> Path:
        file = self.scratch / f"{name}.txt"
        with file.open("w") as stream:
            stream.writelines(" ".join(map(repr, row.tolist())) + "\n" for row in table)
        return file

    def train(self, file: Path, depth: int, *options: object, threads: int = 1) -> Any:
        command = [self.program, "tree", file, "--depth", depth, "--threads", threads, "--json", *options]
        command += ["--time-limit", TIME_LIMIT_SECONDS]
        return json.loads(subprocess.run([str(word) for word in command], check=True, stdout=subprocess.PIPE).stdout)


def fastest(run: Callable[..., Any], *arguments: object, **keywords: object) -> Any:
    results = [run(*arguments, **keywords)]
    if results[0]["training_seconds"] < REPEAT_BELOW_SECONDS:
        results += [run(*arguments, **keywords) for _ in range(REPEATS - 1)]
    return min(results, key=lambda result: result["training_seconds"])


def fit_contree(table: Table, depth: int, limit: int) -> dict[str, float]:
    model = ConTree(max_depth=depth, time_limit=limit)
    features, labels = table[:, 1:], table[:, 0].astype(int)
    start = time.perf_counter()
    model.fit(features, labels)
    seconds = time.perf_counter() - start
    return {"training_seconds": seconds, "misclassified": int((model.predict(features) != labels).sum())}


def print_row(*cells: object) -> None:
    print(
        "| " + " | ".join(f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in cells) + " |", flush=True
    )


def print_header(*names: str) -> None:
    print_row(*names)
    print("|---" * len(names) + "|")


def optimum_cases(bench: Bench) -> Iterator[tuple[str, int, int, Table, Path]]:
    for case in bench.optima():
        table = bench.load(case["dataset"])
        yield case["dataset"], int(case["depth"]), int(case["misclassified"]), table, bench.save("case", table)


def measure_optima(bench: Bench) -> bool:
    """Every optimum is matched and proved, in no more time than pycontree takes."""
    print_header("Data", "Depth", "Errors", "pycontree's errors", "pycontree, s", "irops, s", "Ratio")
    matched, ours, theirs = [], [], []
    for name, depth, optimum, table, file in optimum_cases(bench):
        peer = fastest(fit_contree, table, depth, bench.peer_limit)
        own = fastest(bench.train, file, depth)
        matched.append(own["optimal"] and own["misclassified"] == optimum)
        ours.append(own["training_seconds"])
        theirs.append(peer["training_seconds"])
        peer_time = f"{theirs[-1]:.3g}" + (", stopped" if theirs[-1] >= bench.peer_limit else "")
        print_row(name, depth, own["misclassified"], peer["misclassified"], peer_time, ours[-1], theirs[-1] / ours[-1])
    own_mean, peer_mean = statistics.geometric_mean(ours), statistics.geometric_mean(theirs)
    print_row("Geometric mean", "", "", "", peer_mean, own_mean, peer_mean / own_mean)
    print(f"{sum(matched)} of {len(matched)} optima are matched and proved.")
    return all(matched) and own_mean <= peer_mean


def measure_threads(bench: Bench) -> bool:
    """Two threads give the same tree, 1.6 times sooner in the geometric mean."""
    print_header("Data", "Depth", "One thread, s", "Two threads, s", "Ratio", "Same tree")
    same, times = [], []
    for name, depth, _, _, file in optimum_cases(bench):
        one, two = (fastest(bench.train, file, depth, threads=threads) for threads in (1, 2))
        same.append(one["rules"] == two["rules"])
        times.append((depth, one["training_seconds"], two["training_seconds"]))
        print_row(name, *times[-1], times[-1][1] / times[-1][2], "yes" if same[-1] else "NO")
    for depth in sorted({depth for depth, _, _ in times}):
        ratios = [one / two for other, one, two in times if other == depth]
        print_row("Geometric mean", depth, "", "", statistics.geometric_mean(ratios), "")
    mean = statistics.geometric_mean(one / two for _, one, two in times)
    print_row("Geometric mean", "all", "", "", mean, "")
    one_total, two_total = sum(one for _, one, _ in times), sum(two for _, _, two in times)
    print_row("Total", "all", one_total, two_total, one_total / two_total, "")
    return all(same) and mean >= 1.6


def measure_accuracy(bench: Bench) -> bool:
    """At depth 5, cross-validated accuracy is on average at least that of scikit-learn's tree."""
    print_header("Data", "scikit-learn, %", "irops, %")
    means = []
    for name in sorted({case["dataset"] for case in bench.optima()}):
        table = bench.load(name)
        scores = []
        for kept, held in StratifiedKFold(FOLDS, shuffle=True, random_state=0).split(table, table[:, 0]):
            peer = DecisionTreeClassifier(max_depth=DEEP, random_state=0).fit(table[kept, 1:], table[kept, 0])
            own = bench.train(bench.save("kept", table[kept]), DEEP, "--test", bench.save("held", table[held]))
            scores.append((peer.score(table[held, 1:], table[held, 0]), own["test"]["accuracy"]))
        means.append(np.mean(scores, axis=0))
        print_row(name, *(f"{100 * score:.2f}" for score in means[-1]))
    peer_mean, own_mean = np.mean(means, axis=0)
    print_row("Mean", f"{100 * peer_mean:.2f}", f"{100 * own_mean:.2f}")
    return bool(own_mean >= peer_mean)


def made_up_table(rows: int, features: int, classes: int) -> Table:
    """Normal features, and classes from a noisy rule on six of them that no small tree fits."""
    random = np.random.default_rng(0)
    x = random.normal(size=(rows, features))
    score = x[:, 0] * x[:, 1] + np.abs(x[:, 2]) + x[:, 3] + 0.5 * (x[:, 4] - x[:, 5]) + random.normal(size=rows)
    labels = np.digitize(score, np.quantile(score, np.arange(1, classes) / classes))
    return np.column_stack([labels, x.round(6)])


def measure_scale(bench: Bench) -> bool:
    """A tree of depth 5 trains in time on a wide table and on a long one, on one thread."""
    print_header("Rows", "Features", "Classes", "Training, s", "Command, s", "Errors")
    in_time = []
    for rows, features, classes, target in ((500, 200, 2, 0.2), (500, 200, 4, 0.2), (1_200_000, 15, 2, 60)):
        own = fastest(bench.train, bench.save("made-up", made_up_table(rows, features, classes)), DEEP)
        in_time.append(own["training_seconds"] <= target)
        print_row(rows, features, classes, own["training_seconds"], own["seconds"], own["misclassified"])
    return all(in_time)


def main() -> int:
    measures = {
        "optima": measure_optima,
        "threads": measure_threads,
        "accuracy": measure_accuracy,
        "scale": measure_scale,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("measure", choices=measures)
    parser.add_argument("--program", type=Path, default=ROOT / "build/irops")
    parser.add_argument("--data", type=Path, default=ROOT.parent / "shared/data/trees", help="holds optima.csv")
    parser.add_argument("--only", nargs="+", default=[], metavar="NAME", help="some of the data sets")
    parser.add_argument("--peer-limit", type=int, default=TIME_LIMIT_SECONDS, help="seconds for each pycontree run")
    arguments = parser.parse_args()
    measure = measures[arguments.measure]
    with tempfile.TemporaryDirectory() as scratch:
        met = measure(Bench(arguments.program, arguments.data, Path(scratch), arguments.only, arguments.peer_limit))
    print(f"{'Met' if met else 'MISSED'}: {measure.__doc__}")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
