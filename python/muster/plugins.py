"""Branching rules, node selections and primal heuristics that are written in Python."""

import copy
import operator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Callable, Iterable, Mapping, Optional, Protocol, Sequence, SupportsIndex, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from .files import Instance, Plan
from .records import Record


@dataclass(frozen=True)
class Candidate:
    """A two-way split of a tree node. Convoys, places, arcs and assets are ids, and None where they do not apply."""

    kind: str
    key: int
    violation: float
    weight: float
    convoy: Optional[str]
    other_convoy: Optional[str]
    place: Optional[str]
    next_place: Optional[str]
    arc: Optional[str]
    asset: Optional[str]
    period: Optional[int]
    variable: Optional[int]
    value: float
    reduced_cost: float
    earliest: int
    latest: int
    text: str


@dataclass(frozen=True, eq=False)
class Graph:
    """The LP that gave a tree node's bound, as a bipartite graph with an edge for each nonzero."""

    row_features: NDArray[np.float64]
    """A line for each row of the LP, with the columns of muster.row_feature_names."""
    column_features: NDArray[np.float64]
    """A line for each column of the LP, with the columns of muster.column_feature_names."""
    edge_index: NDArray[np.int64]
    """2 by edges: the rows, then the columns."""
    edge_values: NDArray[np.float64]
    candidate_columns: list[NDArray[np.int64]]
    """For each candidate, the columns that its split is about."""


class TreeNode:
    """What a rule sees. It can be used only during the rule's call; arrays and candidates may be kept."""

    def __init__(self, view: _core.TreeNode, instance: Optional[Instance]) -> None:
        self._view = view
        self.instance: Optional[Instance] = instance
        """None for a plain MIP."""
        self.depth: int = view.depth()
        self.bound: float = view.bound()
        self.relaxation: str = view.relaxation()
        self.incumbent: float = view.incumbent()
        """The best plan's cost when the round began; infinity if there was none."""
        self.gap: float = view.gap()

    def __len__(self) -> int:
        return self._view.size()

    @cached_property
    def features(self) -> NDArray[np.float64]:
        """A row for each candidate, with the columns of muster.feature_names."""
        return np.frombuffer(self._view.features()).reshape(-1, len(_core.feature_names))

    @cached_property
    def candidates(self) -> list[Candidate]:
        """In the order of the features' rows, which depends on the seed."""
        return [Candidate(**self._view.candidate(index)) for index in range(len(self))]

    @cached_property
    def graph(self) -> Graph:
        """The LP that gave the bound. The search goes on as if this had not been asked."""
        rows, columns, ends, values, candidates = self._view.graph()
        return Graph(np.frombuffer(rows).reshape(-1, len(_core.row_feature_names)),
                     np.frombuffer(columns).reshape(-1, len(_core.column_feature_names)),
                     np.frombuffer(ends, np.int64).reshape(2, -1), np.frombuffer(values),
                     [np.array(own, np.int64) for own in candidates])

    @property
    def id(self) -> int:
        """As in the trace."""
        return self._view.id()

    @property
    def parent_id(self) -> int:
        """As in the trace; 0 at the root."""
        return self._view.parent_id()

    @property
    def best_plan(self) -> Optional[Plan]:
        """The moves of the incumbent."""
        text = self._view.best_plan()
        return None if text is None else Plan.from_json(text)

    def strong_scores(self, pivots: int = 500) -> NDArray[np.float64]:
        """For each candidate, the product of its children's gains. The search goes on as if this had not been asked."""
        return np.frombuffer(self._view.strong_scores(pivots))

    def probe(self, index: int, pivots: int = 500) -> tuple[float, float]:
        """The gains of one candidate's children. The search counts this work, and uses what it proves."""
        return self._view.probe(index, pivots)

    def record(self, name: str, values: ArrayLike) -> None:
        """Keeps a row of numbers, or each row of a table, for Plan.samples and for a rule's learn()."""
        for row in np.atleast_2d(np.asarray(values, dtype=float)):
            self._view.record(name, row.tolist())

    def count(self, name: str, amount: int = 1) -> None:
        """Adds to the plan's counter rule_NAME."""
        self._view.count(name, amount)


class Rule(Protocol):
    """Returns the index of a candidate. Threads call it in any order, so a run repeats only if it keeps no state."""

    def __call__(self, node: TreeNode, /) -> SupportsIndex: ...


