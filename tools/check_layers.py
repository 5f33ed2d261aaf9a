#!/usr/bin/env python3
"""Checks the layering of src/: includes point one way, only lp includes CLP, and only cli prints or exits."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

SOLVER = {"instances", "lp", "branching", "pricing", "learning"}
MAY_USE: dict[str, set[str]] = {
    "instances": set(),
    "lp": set(),
    "branching": {"lp"},
    "pricing": {"instances"},
    "learning": {"instances"},
    "recovery": SOLVER,
    "report": SOLVER | {"recovery"},
    "cli": SOLVER | {"recovery", "report"},
    "python": SOLVER | {"recovery", "report"},
}

OWN_INCLUDE = re.compile(r'#\s*include\s*"([^"]+)"')
CLP_INCLUDE = re.compile(r'#\s*include\s*[<"](coin(-or)?/|Clp|Coin|Osi)')
COMMENT_OR_STRING = re.compile(r'//.*|"(\\.|[^"\\])*"')
PRINT_OR_EXIT = re.compile(
    r"\b(std::c(out|err|log)|stdout|stderr|fmt::print(ln)?)\b"
    r"|(?<![\w.>])(printf|puts|putchar|perror|exit|_exit|_Exit|quick_exit|abort|terminate)\s*\("
)


def faults_in_line(layer: str, line: str) -> Iterator[str]:
    if CLP_INCLUDE.match(line):
        if layer != "lp":
            yield "only lp may include CLP"
    elif include := OWN_INCLUDE.match(line):
        used = include[1].split("/")[0]
        if used not in MAY_USE or ".." in include[1]:
            yield f'name "{include[1]}" by its path from src/'
        elif used != layer and used not in MAY_USE[layer]:
            yield f"{layer} may not use {used}"
    elif layer != "cli" and (call := PRINT_OR_EXIT.search(COMMENT_OR_STRING.sub("", line))):
        yield f"only cli may print or exit, found {call[0].rstrip('( ')}"


def faults(source: Path) -> Iterator[str]:
    for path in sorted(source.rglob("*.[ch]pp")):
        layer = path.relative_to(source).parts[0]
        if layer not in MAY_USE:
            yield f"{path}: {layer} is no known layer; add it to MAY_USE in {Path(__file__).name}"
            continue
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), start=1):
            for fault in faults_in_line(layer, line.strip()):
                yield f"{path}:{number}: {fault}"


def main() -> int:
    found = list(faults(Path(sys.argv[1] if len(sys.argv) > 1 else "src")))
    for fault in found:
        print(fault, file=sys.stderr)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
