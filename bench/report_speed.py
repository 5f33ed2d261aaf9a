#!/usr/bin/env python3
"""Times how long a report takes to open in headless Chromium: from the start of loading until it is laid out.

For example: bench/report_speed.py build/demo/report.html
"""

import argparse
import re
import subprocess
import sys
import tempfile
from pathlib import Path

TARGET_SECONDS = 2
# Asking for the height makes the browser lay the page out first.
STOPWATCH = "<script>document.body.offsetHeight; document.title = `took ${performance.now()}`;</script></body>"


def seconds_to_open(report: Path, chromium: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        page = Path(folder) / "timed.html"
        page.write_text(report.read_text(encoding="utf-8").replace("</body>", STOPWATCH), encoding="utf-8")
        options = ["--headless", "--no-sandbox", "--window-size=1440,900", f"--user-data-dir={folder}/profile"]
        options += ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
        dom = subprocess.run([chromium, *options, "--dump-dom", page.as_uri()], capture_output=True, check=True).stdout
    return float(re.findall(rb"<title>took ([\d.]+)", dom)[0]) / 1000


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("report", type=Path)
    parser.add_argument("--chromium", default="chromium")
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()
    slowest = max(seconds_to_open(arguments.report, arguments.chromium) for _ in range(arguments.runs))
    print(f"{slowest:.2f} s at the slowest (target: {TARGET_SECONDS} s)")
    return 0 if slowest <= TARGET_SECONDS else 1


if __name__ == "__main__":
    sys.exit(main())
