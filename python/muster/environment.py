"""BranchingEnv: a search that waits for each of its branching decisions, in the manner of Gymnasium."""

import math
import operator
import queue
import threading
import weakref
from datetime import date
from typing import Any, Callable, Iterable, Mapping, NamedTuple, Optional, SupportsIndex, TypedDict, Union

from . import _core
from .files import Instance, Mip, Plan, PlanSource, Source, loaded
from .keywords import implemented_by
from .plugins import Heuristic, NodeSelection, TreeNode
from .program import PathLike
from .solving import run_solve


class StepInfo(TypedDict, total=False):
    """The search's totals so far. The last step of an episode also has the plan."""

    nodes: int
    ticks: int
    dual_integral: float
    plan: Plan


class Step(NamedTuple):
    """The tuple that BranchingEnv.step() returns."""

    node: Optional[TreeNode]
    reward: float
    terminated: bool
    truncated: bool
    info: StepInfo


class _Abandoned(Exception):
    pass


class _Episode:
    """A solve on a thread of its own, whose rule hands each tree node over and waits. It must not know its env."""

    def __init__(self, problem: Union[Instance, Mip], options: Mapping[str, Any]) -> None:
        self._events: queue.SimpleQueue[Union[TreeNode, Plan, BaseException]] = queue.SimpleQueue()
        self._choices: queue.SimpleQueue[Optional[int]] = queue.SimpleQueue()
        self._closed = False
        self._rule_thread: Optional[int] = None
        self._thread = threading.Thread(target=self._solve, args=(problem, options), name="muster-search", daemon=True)
        self._thread.start()

    def _solve(self, problem: Union[Instance, Mip], options: Mapping[str, Any]) -> None:
        try:
            self._events.put(run_solve(problem, {**options, "branching": self._ask}, lambda: self._closed))
        except _Abandoned:
            pass
        except BaseException as error:
            self._events.put(error)

    def _ask(self, node: TreeNode) -> int:
        self._rule_thread = threading.get_ident()
        node.features  # So that they outlast the step.
        self._events.put(node)
        index = self._choices.get()
        if index is None:
            raise _Abandoned
        return index

    def advance(self, index: Optional[int]) -> Union[TreeNode, Plan]:
        if index is not None:
            self._choices.put(index)
        event = self._events.get()
        if isinstance(event, BaseException):
            raise event
        return event

    def close(self) -> None:
        self._closed = True
        self._choices.put(None)
        # The garbage collector may call this on one of the episode's own threads.
        if threading.get_ident() not in (self._thread.ident, self._rule_thread):
            self._thread.join()


class _Meter:
    """The totals of an episode.

    The search adds its work up between rounds. Within one, each step adds its own tree node.
    """

    def __init__(self, sign: int) -> None:
        self._sign = sign
        self._nodes = self._ticks = 0
        self._bound = -math.inf
        self._span = self._area = 0.0  # Millions of ticks since the first bound, and the area under the bound.

    def read(self, event: Union[TreeNode, Plan]) -> StepInfo:
        before = self._ticks
        if isinstance(event, Plan):
            self._nodes, self._ticks = event.nodes, event.counters["ticks"]
            bound, best = self._bound, math.inf if event.objective is None else self._sign * event.objective
        else:
            nodes, ticks, bound, own_ticks = event._view.headway()
            self._nodes, self._ticks = max(nodes, self._nodes) + 1, max(ticks, self._ticks) + own_ticks
            bound, best = event.bound if before == 0 else bound, event.incumbent
        if math.isfinite(self._bound):
            self._span += (self._ticks - before) / 1e6
            self._area += (self._ticks - before) / 1e6 * self._bound
        self._bound = max(self._bound, min(bound, best))
        integral = self._span * (best if best < math.inf else self._bound) - self._area if self._span else 0.0
        return {"nodes": self._nodes, "ticks": self._ticks, "dual_integral": integral}


