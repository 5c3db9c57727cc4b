"""Instances and plans, which hold what their files hold."""

import json
import os
import tempfile
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional, TypeVar, Union

import numpy as np
from numpy.typing import NDArray

from . import _core
from .program import SHIPPED, PathLike, flags_of, run

AnyRecord = TypeVar("AnyRecord", bound="Record")


class Record(dict[str, Any]):
    """A JSON object whose fields are attributes too, and can be changed either way."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None

    def __setattr__(self, name: str, value: Any) -> None:
        self[name] = value

    @classmethod
    def from_json(cls: type[AnyRecord], text: str) -> AnyRecord:
        return cls(json.loads(text, object_hook=Record))

    def to_json(self) -> str:
        return json.dumps(self, default=_plain, ensure_ascii=False)


def _plain(value: Any) -> Any:
    if isinstance(value, (np.generic, np.ndarray)):
        return value.tolist()
    raise TypeError(f"{value!r} cannot be part of an instance or a plan")


class Instance(Record):
    """The fields of an instance file. One that holds its default is left out. It is validated whenever it is used."""

    name: str
    horizon: int
    nodes: list[Record]
    arcs: list[Record]
    assets: list[Record]
    components: list[Record]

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


Source = Union[Instance, Mip, PathLike]


def read(source: PathLike, encoding: str = "") -> Union[Instance, Mip]:
    """Reads a JSON file, a workbook, a folder of CSV tables or an MPS file; or a shipped instance such as "p01"."""
    path = Path(source)
    if not path.exists() and path.name == str(source):
        path = next((file for file in SHIPPED.glob("*/*.json") if file.stem == path.name), path)
    if path.name.lower().endswith((".mps", ".mps.gz")):
        return Mip(path)
    return Instance.from_json(_core.read_instance(str(path), encoding, warnings.warn))


def loaded(source: Source) -> Union[Instance, Mip]:
    return source if isinstance(source, (Instance, Mip)) else read(source)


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


def check(instance: Source, plan: Plan) -> list[str]:
    """Replays a plan, and returns a line for each broken rule: none if it passes."""
    return _core.check(_instance_text(instance), plan.to_json())


def summary(instance: Source, plan: Plan) -> str:
    """The lines that end the log: the result, each convoy's route and the vehicles drawn."""
    return _core.summarise(_instance_text(instance), plan.to_json())


def report(instance: Source, plan: Plan, out: Optional[PathLike] = None) -> str:
    """The plan's report as one HTML page, which is also written to `out` if that is given."""
    page = _core.report(_instance_text(instance), plan.to_json())
    if out is not None:
        Path(out).write_text(page, encoding="utf-8")
    return page
