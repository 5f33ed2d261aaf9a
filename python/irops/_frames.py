"""Frames to and from the CSV files of docs/formats.md, so that one reader checks all input, from Python or not."""

import re
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

import pandas as pd

from irops._core import InputError

TIMES = {
    "departure",
    "arrival",
    "earliest_departure",
    "available_from",
    "due_by",
    "from",
    "to",
    "due",
    "departed",
    "arrived",
    "as_of",
    "long_rest_ended",
}
WHOLE_NUMBERS = {"turn_minutes", "seats", "max_duty_minutes", "passengers", "minutes", "departures", "arrivals"}
WHOLE_NUMBERS |= {"briefing_minutes", "max_duty_legs", "max_block_minutes", "min_rest_minutes"}
WHOLE_NUMBERS |= {"duty_minutes_7_days", "duty_minutes_28_days", "block_minutes_28_days", "block_minutes_365_days"}
WHOLE_NUMBERS |= {"range_minutes", "transit_minutes", "business_seats", "first_seats", "flying_minutes", "aircraft"}
WHOLE_NUMBERS |= {"max_late_minutes", "over_minutes"}
NUMBERS = {"latitude", "longitude", "hourly_cost", "crew_cost_per_minute"}
NUMBERS |= {"fare", "delay_cost_per_hour", "stranded_cost", "abandoned_cost", "cost"}
# The files put an apostrophe before a name that a spreadsheet would run, or that would read as one so escaped.
FORMULA = re.compile(r"'*[=+\-@]")


def unescaped(name: str) -> str:
    return name[1:] if name.startswith("'") and FORMULA.match(name) else name


def read_frame(file: Path) -> pd.DataFrame:
    frame = pd.read_csv(file, dtype=str, keep_default_na=False)
    for name, column in frame.items():
        if name in TIMES and (file.stem not in ("actions", "daily_capacities") or name == "due"):
            frame[name] = pd.to_datetime(column.mask(column == ""), format="%Y-%m-%dT%H:%MZ", utc=True)
        elif name in WHOLE_NUMBERS | NUMBERS:
            frame[name] = pd.to_numeric(column.mask(column == "")).astype("Int64" if name in WHOLE_NUMBERS else float)
        elif name in ("maintenance", "surface"):
            frame[name] = column == "yes"
        elif name in ("flights", "flown", "deadheads", "cabins") and file.stem != "downgrades":
            frame[name] = pd.Series([[unescaped(word) for word in cell.split()] for cell in column], dtype=object)
        else:
            frame[name] = column.map(unescaped)
    return frame


def read_frames(folder: Path) -> dict[str, pd.DataFrame]:
    return {file.stem: read_frame(file) for file in sorted(folder.glob("*.csv"))}


def cell_text(value: object) -> str:
    if isinstance(value, str):
        return "'" + value if unescaped(value) != value else value
    if pd.api.types.is_list_like(value):
        return " ".join(map(cell_text, pd.Series(value)))
    if pd.isna(value):
        return ""
    if isinstance(value, datetime):
        return value.isoformat(timespec="seconds")
    return str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """An error about a file in it names just that file."""
    with tempfile.TemporaryDirectory() as folder:
        try:
            yield Path(folder)
        except InputError as error:
            raise InputError(str(error).replace(f"{folder}/", "")) from None


def write_frames(folder: Path, frames: Mapping[str, pd.DataFrame], names: tuple[str, ...]) -> None:
    for name, frame in frames.items():
        if name not in names:
            raise InputError(f'"{name}" is no table here; choose from {", ".join(names)}')
        rows = [[cell_text(value) for value in row] for row in frame.itertuples(index=False)]
        pd.DataFrame(rows, columns=frame.columns).to_csv(folder / f"{name}.csv", index=False)
