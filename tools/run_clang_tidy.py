#!/usr/bin/env python3
"""Runs clang-tidy on the translation units of a bundled build (cmake/Bundles.cmake) that hold the given sources."""

import argparse
import json
import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def sources_by_unit(build: Path) -> dict[Path, set[Path]]:
    commands = json.loads((build / "compile_commands.json").read_text(encoding="utf-8"))
    units = {}
    for unit in (Path(command["file"]) for command in commands):
        bundled = re.findall(r'#include "(.*\.cpp)"', unit.read_text(encoding="utf-8"))
        units[unit] = {(unit.parent / name).resolve() for name in bundled} or {unit.resolve()}
    return units


def is_tidy(build: Path, unit: Path) -> bool:
    started = time.monotonic()
    # The compile commands are GCC's, with warning options that Clang may not know.
    command = ["clang-tidy", "--quiet", f"-p={build}", f"--config-file={ROOT / '.clang-tidy'}", "--extra-arg=-w"]
    result = subprocess.run([*command, str(unit)], capture_output=True, text=True, check=False)
    findings = result.stdout + result.stderr if result.returncode else ""
    print(f"{findings}clang-tidy {unit.resolve().relative_to(ROOT)}: {time.monotonic() - started:.0f} s", flush=True)
    return result.returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("sources", type=Path, nargs="+")
    arguments = parser.parse_args()

    wanted = {source.resolve() for source in arguments.sources}
    units = {unit: held for unit, held in sources_by_unit(arguments.build).items() if held & wanted}
    unbuilt = wanted.difference(*units.values())
    for source in sorted(unbuilt):
        print(f"{source}: in no CMake target, so neither built nor linted", file=sys.stderr)

    largest_first = sorted(units, key=lambda unit: -sum(source.stat().st_size for source in units[unit]))
    with ThreadPoolExecutor(arguments.jobs) as pool:
        passed = list(pool.map(lambda unit: is_tidy(arguments.build, unit), largest_first))
    return 0 if all(passed) and not unbuilt else 1


if __name__ == "__main__":
    sys.exit(main())
