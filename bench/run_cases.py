#!/usr/bin/env python3
"""Solves a folder of cases, one at a time, and reports cost, bound, time and memory.

The folder holds AIRLINE/network, AIRLINE/crew/DAY and AIRLINE/integrated/DAY, and may hold a reference.csv with the
columns case, baseline_cost and grid_bound. The exit status is 1 if a solve fails, overruns its limit by more than
1 s and 5%, or gives a plan that the judge finds illegal or prices differently.

    bench/run_cases.py ../shared/cases --only 'southwest/crew/*' --time-limit 10 --out build/results
"""

import argparse
import csv
import importlib.util
import json
import os
import re
import shlex
import statistics
import subprocess
import sys
import time
from collections import defaultdict
from dataclasses import asdict, dataclass, fields
from fnmatch import fnmatch
from pathlib import Path

PROBLEMS = ("crew", "integrated")
PROGRESS_LINE = re.compile(r"^[* ] +([\d.]+)s +(-?[\d,]+) ", re.MULTILINE)
COST_TOLERANCE = 0.5  # Dollars.
OVERRUN_SECONDS = 1.0
OVERRUN_SHARE = 0.05


@dataclass
class Result:
    case: str
    status: str = ""
    seconds: float = 0
    peak_mb: float = 0
    cost: float | None = None
    baseline_cost: float | None = None
    cost_to_baseline: float | None = None
    schedule_objective: float | None = None
    objective_to_grid_bound: float | None = None
    lower_bound: float | None = None
    bound_on: str | None = None
    gap: float | None = None
    judged_cost: float | None = None
    fault: str = ""


# The Markdown table's columns: field, heading and number format.
COLUMNS = [
    ("case", "Case", ""),
    ("status", "Status", ""),
    ("seconds", "Seconds", ".1f"),
    ("peak_mb", "Peak MB", ",.0f"),
    ("cost", "Cost", ",.0f"),
    ("cost_to_baseline", "Cost / baseline", ".3f"),
    ("schedule_objective", "Schedule objective", ",.0f"),
    ("objective_to_grid_bound", "Objective / grid bound", ".3f"),
    ("lower_bound", "Lower bound", ",.0f"),
    ("gap", "Gap", ".1%"),
    ("fault", "Fault", ""),
]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("cases", type=Path, help="the folder of cases")
    parser.add_argument("--out", type=Path, required=True, help="gets results.csv, results.md, plans and logs")
    parser.add_argument("--only", action="append", metavar="GLOB", help="the cases to run; may be repeated")
    parser.add_argument("--irops", type=Path, default=Path(__file__).resolve().parents[1] / "build" / "irops")
    parser.add_argument("--time-limit", type=float, default=60, metavar="SECONDS")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--method")
    parser.add_argument("--options", type=shlex.split, default=[], help="more for irops solve: --options='--gap 0.01'")
    parser.add_argument("--judge", type=Path, metavar="SCRIPT", help="an independent checker, such as check_plan.py")
    parser.add_argument("--chart", action="store_true", help="draw cost against time in progress.png (matplotlib)")
    arguments = parser.parse_args()
    if not arguments.irops.is_file():
        parser.error(f"{arguments.irops} is missing; run ./dev build")
    if arguments.judge and not arguments.judge.is_file():
        parser.error(f"the judge {arguments.judge} is missing")
    if arguments.chart and not importlib.util.find_spec("matplotlib"):
        parser.error("--chart needs matplotlib; install python3-matplotlib")
    if not find_cases(arguments.cases, arguments.only):
        parser.error(f"no case such as AIRLINE/crew/DAY in {arguments.cases} matches")
    return arguments


def find_cases(folder: Path, patterns: list[str] | None) -> list[str]:
    days = (day for problem in PROBLEMS for day in folder.glob(f"*/{problem}/*") if day.is_dir())
    names = sorted(day.relative_to(folder).as_posix() for day in days)
    return [name for name in names if any(fnmatch(name, pattern) for pattern in patterns or ["*"])]


