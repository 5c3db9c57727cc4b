"""solve(), with the flags of `muster solve` as keywords."""

import sys
from pathlib import Path
from typing import Any, Callable, Optional, Union

from . import _core
from .files import Instance, Mip, Plan, Source, loaded, plan_text
from .plugins import Plugins
from .program import text_of


def _listener(hear: Callable[[str], object]) -> Callable[[str], bool]:
    def listen(text: str) -> bool:
        hear(text)
        return False

    return listen


def solve(
    instance: Source,
    *,
    log: Union[bool, Callable[[str], object]] = False,
    on_plan: Optional[Callable[[Plan], Optional[bool]]] = None,
    **options: Any,
) -> Plan:
    """Finds a cheapest plan, and proves it.

    The options are the flags of `muster solve`, with _ for -, as in solve("p01", vehicles="whole", time_limit=10).
    `branching`, `node_selection` and `heuristics` take a name or a callable. `start` and `repair` take a plan or its
    path; `out`, `trace` and `vbc` take the path to write; `set` takes a dict of tuning values.

    `log` is True for standard error, or gets each line. `on_plan` gets each better plan, and returns True to stop.
    Other threads run meanwhile. Ctrl-C ends the solve, and so does an exception in a callable, which is passed on.
    """
    problem = loaded(instance, options.pop("encoding", None) or "")
    plugins = Plugins([problem] if isinstance(problem, Instance) else [])
    options = plugins.name_all({name: value for name, value in options.items() if value is not None}, "python")
    plans = {name: plan_text(options.pop(name)) for name in options.keys() & {"start", "repair", "debug_plan"}}

    listeners = {name: _listener(Path(options.pop(name)).write_text) for name in options.keys() & {"trace", "vbc"}}
    if log:
        listeners["log"] = _listener(log if callable(log) else lambda line: print(line, file=sys.stderr))
    if on_plan is not None:
        hear = on_plan
        listeners["on_plan"] = lambda text: bool(hear(Plan.from_json(text)))

    out = options.pop("out", None)
    settings = {name.replace("_", "-"): text_of(value) for name, value in options.items()}
    source = str(problem.path) if isinstance(problem, Mip) else problem.to_json()
    text, samples = _core.solve(source, isinstance(problem, Mip), settings, plans, listeners, plugins.registry)
    plan = Plan.from_json(text)
    rows = vars(plan).setdefault("rows", {})
    for name, node, values in samples:
        rows.setdefault(name, []).append([node, *values])
    if out is not None:
        plan.write(out)
    return plan
