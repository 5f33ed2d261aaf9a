#!/usr/bin/env python3
"""Gives the same cases and time limit to irops and to each installed MIP solver: the thesis's Default method.

    bench/peers.py ../shared/cases --only 'frontier/*/closure' --time-limit 300 --out build/peers

A peer gets the widest export that has at most --max-nonzeros, and its solution is read back and checked. Values are the
cost for the crew problem, and schedule_objective for the integrated one, where irops runs --method staged.
irops runs once at the limit and once at a tenth of it. It writes results.md and results.png (matplotlib).
"""

import argparse
import json
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from peer_solver import PEERS, Job, installed_peers, run_peer
from run_cases import find_cases, markdown_cell, markdown_header, markdown_row

# From the whole problem to the narrowest model.
EXPORTS = {
    "crew": [
        "",
        "--max-delay=60",
        "--max-delay=60 --max-changes=2",
        "--max-delay=30 --max-changes=2",
        "--max-delay=30 --max-changes=1",
        "--max-delay=30 --max-changes=0",
    ],
    "integrated": ["--step=5", "", "--pooled", "--pooled --max-delay=180", "--pooled --max-delay=90"],
}
TENTH = "irops in a tenth"


@dataclass
class Outcome:
    value: float | None = None
    seconds: float = 0  # For a peer, when it found that value.
    optimal: bool = False


class Case:
    def __init__(self, name: str, arguments: argparse.Namespace) -> None:
        airline, self.problem, _ = name.split("/")
        self.name, self.arguments, self.folder = name, arguments, arguments.out.resolve() / name
        self.inputs = [self.problem, *((arguments.cases / each).resolve() for each in (f"{airline}/network", name))]
        self.folder.mkdir(parents=True, exist_ok=True)
        self.size = f"--max-nonzeros={arguments.max_nonzeros}"
        self.export = next((options for options in EXPORTS[self.problem] if self.try_export(options)), None)

    def irops(self, *words: object, check: bool = True) -> bool:
        command = [self.arguments.irops.resolve(), *map(str, words)]
        return subprocess.run(command, cwd=self.folder, capture_output=True, check=check).returncode == 0

    def try_export(self, options: str) -> bool:
        return self.irops("export", *self.inputs, *options.split(), self.size, "--out=model.mps", check=False)

    def outcome_of(self, plan: str) -> Outcome:
        summary = json.loads((self.folder / plan / "summary.json").read_text(encoding="utf-8"))
        value = summary.get("schedule_objective", summary["cost"])
        return Outcome(value, summary["seconds"], summary["status"] == "optimal")

    def solve(self, solver: str) -> Outcome:
        limit, threads = self.arguments.time_limit / (10 if solver == TENTH else 1), self.arguments.threads
        if solver not in PEERS:
            method = [] if self.problem == "crew" else ["--method=staged"]
            self.irops("solve", *self.inputs, *method, f"--time-limit={limit}", f"--threads={threads}", "--out", solver)
            return self.outcome_of(solver)
        if self.export is None:
            return Outcome()
        answer = run_peer(solver, Job(self.folder / "model.mps", self.folder / f"{solver}.sol", limit, threads))
        if answer.objective is None:
            return Outcome()
        self.irops(
            "import", "solution", *self.inputs, f"{solver}.sol", *self.export.split(), self.size, "--out", solver
        )
        found = answer.improvements[-1][0] if answer.improvements else answer.seconds
        return Outcome(self.outcome_of(solver).value, found, answer.optimal)


def cell(outcome: Outcome) -> str:
    if outcome.value is None:
        return "no plan"
    return f"{outcome.value:,.0f}{'†' if outcome.optimal else ''} ({outcome.seconds:.0f} s)"


def draw(file: Path, results: dict[str, dict[str, Outcome]]) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 1.5 + 0.6 * len(results)), layout="constrained")
    axes = figure.add_subplot()
    for marker, solver in zip("osv^D<>", next(iter(results.values())), strict=False):
        points = [
            (value / ours, row)
            for row, outcomes in enumerate(results.values())
            if (value := outcomes[solver].value) and (ours := outcomes["irops"].value)
        ]
        axes.plot([point[0] for point in points], [point[1] for point in points], marker, label=solver, alpha=0.7)
    axes.set_yticks(range(len(results)), list(results), parse_math=False)
    axes.set(xscale="log", xlabel="value over that of irops (no mark: no plan)")
    figure.legend(loc="outside right upper")
    figure.savefig(file)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("cases", type=Path)
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--only", action="append", metavar="GLOB", help="the cases to run; may be repeated")
    parser.add_argument("--peers", nargs="*", choices=PEERS, default=installed_peers())
    parser.add_argument("--time-limit", type=float, default=300, metavar="SECONDS")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=1, help="solvers at a time")
    parser.add_argument("--max-nonzeros", type=float, default=3e6)
    parser.add_argument("--irops", type=Path, default=Path(__file__).resolve().parents[1] / "build" / "irops")
    arguments = parser.parse_args()
    names, solvers = find_cases(arguments.cases, arguments.only), ["irops", TENTH, *arguments.peers]
    if not names:
        parser.error(f"no case such as AIRLINE/crew/DAY in {arguments.cases} matches")
    lines = ["† Proved optimal; by a peer, for its export.\n", markdown_header(["Case", "Export", *solvers])]
    print(*lines, sep="\n", flush=True)
    results = {}
    with ThreadPoolExecutor(arguments.jobs) as pool:
        for name in names:
            case = Case(name, arguments)
            results[name] = dict(zip(solvers, pool.map(case.solve, solvers), strict=True))
            export = "too large" if case.export is None else f"`{case.export}`" if case.export else "default"
            lines.append(markdown_row([markdown_cell(name), export, *map(cell, results[name].values())]))
            print(lines[-1], flush=True)
            (arguments.out / "results.md").write_text("\n".join([*lines, ""]), encoding="utf-8")
    draw(arguments.out / "results.png", results)


if __name__ == "__main__":
    main()
