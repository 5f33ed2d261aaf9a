#!/usr/bin/env python3
"""Checks the layering: includes point one way, with no cycle among folders or subfolders, only lp includes CLP, and
only cli prints or exits."""

import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from pathlib import Path, PurePosixPath

SOLVER = {"instances", "rulebook", "parallel", "lp", "branching", "pricing", "learning"}
MAY_USE: dict[str, set[str]] = {
    "instances": set(),
    "rulebook": {"instances"},
    "parallel": set(),
    "lp": {"parallel"},
    "branching": {"parallel", "lp"},
    "pricing": {"instances", "rulebook", "parallel", "branching"},
    "learning": {"instances", "rulebook"},
    "recovery": SOLVER,
    "studies": SOLVER | {"recovery"},
    "report": SOLVER | {"recovery", "studies"},
    "cli": SOLVER | {"recovery", "studies", "report"},
    "python": SOLVER | {"recovery", "studies", "report"},
}
# Each of these subfolders may use only those before it.
IN_ORDER = [
    "recovery/routing",
    "recovery/plan",
    "recovery/models",
    "recovery/local_search",
    "recovery/steps",
    "recovery/methods",
]
# The tree learner is a general library, which knows nothing of the solver.
MAY_NOT_USE = {"learning/trees": ["rulebook", "learning/prediction", "learning/rulesets"]}
NOT_LAYERS = re.compile(r"tests|bench|examples|build.*|\..*")

OWN_INCLUDE = re.compile(r'#\s*include\s*"([^"]+)"')
CLP_INCLUDE = re.compile(r'#\s*include\s*[<"](coin(-or)?/|Clp|Coin|Osi)')
COMMENT_OR_STRING = re.compile(r'//.*|"(\\.|[^"\\])*"')
PRINT_OR_EXIT = re.compile(
    r"\b(std::c(out|err|log)|stdout|stderr|fmt::print(ln)?)\b"
    r"|(?<![\w.>])(printf|puts|putchar|perror|exit|_exit|_Exit|quick_exit|abort|terminate)\s*\("
)


def barred_subfolders(path: PurePosixPath) -> list[str]:
    barred = {folder: IN_ORDER[place + 1 :] for place, folder in enumerate(IN_ORDER)} | MAY_NOT_USE
    return [other for folder, others in barred.items() if path.is_relative_to(folder) for other in others]


def faults_in_line(path: PurePosixPath, line: str) -> Iterator[str]:
    layer = path.parts[0]
    if CLP_INCLUDE.match(line):
        if layer != "lp":
            yield "only lp may include CLP"
    elif include := OWN_INCLUDE.match(line):
        used = include[1].split("/")[0]
        if used not in MAY_USE or ".." in include[1]:
            yield f'name "{include[1]}" by its path from the top folder'
        elif used != layer and used not in MAY_USE[layer]:
            yield f"{layer} may not use {used}"
        for folder in barred_subfolders(path):
            if PurePosixPath(include[1]).is_relative_to(folder):
                yield f"{path.parent} may not use {folder}"
    elif layer != "cli" and (call := PRINT_OR_EXIT.search(COMMENT_OR_STRING.sub("", line))):
        yield f"only cli may print or exit, found {call[0].rstrip('( ')}"


def cycle_among(uses: dict[str, dict[str, str]]) -> Iterator[str]:
    """`uses` maps each folder to those that it includes from, each with one place where it does."""
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as error:
        steps = [f"{uses[user][used]} uses {used}" for used, user in pairwise(error.args[1])]
        yield "an include cycle: " + "; ".join(steps)


def faults(root: Path) -> Iterator[str]:
    uses: dict[str, dict[str, str]] = defaultdict(dict)
    tops = [top for top in sorted(root.iterdir()) if top.is_dir() and not NOT_LAYERS.fullmatch(top.name)]
    for file in (file for top in tops for file in sorted(top.rglob("*.[ch]pp"))):
        path = PurePosixPath(file.relative_to(root))
        if path.parts[0] not in MAY_USE:
            yield f"{file}: {path.parts[0]} is no known layer; add it to MAY_USE in {Path(__file__).name}"
            continue
        for number, line in enumerate(file.read_text(encoding="utf-8").splitlines(), start=1):
            for fault in faults_in_line(path, line.strip()):
                yield f"{file}:{number}: {fault}"
            if (include := OWN_INCLUDE.match(line.strip())) and PurePosixPath(include[1]).parent != path.parent:
                uses[str(path.parent)][str(PurePosixPath(include[1]).parent)] = f"{path}:{number}"
    yield from cycle_among(uses)


def main() -> int:
    found = list(faults(Path(sys.argv[1] if len(sys.argv) > 1 else ".")))
    for fault in found:
        print(fault, file=sys.stderr)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