def read_reference(folder: Path) -> dict[str, dict[str, float]]:
    file = folder / "reference.csv"
    if not file.exists():
        return {}
    with file.open(newline="", encoding="utf-8-sig") as lines:
        return {
            row["case"]: {column: float(row[column]) for column in ("baseline_cost", "grid_bound") if row.get(column)}
            for row in csv.DictReader(lines)
        }


def ratio(value: float | None, reference: float | None) -> float | None:
    return value / reference if value is not None and reference is not None and reference > 0 else None


def log_file(out: Path, case: str) -> Path:
    return out / "logs" / f"{case}.log"


def run_measured(command: list[str], log: Path) -> tuple[int, float, float]:
    """Returns the exit status, the wall time in seconds, and the peak memory in MB."""
    log.parent.mkdir(parents=True, exist_ok=True)
    with log.open("w", encoding="utf-8") as output:
        started = time.monotonic()
        with subprocess.Popen(command, stdout=output, stderr=output) as process:
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
    return process.returncode, round(time.monotonic() - started, 2), round(usage.ru_maxrss * 1024 / 1e6)


def judge(result: Result, script: Path, inputs: list[str]) -> str:
    """Records the judge's cost, and returns what it objects to."""
    run = subprocess.run([sys.executable, str(script), *inputs], capture_output=True, text=True, check=False)
    try:
        verdict = json.loads(run.stdout)
    except json.JSONDecodeError:
        return f"the judge failed: {run.stderr.strip()}"
    result.judged_cost = verdict["cost"]
    if not verdict["legal"]:
        return f"illegal: {verdict['violations'][0]}"
    for name, ours in (("cost", result.cost), ("schedule_objective", result.schedule_objective)):
        if name in verdict and (ours is None or abs(verdict[name] - ours) > COST_TOLERANCE):
            return f"the judge's {name} is {verdict[name]:,.2f}"
    return ""


def run_case(case: str, arguments: argparse.Namespace, reference: dict[str, float]) -> Result:
    airline, problem, _ = case.split("/")
    plan, log = arguments.out / "plans" / case, log_file(arguments.out, case)
    inputs = [problem, str((arguments.cases / airline / "network").resolve()), str((arguments.cases / case).resolve())]
    command = [str(arguments.irops.resolve()), "solve", *inputs, f"--out={plan}", *arguments.options]
    for option in ("time_limit", "threads", "seed", "method"):
        if (value := getattr(arguments, option)) is not None:
            command.append(f"--{option.replace('_', '-')}={value}")

    status, seconds, peak_mb = run_measured(command, log)
    result = Result(case, seconds=seconds, peak_mb=peak_mb, baseline_cost=reference.get("baseline_cost"))
    if status != 0:
        result.status, result.fault = "failed", f"exit status {status}, see {log}"
        return result
    summary = json.loads((plan / "summary.json").read_text(encoding="utf-8"))
    for name in ("status", "cost", "schedule_objective", "lower_bound", "bound_on", "gap"):
        setattr(result, name, summary.get(name))
    result.cost_to_baseline = ratio(result.cost, result.baseline_cost)
    result.objective_to_grid_bound = ratio(result.schedule_objective, reference.get("grid_bound"))
    if arguments.judge:
        result.fault = judge(result, arguments.judge, [*inputs, str(plan.resolve())])
    if seconds > arguments.time_limit + max(OVERRUN_SECONDS, OVERRUN_SHARE * arguments.time_limit):
        result.fault = result.fault or "over the time limit"
    return result


def markdown_cell(value: object, number_format: str = "") -> str:
    if isinstance(value, str):
        return re.sub(r"([\\|<`*\[])", r"\\\1", " ".join(value.split()))
    return "" if value is None else format(value, number_format)


def markdown_row(cells: list[str]) -> str:
    return f"| {' | '.join(cells)} |"


def markdown_header(headings: list[str]) -> str:
    return markdown_row(headings) + "\n" + markdown_row(["---"] * len(headings))


def case_row(result: Result) -> str:
    return markdown_row([markdown_cell(getattr(result, name), number_format) for name, _, number_format in COLUMNS])


