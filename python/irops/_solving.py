"""Solving, checking and reporting."""

import json
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

import pandas as pd

from irops import _core
from irops._files import replace_file
from irops._folders import (
    FRAME_OPTIONS,
    Disruption,
    Folder,
    Plan,
    Problem,
    core_plan,
    core_problem,
    core_records,
    core_start,
    reading,
)
from irops._frames import scratch_folder, write_frames
from irops._models import Model, hand_over
from irops._nodes import Rule, core_rule

LONGEST_LIMIT = 1e7  # As the command's.
MOST_CHANGE_COST = 1e9
MOST_CHANGES = 1e7
MOST_NODES = 10**9


@dataclass(frozen=True)
class Progress:
    seconds: float
    phase: str
    cost: float  # Of the best legal plan so far.
    improved: bool  # Since the last call.
    lower_bound: float | None
    gap: float | None


@dataclass(frozen=True)
class Verdict:
    legal: bool
    cost: float
    parts: dict[str, float]
    schedule_objective: float | None
    violations: pd.DataFrame  # With the columns rule and message.


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during `solve`. `plan` is the best so far."""

    def __init__(self, plan: Plan) -> None:
        super().__init__("the search was interrupted")
        self.plan = plan


def require_within(name: str, value: float | None, most: float) -> None:
    if value is not None and not 0 <= value <= most:
        raise ValueError(f"{name} {value!r} is not a number from 0 to {most:g}")


def new_search(time_limit: float, work_limit: float | None, gap: float, threads: int | None, seed: int) -> _core.Search:
    require_within("time_limit", time_limit, LONGEST_LIMIT)
    require_within("work_limit", work_limit, LONGEST_LIMIT)
    require_within("gap", gap, 1)
    if threads is not None and threads < 1:
        raise ValueError(f"threads {threads!r} is less than 1; give None for every core")
    return _core.Search(time_limit, work_limit, gap, threads or _core.default_threads(), seed)


def require_solvable(problem: Problem, disruption: Disruption) -> None:
    if problem != "crew":
        return
    network = disruption.network
    with scratch_folder() as folder:  # The error gives a line of these files.
        network.write(folder / "network")
        disruption.write(folder / "disruption")
        _core.require_flyable_rotations(folder / "network", folder / "disruption", network._core, disruption._core)


def minute_of(now: datetime | str) -> int:
    instant = pd.Timestamp(now)
    if instant.tzinfo is None:
        raise ValueError(f"now {now!r} has no zone; write it as 2008-01-18T17:00Z")
    return int(instant.timestamp() // 60)


def names_in(names: Iterable[str]) -> list[str]:
    """One string is one name, not a list of letters."""
    return [names] if isinstance(names, str) else list(names)


def read_pins(disruption: Disruption, pins: pd.DataFrame) -> list[_core.Pin]:
    with scratch_folder() as folder, reading(FRAME_OPTIONS) as reader:
        write_frames(folder, {"pins": pins}, ("pins",))
        return reader.pins(folder / "pins.csv", disruption.network._core)


def solve(
    problem: Problem,
    disruption: Disruption,
    *,
    time_limit: float = 60,
    work_limit: float | None = None,
    gap: float = 0,
    threads: int | None = None,
    seed: int = 0,
    method: str | None = None,
    branching: str | Rule | None = None,
    start: Plan | None = None,
    now: datetime | str | None = None,
    pins: pd.DataFrame | None = None,
    change_cost: float | None = None,
    max_changes: int | None = None,
    keep_aircraft: Iterable[str] = (),
    keep_crews: Iterable[str] = (),
    robust: bool = False,
    capacity_error: float = 0.0,
    alternatives: int = 0,
    tuning: Folder | None = None,
    model: Model | None = None,
    predictor: Callable[[Disruption], pd.DataFrame] | None = None,
    threshold: float | None = None,
    alpha: float | None = None,
    general: bool = False,
    readable: bool = False,
    on_progress: Callable[[Progress], object] | None = None,
    node_limit: int | None = None,
    cutoff: float | None = None,
) -> Plan:
    """Recovers a day, with the options of `irops solve`. Other Python threads run meanwhile.

    `branching` is a rule's name, or a function that scores a node's candidates; the first of the highest wins. It is
    called on the search's threads. `on_progress` is called on this one, up to 20 times a second. What either raises
    ends the search, and is raised here.

    `predictor` takes the place of a model's classifiers. It is called once, before the search, and returns a frame with
    the columns first, second and confidence for crews, or else flight, limit_minutes and confidence.
    """
    search, network = new_search(time_limit, work_limit, gap, threads, seed), disruption.network
    require_within("change_cost", change_cost, MOST_CHANGE_COST)
    require_solvable(problem, disruption)
    search.choose(method or "", branching if isinstance(branching, str) else "")
    require_within("node_limit", node_limit, MOST_NODES)
    search.limit_trees(node_limit, cutoff)
    search.replan(
        None if start is None else core_start(network, start),
        None if now is None else minute_of(now),
        [] if pins is None else read_pins(disruption, pins),
        change_cost,
        "" if start is None else start._summary,
    )
    require_within("max_changes", max_changes, MOST_CHANGES)
    require_within("capacity_error", capacity_error, 1)
    search.steer(network._core, robust, capacity_error, max_changes, names_in(keep_aircraft), names_in(keep_crews))
    require_within("alternatives", alternatives, _core.most_alternatives)
    search.alternatives = alternatives
    if tuning is not None:
        search.tune(Path(tuning))
    require_within("threshold", threshold, 1)
    guidance = _core.Guidance(None if model is None else model._core, threshold, alpha, general, readable)
    if predictor is not None:
        hand_over(predictor(disruption), problem, disruption, guidance)
    search.guide(guidance)
    rule = core_rule(branching)
    try:
        search.recover(core_problem(problem), network._core, disruption._core, rule, forwarding(on_progress))
    except KeyboardInterrupt:
        if not search.records:
            raise
        raise Interrupted(Plan(network, search.records)) from None
    for warning in search.warnings:
        warnings.warn(warning, stacklevel=2)
    return Plan(network, search.records)


def forwarding(on_progress: Callable[[Progress], object] | None) -> Callable[..., object] | None:
    return None if on_progress is None else lambda *fields: on_progress(Progress(*fields))


def solve_aircraft(
    disruption: Disruption,
    *,
    time_limit: float = 60,
    work_limit: float | None = None,
    threads: int | None = None,
    seed: int = 0,
    on_progress: Callable[[Progress], object] | None = None,
) -> Disruption:
    """The disruption with the rotations and further cancellations that the crew problem needs."""
    search = new_search(time_limit, work_limit, 0, threads, seed)
    search.route(disruption.network._core, disruption._core, forwarding(on_progress))
    assert search.routed is not None
    return Disruption(disruption.network, search.routed)


def check(problem: Problem, disruption: Disruption, plan: Plan) -> Verdict:
    """Recomputes a plan's legality and cost, with no solver code."""
    network = disruption.network
    require_solvable(problem, disruption)
    found = json.loads(_core.check(core_problem(problem), network._core, disruption._core, core_plan(network, plan)))
    violations = pd.DataFrame(found["violations"], columns=["rule", "message"])
    return Verdict(found["legal"], found["cost"], found["parts"], found.get("schedule_objective"), violations)


def explain(problem: Problem, disruption: Disruption, plan: Plan, flight: str | None = None) -> dict[str, Any]:
    """What `irops explain plan --json` prints: the plan's decisions, or why one flight fares as it does."""
    network = disruption.network
    require_solvable(problem, disruption)
    record = core_records(network, plan)[0]
    return dict(json.loads(_core.explain_plan(core_problem(problem), network._core, disruption._core, record, flight)))


def report(problem: Problem, disruption: Disruption, plan: Plan, file: Folder) -> None:
    """Writes the page of `irops report`. It replaces an earlier report, and no other file."""
    network, path = disruption.network, Path(file)
    require_solvable(problem, disruption)
    old = path.read_bytes() if path.exists() else b""
    if old and not old.startswith(_core.report_beginning.encode()):
        raise _core.InputError(f"{path}: exists, and is not a report; choose another name, or remove it")
    main, *others = core_records(network, plan)
    page = _core.html_report(core_problem(problem), network._core, disruption._core, main, others)
    replace_file(path, page.encode())
