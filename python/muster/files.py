"""Instances and plans, which hold what their files hold."""

import os
import tempfile
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, Mapping, Optional, Union

import numpy as np
from numpy.typing import NDArray

from . import _core, fields
from .frames import Table, records_of, with_items
from .keywords import implemented_by
from .notebook import plan_html
from .program import PROGRAM, PathLike, flags_of, run
from .records import Record, Typed


class Instance(Typed):
    """The fields of an instance file. It is validated whenever it is used."""

    format: str
    name: str
    notes: Optional[str]
    horizon: fields.Moment
    start: fields.Moment
    period_length: fields.Moment
    pax_weight: float
    nodes: list[fields.Node]
    arcs: list[fields.Arc]
    assets: list[fields.Asset]
    components: list[fields.Component]
    precedence: list[fields.Precedence]

    def write(self, path: PathLike) -> None:
        """Writes JSON or a workbook, by the name's ending, or else a folder of CSV tables."""
        _core.write_instance(os.fspath(path), self.to_json())


@dataclass(frozen=True)
class Mip:
    """A plain MIP in an MPS file, which is read when it is solved."""

    path: Path


class Plan(Typed):
    """The fields of a plan file."""

    format: str
    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    stop: Literal["finished", "time_limit", "node_limit", "work_limit", "memory_limit", "interrupted"]
    unbounded: bool
    objective: Optional[float]
    bound: Optional[float]
    gap: Optional[float]
    delay: Optional[fields.Delay]
    bound_source: Optional[str]
    fractional_bound: Optional[float]
    root: Optional[fields.Root]
    nodes: int
    abandoned_nodes: int
    lp_iterations: int
    seconds: float
    instance: str
    version: str
    options: fields.Options
    start: Optional[str]
    period_length: Optional[str]
    reasons: list[fields.Reason]
    warnings: list[str]
    draws: list[fields.Draw]
    runs: list[fields.Run]
    components: list[fields.Itinerary]
    dropped: list[str]
    manifests: list[fields.Manifest]
    packing_fault: Optional[str]
    variables: dict[str, float]
    milestones: fields.Milestones
    counters: dict[str, int]
    incumbents: list[fields.Incumbent]
    trajectory: list[fields.Progress]

    @property
    def samples(self) -> dict[str, NDArray[np.float64]]:
        """What the branching rule recorded under each name: a row for each call, with the tree node's id first."""
        return {name: np.array(rows) for name, rows in vars(self).get("rows", {}).items()}

    def write(self, path: PathLike) -> None:
        """Writes the plan file, which does not hold the samples."""
        _core.write_plan(os.fspath(path), self.to_json())

    def _repr_html_(self) -> str:
        return plan_html(self)


Source = Union[Mapping[str, Any], Mip, PathLike]
PlanSource = Union[Mapping[str, Any], PathLike]


def read(source: PathLike, encoding: str = "") -> Union[Instance, Mip]:
    """Reads a JSON file, a workbook, a folder of CSV tables or an MPS file; or a shipped instance such as "p01"."""
    shipped = _core.shipped_path(str(PROGRAM), os.fspath(source))
    path = Path(shipped or source)
    if shipped and path.is_dir():
        raise _core.InputError(f"{source}: this is a set of instances; name one of them, or use muster.bench")
    if path.name.lower().endswith((".mps", ".mps.gz")):
        return Mip(path)
    return Instance.from_json(_core.read_instance(str(path), encoding, warnings.warn))


def loaded(source: Source, encoding: str = "") -> Union[Instance, Mip]:
    if isinstance(source, (Instance, Mip)):
        return source
    return Instance.from_json(Record(source).to_json()) if isinstance(source, Mapping) else read(source, encoding)


def plan_text(source: PlanSource) -> str:
    return (Record(source) if isinstance(source, Mapping) else read_plan(source)).to_json()


def _instance_text(source: Source) -> str:
    instance = loaded(source)
    if isinstance(instance, Mip):
        raise _core.InputError(f"{instance.path}: this needs a deployment instance, not a plain MIP")
    return instance.to_json()


