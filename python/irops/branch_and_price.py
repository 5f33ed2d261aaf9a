"""Branch-and-price for a problem of your own. docs/own-problem.md is the manual."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from irops import _core
from irops._nodes import Rule, core_rule
from irops._solving import MOST_NODES, require_within

__all__ = ["Column", "Constraint", "Master", "Model", "Pricing", "Result", "search"]

_PlainColumn: TypeAlias = tuple[float, list[int], list[tuple[int, float]]]
_PlainConstraint: TypeAlias = tuple[list[tuple[int, float]], float]


@dataclass(frozen=True)
class Column:
    """A variable of the master problem, which picks columns of least cost so that each task is in exactly one."""

    cost: float
    tasks: Sequence[int]  # From 0. In the order done, if the master is `ordered`.
    uses: Mapping[int, float] = field(default_factory=dict)  # By resource: what constraints and cuts count.


@dataclass(frozen=True)
class Constraint:
    """The sum over the terms, of a coefficient times the chosen columns' use of a resource, is at least `at_least`."""

    terms: Mapping[int, float]
    at_least: float


@dataclass(frozen=True)
class Master:
    """The master problem, less the columns that pricing will find."""

    tasks: int
    resources: int = 0
    ordered: bool = False  # Branch on follow-ons, as suits paths, and not on pairs that are together or apart.
    whole_costs: bool = False  # Every column's cost is a whole number, which prunes sooner.
    constraints: Sequence[Constraint] = ()
    columns: Sequence[Column] = ()  # To start from. None is needed.


class Pricing:
    """The dual values and the branching decisions at a node."""

    def __init__(self, core: _core.Pricing) -> None:
        self._core = core
        self.duals = core.duals  # By task.
        self.resource_duals = core.resource_duals  # Of all constraints and cuts, for each unit that a column uses.
        self.together = core.together  # A column has both tasks or neither.
        self.apart = core.apart  # No column has both.
        self.follow_ons = core.follow_ons  # A column has neither, or the second right after the first.
        self.forbidden_follow_ons = core.forbidden_follow_ons

    def reduced_cost(self, column: Column) -> float:
        uses = sum(amount * self.resource_duals[resource] for resource, amount in column.uses.items())
        return column.cost - sum(self.duals[task] for task in column.tasks) - uses

    def allows(self, column: Column) -> bool:
        """Whether the column obeys every decision."""
        return self._core.allows(list(column.tasks))

    def groups(self) -> list[list[int]]:
        """The tasks, joined by `together`. A column has all of a group or none."""
        return self._core.groups()


class Model(ABC):
    @abstractmethod
    def master(self) -> Master: ...

    @abstractmethod
    def price(self, pricing: Pricing) -> Iterable[Column]:
        """Columns that the decisions allow. If any has a negative reduced cost, one such has to be among them."""

    def separate(self, relaxed: list[tuple[Column, float]]) -> Iterable[Constraint]:
        """Cuts: constraints that these columns and values break, and that no solution does."""
        return ()

    def heuristic(self, relaxed: list[tuple[Column, float]]) -> Iterable[Column]:
        """A solution, or no columns. It is asked at each node, and need not obey the node's decisions."""
        return ()


@dataclass(frozen=True)
class Result:
    status: str  # optimal, cutoff, gap_reached, time_limit, node_limit, or finished with no proof.
    cost: float | None
    columns: list[Column]
    lower_bound: float | None
    nodes: int
    lp_iterations: int
    pricing_rounds: int
    root_bound: float | None


def _column(plain: _PlainColumn) -> Column:
    return Column(plain[0], plain[1], dict(plain[2]))


def _listed(items: Any, kind: type, source: str) -> list[Any]:
    listed = list(items) if isinstance(items, Iterable) else None
    if listed is None or not all(isinstance(each, kind) for each in listed):
        raise TypeError(f"{source} gave {items!r}; give a list of {kind.__name__}, which may be empty")
    return listed


def _plain_columns(columns: Iterable[Column], source: str) -> list[_PlainColumn]:
    return [(each.cost, list(each.tasks), list(each.uses.items())) for each in _listed(columns, Column, source)]


def _plain_constraints(constraints: Iterable[Constraint], source: str) -> list[_PlainConstraint]:
    return [(list(each.terms.items()), each.at_least) for each in _listed(constraints, Constraint, source)]


@dataclass
class _PlainModel:
    """A model in the tuples that the bindings pass."""

    model: Model

    def master(self) -> tuple[int, int, bool, bool, list[_PlainConstraint], list[_PlainColumn]]:
        own = self.model.master()
        rows, columns = _plain_constraints(own.constraints, "master"), _plain_columns(own.columns, "master")
        return own.tasks, own.resources, own.ordered, own.whole_costs, rows, columns

    def price(self, pricing: _core.Pricing) -> list[_PlainColumn]:
        return _plain_columns(self.model.price(Pricing(pricing)), "price")

    def separate(self, relaxed: list[tuple[_PlainColumn, float]]) -> list[_PlainConstraint]:
        return _plain_constraints(self.model.separate([(_column(each), value) for each, value in relaxed]), "separate")

    def heuristic(self, relaxed: list[tuple[_PlainColumn, float]]) -> list[_PlainColumn]:
        return _plain_columns(self.model.heuristic([(_column(each), value) for each, value in relaxed]), "heuristic")


def search(
    model: Model,
    *,
    time_limit: float = math.inf,
    node_limit: int = MOST_NODES,
    gap: float = 0,
    cutoff: float = math.inf,
    seed: int = 0,
    branching: str | Rule | None = None,
) -> Result:
    """Solves the model, on this thread. `branching` is as for `irops.solve`.

    `optimal` holds to within 0.001. A column, constraint or solution that breaks the model's contract is a ValueError.
    """
    require_within("node_limit", node_limit, MOST_NODES)
    name = branching if isinstance(branching, str) else ""
    status, cost, columns, bound, nodes, iterations, rounds, root_bound = _core.search_own_problem(
        _PlainModel(model), time_limit, node_limit, gap, cutoff, seed, name, core_rule(branching)
    )
    return Result(status, cost, [_column(each) for each in columns], bound, nodes, iterations, rounds, root_bound)
