"""Instances and plans, which hold what their files hold."""

import os
import tempfile
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Mapping, Optional, Union

import numpy as np
from numpy.typing import NDArray

from . import _core
from .program import PROGRAM, PathLike, flags_of, run
from .records import Record


class Instance(Record):
    """The fields of an instance file. It is validated whenever it is used."""

    name: str
    horizon: int
    nodes: list[Record]
    arcs: list[Record]
    assets: list[Record]
    components: list[Record]
    precedence: list[Record]

    def write(self, path: PathLike) -> None:
        """Writes JSON or a workbook, by the name's ending, or else a folder of CSV tables."""
        _core.write_instance(os.fspath(path), self.to_json())


@dataclass(frozen=True)
class Mip:
    """A plain MIP in an MPS file, which is read when it is solved."""

    path: Path


class Plan(Record):
    """The fields of a plan file."""

    status: str
    stop: str
    objective: Optional[float]
    bound: Optional[float]
    gap: Optional[float]
    nodes: int
    lp_iterations: int
    seconds: float
    options: Record
    root: Optional[Record]
    counters: dict[str, int]
    reasons: list[Record]
    draws: list[Record]
    runs: list[Record]
    components: list[Record]

    @property
    def samples(self) -> dict[str, NDArray[np.float64]]:
        """What the branching rule recorded under each name: a row for each call, with the tree node's id first."""
        return {name: np.array(rows) for name, rows in vars(self).get("rows", {}).items()}

    def write(self, path: PathLike) -> None:
        """Writes the plan file, which does not hold the samples."""
        _core.write_plan(os.fspath(path), self.to_json())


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


def build(**fields: Any) -> Instance:
    """Makes an instance from the top-level fields of its file, and validates it."""
    return Instance.from_json(_core.parse_instance(Record({"format": "muster/1", **fields}).to_json()))


def generate(**options: Any) -> Instance:
    """Takes the flags of `muster generate` as keywords, as in generate(problem=7, seed=2, components=12)."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "generated.json")
        run(["generate", *flags_of({**options, "out": path})])
        return Instance.from_json(path.read_text(encoding="utf-8"))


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
    """The plan's report as one HTML page, which is also written to `out` if that is given."""
    page = _core.report(_instance_text(instance), plan_text(plan))
    if out is not None:
        Path(out).write_text(page, encoding="utf-8")
    return page
