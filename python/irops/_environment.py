"""Branching as an environment, which the caller steps through."""

import operator
import threading
import weakref
from collections.abc import Callable
from queue import SimpleQueue
from typing import Any

from irops._folders import Disruption, Plan, Problem, core_problem
from irops._nodes import Node, Rule
from irops._solving import LONGEST_LIMIT, solve


class AbandonedError(Exception):
    """Raised in the rule, to end a search that nobody is waiting for."""


class Episode:
    """A search on a thread of its own, whose rule waits for each choice."""

    def __init__(self, search: Callable[[Rule], Plan]) -> None:
        self.news: SimpleQueue[Node | Plan | Exception] = SimpleQueue()
        self.choices: SimpleQueue[int | None] = SimpleQueue()
        self.thread = threading.Thread(target=self.run, args=(search,), daemon=True)
        self.thread.start()

    def run(self, search: Callable[[Rule], Plan]) -> None:
        try:
            self.news.put(search(self.ask))
        except Exception as error:
            self.news.put(error)

    def ask(self, node: Node) -> list[bool]:
        self.news.put(node)
        choice = self.choices.get()
        if choice is None:
            raise AbandonedError
        return [each == choice for each in range(node.candidates)]

    def abandon(self) -> None:
        self.choices.put(None)
        self.thread.join()


class BranchingEnvironment:
    """The tree of the method `exact`, in which the caller chooses every branching.

    `reset` and `step` return the next node to branch at, or None once the search has ended and `plan` has its result.
    `options` are those of `solve`, such as `node_limit` and `work_limit`. There is no time limit unless one is given.
    """

    def __init__(self, problem: Problem, **options: Any) -> None:
        core_problem(problem)
        if taken := {"method", "branching", "seed", "cutoff"} & options.keys():
            raise TypeError(f"an environment sets {', '.join(sorted(taken))} itself; reset takes a seed and a cutoff")
        self._problem, self._options = problem, {"time_limit": LONGEST_LIMIT, "threads": 1, **options}
        self._episode: Episode | None = None
        self._abandon: Callable[[], object] = lambda: None
        self._node: Node | None = None
        self._plan: Plan | None = None
        self._flights: list[str] = []

    def reset(self, disruption: Disruption, *, seed: int = 0, cutoff: float | None = None) -> Node | None:
        """Starts on a day, and gives up any search in hand. A seed other than 0 permutes the rows and columns."""
        self.close()
        problem, options = self._problem, {**self._options, "method": "exact", "seed": seed, "cutoff": cutoff}
        self._plan, self._flights = None, list(disruption.network.tables()["flights"]["flight"])
        self._episode = Episode(lambda rule: solve(problem, disruption, branching=rule, **options))
        # A search that still waited as Python exits would crash it.
        self._abandon = weakref.finalize(self, self._episode.abandon)
        return self._advance(self._episode)

    def step(self, candidate: int) -> Node | None:
        """Branches on the candidate at that position."""
        if self._episode is None or self._node is None:
            raise RuntimeError("no node waits for a choice; call reset")
        if not 0 <= operator.index(candidate) < self._node.candidates:
            raise IndexError(f"candidate {candidate} is not from 0 to {self._node.candidates - 1}")
        self._episode.choices.put(candidate)
        return self._advance(self._episode)

    def flights(self, node: Node) -> list[list[str]]:
        """For each of the node's candidates, the names of the flights that it concerns."""
        return [[self._flights[task] for task in tasks] for tasks in node.tasks()]

    @property
    def plan(self) -> Plan:
        """The result. Its summary has the tree's figures under `main_tree`."""
        if self._plan is None:
            raise RuntimeError("the search has not ended; step until there is no node")
        return self._plan

    def close(self) -> None:
        """Gives up any search in hand."""
        self._abandon()
        self._episode = self._node = None

    def __enter__(self) -> "BranchingEnvironment":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _advance(self, episode: Episode) -> Node | None:
        self._node = None
        news = episode.news.get()
        if isinstance(news, Exception):
            raise news
        if isinstance(news, Node):
            self._node = news
        else:
            self._plan = news
        return self._node
