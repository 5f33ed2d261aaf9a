"""What a branching rule sees."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import pandas as pd

from irops import _core


@dataclass(frozen=True, eq=False)
class Graph:
    """A node's linear program as a bipartite graph: minimise `constant` plus the cost of non-negative columns."""

    constant: float
    # By column.
    costs: np.ndarray
    values: np.ndarray
    reduced_costs: np.ndarray
    is_slack: np.ndarray  # It pays for missing a row, or carries a surplus to the next.
    # By row.
    bounds: np.ndarray
    duals: np.ndarray
    is_equality: np.ndarray  # Otherwise the row is at least its bound.
    # By edge.
    edge_rows: np.ndarray
    edge_columns: np.ndarray
    coefficients: np.ndarray
    # By candidate, the columns that obey it.
    candidate_columns: list[list[int]]


class Node:
    """A node whose relaxation is fractional. Its methods work only until the rule has chosen."""

    def __init__(self, core: _core.Node) -> None:
        self._core = core
        self.candidates, self.depth, self.bound, self.best_cost, self.in_dive = core.state()

    def features(self) -> pd.DataFrame:
        """A row for each candidate, with the features of docs/branching.md. Probes at this node do not change them."""
        return pd.DataFrame(self._core.features(), columns=_core.feature_names)

    def tasks(self) -> list[list[int]]:
        """For each candidate, the one or two tasks that it concerns. A day's are flights, from 0 in file order."""
        return self._core.tasks()

    def graph(self) -> Graph:
        return Graph(**self._core.graph())

    def can_probe(self) -> bool:
        """False in a dive, and once the limit is spent."""
        return self._core.can_probe()

    def probe(self, candidate: int) -> tuple[float, float]:
        """Estimates how far the bound rises where the candidate is required, and where it is forbidden.

        It counts as work, and feeds the pseudo-costs. Unless `can_probe()`, it returns them.
        """
        return self._core.probe(candidate)

    def strong_gains(self, candidates: Iterable[int] | None = None, *, pricing: bool = False) -> np.ndarray:
        """Full strong branching: a row of those two gains for each candidate, or for each that is given.

        Both children are solved to the end, on the columns at hand or with `pricing`, and the search goes on as if they
        had not been. Gains are NaN in a dive, and once the time is up.
        """
        chosen = range(self.candidates) if candidates is None else candidates
        return np.array([self._core.strong_gains(each, pricing) for each in chosen]).reshape(-1, 2)


Rule: TypeAlias = Callable[[Node], Iterable[float]]


def core_rule(rule: str | Rule | None) -> Callable[[_core.Node], list[float]] | None:
    """None for a rule's name."""
    return (lambda node: [float(score) for score in rule(Node(node))]) if callable(rule) else None
