"""Networks, disruptions and plans: the three folders of docs/formats.md. None of them changes once it is made."""

import json
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from os import PathLike
from typing import Any, Literal, TypeVar

import pandas as pd

from irops import _core
from irops._frames import read_frames, scratch_folder, write_frames

Choice = TypeVar("Choice")
Folder = str | PathLike[str]
Problem = Literal["crew", "integrated"]
Rule = float | bool | list[str]
Tables = Mapping[str, pd.DataFrame]

NETWORK_TABLES: tuple[str, ...] = ("airports", "flights", "aircraft", "crews", "positions", "itineraries", "alternates")
NETWORK_TABLES += ("maintenance", "restrictions", "through_flights", "end_positions", "block_times", "daily_capacities")
NETWORK_TABLES += ("slots", "window", "delay_steps", "downgrades")
DISRUPTION_TABLES = (
    "delays",
    "cancellations",
    "capacities",
    "aircraft_outages",
    "crew_absences",
    "movements",
    "rotations",
)
PLAN_TABLES = ("flights", "duties", "passengers")
HORIZONS = range(1, 15)
FLIGHT_COUNTS = range(20, 50_001)


def position_of(name: str, value: Choice, choices: tuple[Choice, ...]) -> int:
    if value not in choices:
        raise ValueError(f"{name} {value!r} is unknown; choose from {', '.join(map(repr, choices))}")
    return choices.index(value)


def rule_text(value: Rule) -> str:
    return json.dumps(value, ensure_ascii=False) if isinstance(value, list | tuple) else str(value).lower()


def core_problem(problem: Problem) -> _core.Problem:
    return (_core.Problem.crew, _core.Problem.integrated)[position_of("problem", problem, ("crew", "integrated"))]


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Settles what a file leaves ambiguous, as the command's options of the same names do."""

    date_order: Literal["dmy", "mdy"] | None = None
    decimal: Literal["point", "comma"] | None = None
    repeated_time: Literal["first", "second"] | None = None
    encoding: str = ""
    time_zone: str = ""


FRAME_OPTIONS = ReadOptions(decimal="point")


@contextmanager
def reading(options: ReadOptions | None) -> Iterator[_core.Reading]:
    options = options or ReadOptions()
    reader = _core.Reading(
        position_of("date_order", options.date_order, (None, "dmy", "mdy")),
        position_of("decimal", options.decimal, (None, "point", "comma")),
        position_of("repeated_time", options.repeated_time, (None, "first", "second")),
        options.encoding,
        options.time_zone,
    )
    yield reader
    for warning in reader.warnings:
        warnings.warn(warning, stacklevel=4)


class Network:
    """An airline's plan for the horizon, before any disruption."""

    def __init__(self, core: _core.Network) -> None:
        self._core = core

    @classmethod
    def read(cls, folder: Folder, options: ReadOptions | None = None) -> "Network":
        """`folder` may also be an .xlsx workbook, or a schedule alone."""
        with reading(options) as reader:
            return cls(reader.network(folder))

    @classmethod
    def generate(
        cls,
        flights: int,
        seed: int = 0,
        shape: Literal["point-to-point", "hub"] = "point-to-point",
        horizon: int = 1,
        detailed: bool = False,
    ) -> "Network":
        """`flights` are on each of `horizon` days. With more than one, crews fly pairings."""
        if horizon not in HORIZONS:
            raise ValueError(f"horizon {horizon!r} is not a whole number from {HORIZONS[0]} to {HORIZONS[-1]}")
        if flights not in FLIGHT_COUNTS:
            raise ValueError(
                f"flights {flights!r} is not a whole number from {FLIGHT_COUNTS[0]} to {FLIGHT_COUNTS[-1]}"
            )
        core = _core.generate_network(
            flights, seed, position_of("shape", shape, ("point-to-point", "hub")) == 1, horizon
        )
        return cls(_core.with_made_up_details(core, seed) if detailed else core)

    @classmethod
    def from_tables(cls, tables: Tables, rules: Mapping[str, Rule] | None = None) -> "Network":
        """`tables` are named as the files are, less .csv, and `rules` has keys of rules.toml."""
        with scratch_folder() as folder:
            write_frames(folder, tables, NETWORK_TABLES)
            lines = (f"{json.dumps(key)} = {rule_text(value)}\n" for key, value in (rules or {}).items())
            (folder / "rules.toml").write_text("".join(lines), encoding="utf-8")
            return cls.read(folder, FRAME_OPTIONS)

    def tables(self) -> dict[str, pd.DataFrame]:
        with scratch_folder() as folder:
            self.write(folder)
            return read_frames(folder)

    def rules(self) -> dict[str, Any]:
        """Those that `from_tables` needs to make this network again."""
        with scratch_folder() as folder:
            self.write(folder)
            lines = (folder / "rules.toml").read_text(encoding="utf-8").splitlines()
        pairs = (line.split("=", 1) for line in lines if "=" in line and not line.startswith("#"))
        return {key.strip(): json.loads(value) for key, value in pairs}

    def write(self, folder: Folder) -> None:
        self._core.write(folder)


