#!/usr/bin/env python3
"""Runs clang-tidy on the translation units of a bundled build (cmake/Bundles.cmake) that hold the given sources.

A unit that passed is not run again until it changes.
"""

import argparse
import hashlib
import json
import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
CONFIG = ROOT / ".clang-tidy"


def project_files(unit: Path) -> set[Path]:
    """The unit and all of the project's files that it includes, directly or not."""
    found = {unit.resolve()}
    pending = [unit]
    while pending:
        file = pending.pop()
        for name in re.findall(r'#include "(.*?)"', file.read_text(encoding="utf-8")):
            for folder in (file.parent, ROOT, ROOT / "tests", ROOT / "bench"):
                if (included := (folder / name).resolve()).is_file() and included not in found:
                    found.add(included)
                    pending.append(included)
    return found


@dataclass
class Unit:
    path: Path
    compile_command: str
    files: set[Path]

    def fingerprint(self) -> str:
        """Changes with anything that could change the findings, short of the system's headers."""
        version = subprocess.run(["clang-tidy", "--version"], capture_output=True, check=True).stdout
        texts = [file.read_bytes() for file in (CONFIG, *sorted(self.files))]
        return hashlib.sha256(b"\0".join([version, self.compile_command.encode(), *texts])).hexdigest()


def read_units(build: Path) -> list[Unit]:
    entries = json.loads((build / "compile_commands.json").read_text(encoding="utf-8"))
    return [Unit(Path(entry["file"]), entry["command"], project_files(Path(entry["file"]))) for entry in entries]


def is_tidy(build: Path, unit: Unit) -> bool:
    passed_before = build / "tidy" / unit.fingerprint()
    if passed_before.exists():
        return True
    started = time.monotonic()
    # Warnings are left to the compiler, whose options these are.
    command = ["clang-tidy", "--quiet", f"-p={build}", f"--config-file={CONFIG}", "--extra-arg=-w", str(unit.path)]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    findings = result.stdout + result.stderr if result.returncode else ""
    name = unit.path.resolve().relative_to(ROOT)
    print(f"{findings}clang-tidy {name}: {time.monotonic() - started:.0f} s", flush=True)
    if result.returncode == 0:
        passed_before.parent.mkdir(exist_ok=True)
        passed_before.touch()
    return result.returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("sources", type=Path, nargs="+")
    arguments = parser.parse_args()

    wanted = {source.resolve() for source in arguments.sources}
    units = [unit for unit in read_units(arguments.build) if unit.files & wanted]
    unbuilt = wanted.difference(*(unit.files for unit in units))
    for source in sorted(unbuilt):
        print(f"{source}: in no CMake target, so neither built nor linted", file=sys.stderr)

    largest_first = sorted(units, key=lambda unit: -sum(source.stat().st_size for source in unit.files))
    with ThreadPoolExecutor(arguments.jobs) as pool:
        passed = list(pool.map(lambda unit: is_tidy(arguments.build, unit), largest_first))
    return 0 if all(passed) and not unbuilt else 1


if __name__ == "__main__":
    sys.exit(main())
