#!/usr/bin/env python3
"""Times irops and the installed MIP solvers on a folder of set-partitioning files, each on one thread.

    bench/partition.py ../shared/data/spp --time-limit 300

The folder holds NAME.txt or NAME.txt.xz, and may hold an optima.csv with the columns instance and optimum, or name
and value. A run that proves nothing counts as the limit. The exit status is 1 if irops does not prove every
published optimum.
"""

import argparse
import csv
import json
import lzma
import statistics
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from fnmatch import fnmatch
from pathlib import Path

from peer_solver import PEERS, Answer, Job, installed_peers, run_peer
from run_cases import markdown_cell, markdown_header, markdown_row


def shifted_geometric_mean(values: list[float], shift: float) -> float:
    return statistics.geometric_mean(value + shift for value in values) - shift


def partition_files(folder: Path) -> list[Path]:
    return sorted([*folder.glob("*.txt"), *folder.glob("*.txt.xz")])


def as_mps(text: str, cover: bool) -> str:
    numbers = iter(text.split())
    rows, columns = range(1, int(next(numbers)) + 1), range(1, int(next(numbers)) + 1)
    lines = ["NAME partition FREE", "ROWS", " N cost", *(f" {'G' if cover else 'E'} r{row}" for row in rows), "COLUMNS"]
    lines.append(" MARKER 'MARKER' 'INTORG'")
    for column in columns:
        lines.append(f" c{column} cost {next(numbers)}")
        lines += [f" c{column} r{next(numbers)} 1" for _ in range(int(next(numbers)))]
    lines += [" MARKER 'MARKER' 'INTEND'", "RHS", *(f" RHS r{row} 1" for row in rows), "BOUNDS"]
    return "\n".join([*lines, *(f" UP BOUND c{column} 1" for column in columns), "ENDATA", ""])


def solve_with_all(file: Path, arguments: argparse.Namespace) -> dict[str, Answer]:
    text = (lzma.decompress(file.read_bytes()) if file.suffix == ".xz" else file.read_bytes()).decode()
    with tempfile.TemporaryDirectory() as scratch:
        plain, model = Path(scratch) / "instance.txt", Path(scratch) / "instance.mps"
        plain.write_text(text, encoding="utf-8")
        model.write_text(as_mps(text, arguments.cover), encoding="utf-8")
        command = [arguments.irops.resolve(), "partition", plain, "--json", f"--time-limit={arguments.time_limit}"]
        command += ["--cover"] if arguments.cover else []
        ours = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
        answers = {"irops": Answer(ours["status"] == "optimal", ours["cost"], ours["lower_bound"], ours["seconds"])}
        job = Job(model, Path(scratch) / "instance.sol", arguments.time_limit)
        return answers | {peer: run_peer(peer, job) for peer in arguments.peers}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", nargs="+", default=["*"], metavar="GLOB", help="of the names")
    parser.add_argument("--cover", action="store_true", help="a row may be covered more than once")
    parser.add_argument("--time-limit", type=float, default=300, metavar="SECONDS")
    parser.add_argument("--peers", nargs="*", choices=PEERS, default=installed_peers())
    parser.add_argument("--jobs", type=int, default=1, help="instances at a time")
    parser.add_argument("--irops", type=Path, default=Path(__file__).resolve().parents[1] / "build" / "irops")
    arguments = parser.parse_args()
    files, table = partition_files(arguments.folder), arguments.folder / "optima.csv"
    files = [file for file in files if any(fnmatch(file.name.split(".")[0], glob) for glob in arguments.only)]
    if not files:
        parser.error(f"{arguments.folder} holds no NAME.txt or NAME.txt.xz that matches")
    published = csv.DictReader(table.read_text(encoding="utf-8").splitlines()) if table.exists() else []
    optima = {row.get("instance") or row["name"]: float(row.get("optimum") or row["value"]) for row in published}
    times: dict[str, list[float]] = {solver: [] for solver in ("irops", *arguments.peers)}
    proved = dict.fromkeys(times, 0)
    print(markdown_header(["Instance", *times]))
    with ThreadPoolExecutor(arguments.jobs) as pool:
        for file, answers in zip(files, pool.map(lambda each: solve_with_all(each, arguments), files), strict=True):
            name = file.name.split(".")[0]
            cells = [markdown_cell(name)]
            for solver, answer in answers.items():
                cost = answer.objective or 0
                right = answer.optimal and abs(cost - optima.get(name, cost)) < 0.5
                proved[solver] += right
                times[solver].append(answer.seconds if right else arguments.time_limit)
                unproved = "no solution" if answer.objective is None else f"unproved at {cost:g}"
                cells.append(f"{answer.seconds:.2f}" if right else "WRONG" if answer.optimal else unproved)
            print(markdown_row(cells), flush=True)
    print(markdown_row(["Proved", *map(str, proved.values())]))
    print(markdown_row(["Total", *(f"{sum(t):.1f}" for t in times.values())]))
    print(markdown_row(["Shifted geometric mean", *(f"{shifted_geometric_mean(t, 1):.3f}" for t in times.values())]))
    return 0 if proved["irops"] == len(files) else 1


if __name__ == "__main__":
    sys.exit(main())
