"""solve(), with the flags of `muster solve` as keywords."""

import os
import sys
from datetime import date
from functools import partial
from typing import Any, Callable, Iterable, Mapping, Optional, Union

from . import _core
from .files import Instance, Mip, Plan, PlanSource, Source, loaded, plan_text
from .keywords import implemented_by
from .plugins import Heuristic, NodeSelection, Plugins, Rule
from .program import PathLike, text_of


def _listener(hear: Callable[[str], object]) -> Callable[[str], bool]:
    def listen(text: str) -> bool:
        hear(text)
        return False

    return listen


def run_solve(instance: Source, keywords: Mapping[str, Any], cancelled: Optional[Callable[[], bool]] = None) -> Plan:
    """`cancelled` is asked now and then, and ends the solve as Ctrl-C does on the main thread."""
    options = dict(keywords)
    log, on_plan = options.pop("log", False), options.pop("on_plan", None)
    problem = loaded(instance, options.pop("encoding", None) or "")
    plugins = Plugins([problem] if isinstance(problem, Instance) else [])
    options = plugins.name_all({name: value for name, value in options.items() if value is not None}, "python")
    plans = {name: plan_text(options.pop(name)) for name in options.keys() & {"start", "repair", "debug_plan"}}

    listeners = {name: _listener(partial(_core.write_file, os.fspath(options.pop(name))))
                 for name in options.keys() & {"trace", "vbc", "samples"}}
    if log:
        listeners["log"] = _listener(log if callable(log) else lambda line: print(line, file=sys.stderr))
    if on_plan is not None:
        listeners["on_plan"] = lambda text: bool(on_plan(Plan.from_json(text)))

    out = options.pop("out", None)
    settings = {name.replace("_", "-"): text_of(value) for name, value in options.items()}
    source = str(problem.path) if isinstance(problem, Mip) else problem.to_json()
    text, samples = _core.solve(source, isinstance(problem, Mip), settings, plans, listeners, plugins.registry,
                                cancelled)
    plan = Plan.from_json(text)
    rows = vars(plan).setdefault("rows", {})
    for name, node, values in samples:
        rows.setdefault(name, []).append([node, *values])
    if out is not None:
        plan.write(out)
    return plan


@implemented_by(lambda instance, **keywords: run_solve(instance, keywords))
def solve(  # type: ignore[empty-body]
    instance: Source,
    *,
    fleet: Optional[str] = None,
    sharing: Optional[str] = None,
    vehicles: Optional[str] = None,
    objective: Optional[str] = None,
    method: Optional[str] = None,
    relaxation: Optional[str] = None,
    root: Optional[str] = None,
    branching: Union[str, Rule, None] = None,
    node_selection: Union[str, NodeSelection, None] = None,
    heuristics: Union[str, Iterable[str], Heuristic, None] = None,
    pure_probing: Optional[bool] = None,
    threads: Optional[int] = None,
    width: Optional[int] = None,
    seed: Optional[int] = None,
    gap: Optional[float] = None,
    absolute_gap: Optional[float] = None,
    time_limit: Optional[float] = None,
    node_limit: Optional[int] = None,
    work_limit: Optional[float] = None,
    memory_limit: Optional[float] = None,
    cutoff: Optional[float] = None,
    rel_share: Optional[float] = None,
    disable: Optional[Iterable[str]] = None,
    set: Union[str, Mapping[str, float], None] = None,
    start: Optional[PlanSource] = None,
    repair: Optional[PlanSource] = None,
    hold: Optional[Iterable[str]] = None,
    now: Union[int, str, date, None] = None,
    debug_plan: Optional[PlanSource] = None,
    checkpoint: Optional[PathLike] = None,
    checkpoint_every: Optional[float] = None,
    resume: Optional[PathLike] = None,
    encoding: Optional[str] = None,
    out: Optional[PathLike] = None,
    trace: Optional[PathLike] = None,
    vbc: Optional[PathLike] = None,
    samples: Optional[PathLike] = None,
    log: Union[bool, Callable[[str], object]] = False,
    on_plan: Optional[Callable[[Plan], object]] = None,
) -> Plan:
    """Finds a cheapest plan, and proves it.

    The options are the flags of `muster solve`, with _ for -, as in solve("p01", vehicles="whole", time_limit=10).
    `branching`, `node_selection` and `heuristics` take a name or a callable. `start` and `repair` take a plan or its
    path; `out`, `trace`, `vbc` and `samples` take the path to write; `set` takes a dict of tuning values.
    None stands for the default.

    `log` is True for standard error, or gets each line. `on_plan` gets each better plan, and returns True to stop.
    Other threads run meanwhile. Ctrl-C ends the solve, and so does an exception in a callable, which is passed on.
    """