class Disruption:
    """What went wrong with one network."""

    def __init__(self, network: Network, core: _core.Disruption) -> None:
        self._network, self._core = network, core

    @property
    def network(self) -> Network:
        return self._network

    @classmethod
    def read(cls, network: Network, folder: Folder, options: ReadOptions | None = None) -> "Disruption":
        with reading(options) as reader:
            return cls(network, reader.disruption(folder, network._core))

    @classmethod
    def sample(cls, network: Network, problem: Problem, seed: int = 0, difficulty: int = 0) -> "Disruption":
        """A made-up storm over the busiest airport, as `irops generate` makes."""
        return cls(network, _core.sample_disruption(core_problem(problem), network._core, seed, difficulty))

    @classmethod
    def from_tables(cls, network: Network, tables: Tables) -> "Disruption":
        with scratch_folder() as folder:
            write_frames(folder, tables, DISRUPTION_TABLES)
            return cls.read(network, folder, FRAME_OPTIONS)

    def tables(self) -> dict[str, pd.DataFrame]:
        """Only those that have rows."""
        with scratch_folder() as folder:
            self.write(folder)
            return read_frames(folder)

    def write(self, folder: Folder) -> None:
        self._core.write(folder, self.network._core)


class Plan:
    """Times, tails, duties and passengers' moves for one network. It need not be legal."""

    def __init__(self, network: Network, records: list[_core.PlanRecord]) -> None:
        """The first record is its own, and the others are of its alternatives."""
        self._network, self._records = network, records
        self._core, self._summary = records[0].plan, records[0].summary.decode(errors="replace")

    @property
    def alternatives(self) -> dict[str, "Plan"]:
        """By name, such as "cheapest". The summary says why any that was asked for is missing."""
        return {record.name: Plan(self.network, [record]) for record in self._records[1:]}

    @property
    def network(self) -> Network:
        return self._network

    @property
    def summary(self) -> dict[str, Any]:
        """Its summary.json, with cost, status and bound. It is empty for a plan that no solve made."""
        with suppress(ValueError):
            if isinstance(summary := json.loads(self._summary), dict):
                return summary
        return {}

    @classmethod
    def read(cls, network: Network, folder: Folder, options: ReadOptions | None = None) -> "Plan":
        with reading(options) as reader:
            records = reader.records(folder, network._core)
        if mismatches := records[0].plan.mismatches:
            raise _core.InputError(f"{mismatches[0]}; correct it, or give the plan's own network")
        return cls(network, records)

    @classmethod
    def from_tables(cls, network: Network, tables: Tables) -> "Plan":
        with scratch_folder() as folder:
            write_frames(folder, tables, PLAN_TABLES)
            return cls.read(network, folder, FRAME_OPTIONS)

    def tables(self) -> dict[str, pd.DataFrame]:
        with scratch_folder() as folder:
            self._core.write(folder, self.network._core, "{}\n", None)
            return read_frames(folder)

    def actions(self, before: "Plan | None" = None) -> pd.DataFrame:
        """What has to be done to get here from `before`, or from the schedule. The most urgent comes first."""
        core = core_start(self.network, before) if before else _core.schedule_as_plan(self.network._core)
        with scratch_folder() as folder:
            self._core.write(folder, self.network._core, "{}\n", core)
            return read_frames(folder)["actions"][["due", "action", "subject", "from", "to"]]

    def write(self, folder: Folder) -> None:
        _core.write_records(folder, self.network._core, self._records)


def core_plan(network: Network, plan: Plan) -> _core.Plan:
    """A plan names flights by position, so one of another network is matched again by name."""
    return (plan if plan.network is network else Plan.from_tables(network, plan.tables()))._core


def core_start(network: Network, plan: Plan) -> _core.Plan:
    """As `core_plan`, but flights may have been added to the network or taken out since."""
    if plan.network is network:
        return plan._core
    with scratch_folder() as folder, reading(FRAME_OPTIONS) as reader:
        write_frames(folder, plan.tables(), PLAN_TABLES)
        start = reader.start(folder, network._core)
    if start.mismatches:
        raise _core.InputError(f"{start.mismatches[0]}; correct it, or give the plan's own network")
    return start


def core_records(network: Network, plan: Plan) -> list[_core.PlanRecord]:
    """The plan's and then its alternatives', each matched as by `core_plan`."""
    return [each._records[0].with_plan(core_plan(network, each)) for each in (plan, *plan.alternatives.values())]