class RuleWithState(Rule, Protocol):
    """Each solve works on a deep copy of it, whose state should change only in learn()."""

    def learn(self, name: str, node: int, values: list[float]) -> None:
        """Gets each recorded row, between rounds and in an order that repeats."""

    def finish(self) -> Optional[Mapping[str, int]]:
        """Is called at the end, if the rule has it. What it returns joins the plan's counters."""


@dataclass(frozen=True)
class WaitingNode:
    """An open tree node, with the kind and the side of the split that made it, and the ids of the trace."""

    depth: int
    bound: float
    estimate: float
    kind: str
    up: bool
    id: int = 0
    parent_id: int = 0


class NodeSelection(Protocol):
    """Returns a tree node's priority. The least goes first."""

    def __call__(self, node: WaitingNode, /) -> float: ...


class Heuristic(Protocol):
    """Proposes plans, given the best so far and a seed.

    A proposal without `runs` needs only `components`, with the arcs and periods of their moves.
    """

    def __call__(self, best: Optional[Plan], seed: int, /) -> Optional[Iterable[Mapping[str, Any]]]: ...


class HeuristicWithFeedback(Heuristic, Protocol):
    """A heuristic that wants to know why its proposals are refused."""

    def refused(self, proposal: Record, reason: str, message: str) -> None:
        """Hears of each proposal that did not become the best plan. The reason is that of the plan's counter."""


class _RuleRun:
    def __init__(self, rule: Any, instance: Optional[Instance]) -> None:
        self._rule = copy.deepcopy(rule) if hasattr(rule, "learn") else rule
        self._instance = instance

    def choose(self, view: _core.TreeNode) -> int:
        index = operator.index(self._rule(TreeNode(view, self._instance)))
        if not 0 <= index < view.size():
            raise IndexError(f"the rule chose candidate {index} of {view.size()}")
        return index

    def learn(self, name: str, node: int, values: list[float]) -> None:
        if hasattr(self._rule, "learn"):
            self._rule.learn(name, node, values)

    def finish(self) -> dict[str, int]:
        return dict(self._rule.finish() or {}) if hasattr(self._rule, "finish") else {}


class _HeuristicRun:
    def __init__(self, heuristic: Any) -> None:
        self._heuristic = heuristic
        self._proposals: list[str] = []

    def propose(self, best: Optional[str], seed: int) -> list[str]:
        proposals = self._heuristic(None if best is None else Plan.from_json(best), seed)
        self._proposals = [_proposal_text(proposal) for proposal in proposals or ()]
        return self._proposals

    def refused(self, index: int, reason: str, message: str) -> None:
        if hasattr(self._heuristic, "refused"):
            self._heuristic.refused(Record.from_json(self._proposals[index]), reason, message)


def _proposal_text(proposal: Mapping[str, Any]) -> str:
    names = ("draws", "runs", "components", "manifests", "dropped")
    lists = {name: proposal[name] for name in names if name in proposal}
    return Record({"format": "muster-plan/1", "status": "feasible", **lists}).to_json()


class Plugins:
    """Gives each Python callable among a solve's options a name in a registry."""

    def __init__(self, instances: Sequence[Instance]) -> None:
        self.registry = _core.Registry()
        self._instances = {instance.get("name", ""): instance for instance in instances}

    def name_all(self, options: Mapping[str, Any], name: str) -> dict[str, Any]:
        named = dict(options)
        adders: dict[str, Callable[[str, Any], None]] = {
            "branching": self._add_rule, "node_selection": self._add_selection, "heuristics": self._add_heuristic}
        for option, add in adders.items():
            if callable(options.get(option)):
                add(name, options[option])
                named[option] = name
        return named

    def _add_rule(self, name: str, rule: Union[Rule, RuleWithState]) -> None:
        instances = self._instances
        self.registry.add_rule(name, lambda problem: _RuleRun(rule, instances.get(problem)))

    def _add_selection(self, name: str, selection: NodeSelection) -> None:
        self.registry.add_selection(name, lambda *fields: float(selection(WaitingNode(*fields))))

    def _add_heuristic(self, name: str, heuristic: Heuristic) -> None:
        self.registry.add_heuristic(name, lambda: _HeuristicRun(heuristic))
