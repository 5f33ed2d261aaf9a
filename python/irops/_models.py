"""Learning from past disruptions."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from irops import _core
from irops._files import replace_file
from irops._folders import Disruption, Folder, Problem, core_problem
from irops._frames import scratch_folder

FOLLOW_ON_COLUMNS = ["first", "second", "confidence"]
LIMIT_COLUMNS = ["flight", "limit_minutes", "confidence"]
LONGEST_DELAY_LIMIT = 1_000_000


@dataclass(frozen=True)
class LearnProgress:
    stage: str
    done: int
    total: int
    seconds_left: float | None  # In this stage.


class Model:
    """What `learn` finds: the file of `irops learn`."""

    def __init__(self, core: _core.Model) -> None:
        self._core = core

    @classmethod
    def read(cls, file: Folder) -> "Model":
        return cls(_core.Model(file))

    def write(self, file: Folder) -> None:
        """It replaces an earlier model, and no other file."""
        path = Path(file)
        old = path.read_bytes() if path.exists() else b""
        if old and not old.startswith(_core.model_beginning):
            raise _core.InputError(f"{path}: exists, and is not a model; choose another name, or remove it")
        replace_file(path, self._core.encode())

    @property
    def problem(self) -> Problem:
        return "crew" if self._core.for_crews() else "integrated"

    def describe(self) -> str:
        """The text of `irops explain model`."""
        return self._core.describe()

    def predict(self, disruption: Disruption, *, alpha: float = 1) -> pd.DataFrame:
        """The surest first, in the columns that a predictor returns."""
        follow_ons, limits = self._core.predict(disruption.network._core, disruption._core, alpha)
        crews = self.problem == "crew"
        frame = pd.DataFrame(follow_ons if crews else limits, columns=FOLLOW_ON_COLUMNS if crews else LIMIT_COLUMNS)
        return frame.sort_values("confidence", ascending=False, kind="stable", ignore_index=True)

    def explain(
        self,
        disruption: Disruption,
        flight: str | None = None,
        *,
        threshold: float | None = None,
        readable: bool = False,
    ) -> str:
        """The text of `irops explain day`."""
        guidance = _core.Guidance(self._core, threshold, None, False, readable)
        return guidance.explain(disruption.network._core, disruption._core, flight)


def hand_over(predictions: pd.DataFrame, problem: Problem, disruption: Disruption, guidance: _core.Guidance) -> None:
    columns = FOLLOW_ON_COLUMNS if problem == "crew" else LIMIT_COLUMNS
    if not set(columns) <= set(getattr(predictions, "columns", ())):
        raise ValueError(f"a predictor for the {problem} problem has to return a frame with the columns {columns}")
    rows = list(predictions[columns].itertuples(index=False))
    if problem == "crew":
        follow_ons = [(str(first), str(second), float(confidence)) for first, second, confidence in rows]
        guidance.take_predictions(disruption.network._core, follow_ons, [])
    else:
        limits = [(str(flight), int(min(limit, LONGEST_DELAY_LIMIT)), float(sure)) for flight, limit, sure in rows]
        guidance.take_predictions(disruption.network._core, [], limits)


def learn(
    problem: Problem,
    history: Iterable[Disruption],
    *,
    work: Folder | None = None,
    scenarios: int | None = None,
    hops: int = 2,
    time_limits: Sequence[float] = (),
    threads: int | None = None,
    seed: int = 0,
    on_progress: Callable[[LearnProgress], object] | None = None,
) -> Model:
    """Learns from past disruptions of one network, with the options of `irops learn`.

    With a `work` folder, a call that was interrupted can be made again, and goes on from where it was.
    """
    days = list(history)
    if not days or any(day.network is not days[0].network for day in days):
        raise ValueError("the history needs at least one disruption, and all of the same Network")
    forward = None if on_progress is None else lambda *fields: on_progress(LearnProgress(*fields))
    with scratch_folder() as scratch:
        options = _core.LearnOptions(work or scratch, scenarios, hops, list(time_limits), threads or 0, seed)
        cores = [day._core for day in days]
        return Model(_core.learn(core_problem(problem), days[0].network._core, cores, options, forward))
