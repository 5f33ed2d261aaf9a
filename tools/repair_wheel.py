#!/usr/bin/env python3
"""Makes a wheel self-contained: auditwheel copies in the libraries that it links, and this adds their licences.

    tools/repair_wheel.py build/irops-*.whl --out build/dist

It needs Debian or Ubuntu, and a Python with the packages of tools/wheel_requirements.txt.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

COMMON_LICENCES = Path("/usr/share/common-licenses")


def run_module(*words: object) -> None:
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"  # auditwheel looks for patchelf there.
    run = subprocess.run(
        [sys.executable, "-m", *map(str, words)], env={**os.environ, "PATH": path}, capture_output=True, text=True
    )
    if run.returncode != 0:
        sys.exit(run.stdout + run.stderr)


def package_of(library: Path) -> str:
    """Where /lib is a link to /usr/lib, dpkg knows a file by only one of its names."""
    real = str(library.resolve())
    for name in (real, real.removeprefix("/usr")):
        found = subprocess.run(["dpkg-query", "--search", name], capture_output=True, text=True)
        if found.returncode == 0:
            return found.stdout.split(":")[0]
    sys.exit(f"{library} is in none of the system's packages, so its licence is not known.")


def add_licences(unpacked: Path, originals: Path) -> None:
    """`originals` holds the wheel as it was built, whose module still links the system's libraries."""
    binaries = [*originals.glob("irops/*.so"), *originals.glob("*.data/scripts/*")]
    linked = dict(
        re.findall(
            r"(\S+)\.so\S* => (/\S+)", subprocess.check_output(["ldd", *binaries], text=True, stderr=subprocess.DEVNULL)
        )
    )
    # auditwheel puts a hash after each name.
    packages = {package_of(Path(linked[each.name.rsplit("-", 1)[0]])) for each in unpacked.glob("*.libs/*")}
    folder = next(unpacked.glob("*.dist-info")) / "licenses" / "bundled"
    folder.mkdir()
    for package in packages:
        notice = Path("/usr/share/doc", package, "copyright")
        shutil.copyfile(notice, folder / f"{package}.txt")
        for name in re.findall(r"common-licenses/([\w.-]*\w)", notice.read_text(encoding="utf-8", errors="replace")):
            if (COMMON_LICENCES / name).is_file():
                shutil.copyfile(COMMON_LICENCES / name, folder / name)
    (folder / "VERSIONS").write_bytes(subprocess.check_output(["dpkg-query", "--show", *sorted(packages)]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("wheel", type=Path)
    parser.add_argument("--out", type=Path, required=True)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        run_module("auditwheel", "repair", "--zip-compression-level", 0, "--wheel-dir", scratch, arguments.wheel)
        run_module("wheel", "unpack", "--dest", Path(scratch, "unpacked"), next(Path(scratch).glob("*.whl")))
        unpacked = next(Path(scratch, "unpacked").iterdir())
        shutil.unpack_archive(arguments.wheel, Path(scratch, "originals"), "zip")
        add_licences(unpacked, Path(scratch, "originals"))
        arguments.out.mkdir(parents=True, exist_ok=True)
        run_module("wheel", "pack", "--dest-dir", arguments.out, unpacked)


if __name__ == "__main__":
    main()