def _build(**given: Any) -> Instance:
    for name in given.keys() & {"nodes", "arcs", "assets", "components", "items", "precedence"}:
        given[name] = records_of(given[name], name)
    if (items := given.pop("items", None)) is not None:
        given["components"] = with_items(given.get("components"), items)
    return Instance.from_json(_core.parse_instance(Record({"format": "muster/1", **given}).to_json()))


@implemented_by(_build)
def build(  # type: ignore[empty-body]
    *,
    horizon: fields.Moment,
    nodes: Table,
    arcs: Table,
    assets: Table,
    components: Table,
    items: Optional[Table] = None,
    precedence: Optional[Table] = None,
    name: Optional[str] = None,
    notes: Optional[str] = None,
    start: fields.Moment = None,
    period_length: fields.Moment = None,
    pax_weight: Optional[float] = None,
    format: str = "muster/1",
) -> Instance:
    """Makes an instance from the top-level fields of its file, and validates it.

    A list of records may be a DataFrame with the columns of its CSV table, in which an empty cell is the default.
    `items` is the table whose column `component` says whose each item is. With `start` and `period_length`, a time may
    be a datetime, a date or a timedelta.
    """


def _generate(**options: Any) -> Instance:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "generated.json")
        run(["generate", *flags_of({**options, "out": path})])
        return Instance.from_json(path.read_text(encoding="utf-8"))


@implemented_by(_generate)
def generate(  # type: ignore[empty-body]
    *, problem: Optional[int] = None, long: Optional[int] = None, hard: Optional[int] = None,
    large: Optional[int] = None, shape: Optional[str] = None, seed: Optional[int] = None, name: Optional[str] = None,
    nodes: Optional[int] = None, arcs: Optional[int] = None, destinations: Optional[int] = None,
    transfer_points: Optional[int] = None, components: Optional[int] = None, items: Optional[int] = None,
    horizon: Optional[int] = None, window: Optional[int] = None, trip: Optional[int] = None,
    refine: Optional[int] = None, capacity: Optional[float] = None,
) -> Instance:
    """Takes the flags of `muster generate` as keywords, as in generate(problem=7, seed=2, components=12)."""


def read_plan(path: PathLike) -> Plan:
    """Reads a plan file."""
    return Plan.from_json(_core.read_plan(os.fspath(path)))


def check(instance: Source, plan: PlanSource) -> list[str]:
    """Replays a plan, and returns a line for each broken rule: none if it passes."""
    return _core.check(_instance_text(instance), plan_text(plan))


def summary(instance: Source, plan: PlanSource) -> str:
    """The lines that end the log: the result, each convoy's route and the vehicles drawn."""
    return _core.summarise(_instance_text(instance), plan_text(plan))


def report(instance: Source, plan: PlanSource, out: Optional[PathLike] = None) -> str:
    """The plan's report as one HTML page, which is also written to `out` if that is given.

    An `out` that ends in .xlsx gets the plan's tables as a workbook instead.
    """
    texts = _instance_text(instance), plan_text(plan)
    page = _core.report(*texts)
    if out is not None and os.fspath(out).lower().endswith(".xlsx"):
        _core.write_workbook(os.fspath(out), *texts)
    elif out is not None:
        _core.write_file(os.fspath(out), page)
    return page


def compare(first: PlanSource, second: PlanSource) -> str:
    """How two plans differ in cost, fleet, routes and times, as `muster compare` says it."""
    return _core.compare(plan_text(first), plan_text(second))


def _export(instance: Source, out: PathLike, **options: Any) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "instance.json")
        _core.write_instance(str(path), _instance_text(instance))
        run(["export", *flags_of({**options, "out": out}), str(path)])


@implemented_by(_export)
def export(
    instance: Source, out: PathLike, *, model: str = "dpm", fleet: Optional[str] = None, sharing: Optional[str] = None,
    vehicles: Optional[str] = None,
) -> None:
    """Writes a model of the instance as an MPS file, for another solver: "dpm", "rel" or "compact"."""