class BranchingEnv:
    """Steps through the branching decisions of a solve. The keywords are those of solve(), but for `branching`.

    The reward of a step is minus what it adds to one of the search's totals, so an episode's rewards add up to minus
    that total:

    - "nodes": the tree nodes.
    - "ticks": the counted work.
    - "dual_integral": the area between the bound and the best plan's cost, over millions of ticks.

    The tree is the one that solve() gives for the same choices. It is searched on one thread, so that the tree nodes
    come in an order that repeats. A time limit also counts the time between steps; a node or work limit does not.
    """

    def _set_up(self, reward: str = "nodes", **options: Any) -> None:
        if reward not in ("nodes", "ticks", "dual_integral"):
            raise _core.InputError(f'reward: expected nodes, ticks or dual_integral, found "{reward}"')
        if options.get("branching") is not None:
            raise _core.InputError("branching: step() takes the place of the rule")
        self._reward, self._options = reward, options
        self._node: Optional[TreeNode] = None
        self._end_episode: Callable[[], object] = lambda: None

    @implemented_by(_set_up)
    def __init__(
        self, reward: str = "nodes", *,
        fleet: Optional[str] = None, sharing: Optional[str] = None, vehicles: Optional[str] = None,
        objective: Optional[str] = None, method: Optional[str] = None, relaxation: Optional[str] = None,
        root: Optional[str] = None, node_selection: Union[str, NodeSelection, None] = None,
        heuristics: Union[str, Iterable[str], Heuristic, None] = None, pure_probing: Optional[bool] = None,
        threads: Optional[int] = None, width: Optional[int] = None, seed: Optional[int] = None,
        gap: Optional[float] = None, absolute_gap: Optional[float] = None, time_limit: Optional[float] = None,
        node_limit: Optional[int] = None, work_limit: Optional[float] = None, memory_limit: Optional[float] = None,
        cutoff: Optional[float] = None, rel_share: Optional[float] = None, disable: Optional[Iterable[str]] = None,
        set: Union[str, Mapping[str, float], None] = None, start: Optional[PlanSource] = None,
        repair: Optional[PlanSource] = None, hold: Optional[Iterable[str]] = None,
        now: Union[int, str, date, None] = None, debug_plan: Optional[PlanSource] = None,
        checkpoint: Optional[PathLike] = None, checkpoint_every: Optional[float] = None,
        resume: Optional[PathLike] = None, encoding: Optional[str] = None, out: Optional[PathLike] = None,
        trace: Optional[PathLike] = None, vbc: Optional[PathLike] = None, samples: Optional[PathLike] = None,
        log: Union[bool, Callable[[str], object]] = False, on_plan: Optional[Callable[[Plan], object]] = None,
    ) -> None:
        """Nothing is solved before reset()."""

    def reset(
        self, instance: Source, *, seed: Optional[int] = None, options: Optional[Mapping[str, Any]] = None,
    ) -> tuple[Optional[TreeNode], StepInfo]:
        """Starts a solve, and returns its first tree node. `seed` and `options` hold for this episode alone.

        If the solve needs no branching, the tree node is None and the info has the plan.
        """
        self.close()
        chosen: dict[str, Any] = {**self._options, **(options or {}), "threads": 1}
        if seed is not None:
            chosen["seed"] = seed
        problem = loaded(instance, chosen.get("encoding") or "")
        maximises = isinstance(problem, Mip) and _core.maximises(str(problem.path))
        self._meter, self._paid = _Meter(-1 if maximises else 1), 0.0
        self._episode = _Episode(problem, chosen)
        self._end_episode = weakref.finalize(self, self._episode.close)
        info = self._advance(None)
        return self._node, info

    def step(self, index: SupportsIndex) -> Step:
        """Splits the tree node by that candidate, and returns (node, reward, terminated, truncated, info).

        The node is None once the search has finished (terminated) or a limit has stopped it (truncated).
        """
        if self._node is None:
            raise RuntimeError("no tree node is waiting; call reset()")
        if not 0 <= operator.index(index) < len(self._node):
            raise IndexError(f"there is no candidate {index} among {len(self._node)}")
        info = self._advance(operator.index(index))
        total = float(info[self._reward])  # type: ignore[literal-required]
        reward, self._paid = self._paid - total, total
        stop = info["plan"].stop if "plan" in info else None
        return Step(self._node, reward, stop == "finished", stop not in (None, "finished"), info)

    def close(self) -> None:
        """Ends the episode and its thread. So do reset(), the end of a `with` block, and dropping the env."""
        self._node = None
        self._end_episode()

    def __enter__(self) -> "BranchingEnv":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _advance(self, index: Optional[int]) -> StepInfo:
        try:
            event = self._episode.advance(index)
        except BaseException:
            self.close()
            raise
        info = self._meter.read(event)
        if isinstance(event, Plan):
            info["plan"] = event
            self.close()
        else:
            self._node = event
        return info