def geometric_mean(ratios: list[float | None]) -> float | None:
    """Nothing where there is no ratio, or where one is not positive: leaving that out would bias the mean."""
    known = [value for value in ratios if value is not None]
    return statistics.geometric_mean(known) if known and min(known) > 0 else None


def means_table(results: list[Result]) -> str:
    groups = defaultdict(list)
    for result in results:
        airline, problem, _ = result.case.split("/")
        groups[False, airline, problem].append(result)
        groups[True, "all", problem].append(result)
    headings = ["Airline", "Problem", "Cases", "Faults", "Above baseline", "Cost / baseline", "Objective / grid bound"]
    lines = ["Geometric means:\n", markdown_header(headings)]
    for (_, airline, problem), group in sorted(groups.items()):
        cells = [
            markdown_cell(airline),
            problem,
            str(len(group)),
            str(sum(bool(result.fault) for result in group)),
            str(sum((result.cost_to_baseline or 0) > 1 for result in group)),
            markdown_cell(geometric_mean([result.cost_to_baseline for result in group]), ".3f"),
            markdown_cell(geometric_mean([result.objective_to_grid_bound for result in group]), ".3f"),
        ]
        lines.append(markdown_row(cells))
    return "\n".join(lines)


def spreadsheet_cell(value: object) -> object:
    """A spreadsheet would run text that starts like a formula."""
    return f"'{value}" if isinstance(value, str) and value.startswith(tuple("=+-@\t\r")) else value


def write_tables(out: Path, header: str, results: list[Result]) -> None:
    with (out / "results.csv").open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(field.name for field in fields(Result))
        writer.writerows(map(spreadsheet_cell, asdict(result).values()) for result in results)
    lines = [header, *map(case_row, results), "", means_table(results), ""]
    (out / "results.md").write_text("\n".join(lines), encoding="utf-8")


def read_progress(log: Path) -> list[tuple[float, float]]:
    found = PROGRESS_LINE.findall(log.read_text(encoding="utf-8", errors="replace"))
    return [(float(seconds), float(cost.replace(",", ""))) for seconds, cost in found]


def draw_chart(out: Path, results: list[Result]) -> None:
    from matplotlib.figure import Figure

    solved = [(result, result.cost) for result in results if result.cost is not None]
    columns = max(1, min(4, len(solved)))
    rows = max(1, -(-len(solved) // columns))
    figure = Figure(figsize=(4 * columns, 3 * rows), layout="constrained")
    for position, (result, cost) in enumerate(solved, start=1):
        axes = figure.add_subplot(rows, columns, position)
        points = [*read_progress(log_file(out, result.case)), (result.seconds, cost)]
        axes.step([point[0] for point in points], [point[1] for point in points], where="post", label="best plan")
        if result.baseline_cost is not None:
            axes.axhline(result.baseline_cost, color="grey", linestyle="--", label="baseline")
        if cost > 0:  # The first plans cost many times the last, and would flatten the part that matters.
            axes.set_ylim(0.9 * min(cost, result.baseline_cost or cost), 1.5 * max(cost, result.baseline_cost or cost))
        axes.set_title(result.case, parse_math=False)
        axes.set(xlabel="seconds", ylabel="cost ($)", xlim=(0, None))
        axes.yaxis.set_major_formatter("{x:,.0f}")
        axes.legend()
    figure.savefig(out / "progress.png")


def main() -> int:
    arguments = parse_arguments()
    reference = read_reference(arguments.cases)
    header = markdown_header([heading for _, heading, _ in COLUMNS])
    print(header, flush=True)
    results = []
    for case in find_cases(arguments.cases, arguments.only):
        results.append(run_case(case, arguments, reference.get(case, {})))
        print(case_row(results[-1]), flush=True)
        write_tables(arguments.out, header, results)  # After every case, so that an interrupted run keeps its results.
    print(f"\n{means_table(results)}")
    if arguments.chart:
        draw_chart(arguments.out, results)
    return 1 if any(result.fault for result in results) else 0


if __name__ == "__main__":
    sys.exit(main())
