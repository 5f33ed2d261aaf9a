#!/usr/bin/env python3
"""Times `irops import bts` on 600,000 rows in the layout of today's monthly download, in each packing.

The rows are those of a real on-time file in the 2008 layout, repeated on later dates and padded to 110 columns.
"""

import argparse
import bz2
import csv
import gzip
import io
import itertools
import lzma
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path

ROWS = 600_000
TARGET_SECONDS = 5
COLUMNS = 110
RENAMED = {
    "UniqueCarrier": "Reporting_Airline",
    "TailNum": "Tail_Number",
    "FlightNum": "Flight_Number_Reporting_Airline",
}
# A monthly row has about 450 bytes: names of places, and the blank columns of up to five diversions.
PLACES = ',1039707,30397,"Atlanta, GA","GA","13","Georgia",34,"0700-0759",0.00,1.00' * 3
PACKINGS = ("csv", "zip", "gz", "xz", "bz2")


def monthly_lines(source: Path) -> Iterator[str]:
    """The header, then rows without end. Each pass through the source is eight weeks later."""
    for repeat in itertools.count():
        with lzma.open(source, "rt", newline="") if source.suffix == ".xz" else source.open(newline="") as file:
            rows = csv.reader(file)
            header = ["FlightDate", *(RENAMED.get(name, name) for name in next(rows)[3:])]
            if repeat == 0:
                yield ",".join(header + [f"Other{index}" for index in range(COLUMNS - len(header))]) + "\n"
            padding = PLACES + ',""' * (COLUMNS - len(header) - len(next(csv.reader([PLACES]))) + 1)
            for row in rows:
                day = date(int(row[0]), int(row[1]), int(row[2])) + timedelta(weeks=8 * repeat)
                yield f"{day},{','.join(row[3:]).replace(',NA,', ',,')}{padding}\n"


def pack(text: bytes, packing: str) -> bytes:
    if packing == "zip":
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            archive.writestr("month.csv", text)
        return packed.getvalue()
    if packing == "xz":
        return lzma.compress(text, preset=0)
    if packing == "bz2":
        return bz2.compress(text)
    return gzip.compress(text, compresslevel=1) if packing == "gz" else text


def make_files(source: Path, folder: Path, packings: list[str]) -> None:
    missing = [packing for packing in packings if not (folder / f"month.{packing}").exists()]
    if missing:
        text = "".join(itertools.islice(monthly_lines(source), ROWS + 1)).encode()
        for packing in missing:
            (folder / f"month.{packing}").write_bytes(pack(text, packing))


def seconds_of(command: list[str | Path]) -> float:
    started = time.monotonic()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return time.monotonic() - started


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path, help="an on-time file in the 2008 layout, plain or .xz")
    parser.add_argument("--irops", type=Path, default=Path("build/irops"))
    parser.add_argument("--work", type=Path, default=Path("build/import-speed"), help="keeps the files between runs")
    parser.add_argument("--packings", nargs="+", choices=PACKINGS, default=list(PACKINGS))
    parser.add_argument("--carrier", default="WN")
    parser.add_argument("--date", default="2008-01-18")
    arguments = parser.parse_args()
    arguments.work.mkdir(parents=True, exist_ok=True)
    make_files(arguments.source, arguments.work, arguments.packings)

    print(f"packing      MB  network s  history s   (target: {TARGET_SECONDS} s)")
    slowest = 0.0
    for packing in arguments.packings:
        file = arguments.work / f"month.{packing}"
        command = [arguments.irops, "import", "bts", file, "--carrier", arguments.carrier]
        with tempfile.TemporaryDirectory() as out:
            network = seconds_of([*command, "--date", arguments.date, "--out", f"{out}/network"])
            history = seconds_of([*command, "--network", f"{out}/network", "--out", out])
        print(f"{packing:<7} {file.stat().st_size / 1e6:7.0f} {network:10.2f} {history:10.2f}")
        slowest = max(slowest, network, history)
    return 0 if slowest < TARGET_SECONDS else 1


if __name__ == "__main__":
    sys.exit(main())
