"""Record: a JSON object whose fields are attributes, even those that its file leaves out."""

import copy
import datetime
import json
from typing import TYPE_CHECKING, Any, Callable, Iterable, Mapping, NamedTuple, Optional, TypeVar

import numpy as np

from . import _core

AnyRecord = TypeVar("AnyRecord", bound="_Fields")


class _Fields(dict[str, Any]):
    """What a Record does, but for its attributes."""

    def __delattr__(self, name: str) -> None:
        getattr(self, name)
        self.pop(_key_of(name), None)

    def __dir__(self) -> Iterable[str]:
        return {*super().__dir__(), *self, *(key for kind in _KINDS if kind.fits(self) for key in kind.defaults)}

    @property
    def items(self) -> Any:
        """A component's list of items. Called, it is the method of a dict."""
        return _ListField(self, "items") if isinstance(self.get("items"), (list, tuple)) else super().items

    def copy(self: AnyRecord) -> AnyRecord:
        """A deep copy, so that a change to it leaves this one as it is."""
        return copy.deepcopy(self)

    @classmethod
    def from_json(cls: type[AnyRecord], text: str) -> AnyRecord:
        return cls(json.loads(text, object_hook=Record))

    def to_json(self) -> str:
        return json.dumps(self, default=_plain, ensure_ascii=False)


class Record(_Fields):
    """A JSON object whose fields are attributes too, and can be changed either way.

    Its keys are what its file holds. As an attribute, a field that is left out has its default, or None if it has none.
    `from` is spelt `from_`.
    """

    def __getattr__(self, name: str) -> Any:
        key = _key_of(name)
        if key in self:
            return self[key]
        for kind in _KINDS:
            if key in kind.defaults and kind.fits(self):
                return _default_of(self, key, kind.defaults[key])
        raise AttributeError(f"this record has no field {name!r}; it holds {', '.join(map(str, self))}")

    def __setattr__(self, name: str, value: Any) -> None:
        self[_key_of(name)] = value


# The base of the records that declare their fields. To a type checker, a Record would have any attribute.
if TYPE_CHECKING:
    Typed = _Fields
else:
    Typed = Record


def _key_of(attribute: str) -> str:
    return "from" if attribute == "from_" else attribute


def time_text(value: Any) -> Optional[str]:
    """A date, a time of day or a length of time, as the files write it. None for any other value."""
    if isinstance(value, (np.datetime64, np.timedelta64)):
        value = value.astype(f"{value.dtype.kind}8[us]").item() if value.dtype != "M8[D]" else value.item()
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds():.15g} s"
    if isinstance(value, (datetime.datetime, datetime.time)) and value.tzinfo is not None:
        raise _core.InputError(f"{value}: Muster knows no time zones; give all times in one, without naming it")
    if isinstance(value, datetime.datetime) and value != value:
        raise _core.InputError("NaT is not a date; None stands for a field that is left out")
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ", "milliseconds").removesuffix(".000")
    return value.isoformat() if isinstance(value, (datetime.date, datetime.time)) else None


def _plain(value: Any) -> Any:
    if text := time_text(value):
        return text
    if isinstance(value, np.ndarray) and value.dtype.kind in "Mm":
        return list(value)
    if isinstance(value, (np.generic, np.ndarray)):
        return value.tolist()
    if isinstance(value, Mapping):
        return dict(value)
    raise TypeError(f"{value!r} cannot be part of an instance or a plan")


class _Kind(NamedTuple):
    """A record is known by its keys, so that one which was made by hand or unpickled has its defaults too."""

    required: frozenset[str]
    defaults: dict[str, Any]

    def fits(self, record: _Fields) -> bool:
        return record.keys() >= self.required if self.required else record.keys() <= self.defaults.keys()


# The defaults that depend on the record, and one for which an empty list would mean the opposite.
_DERIVED: dict[str, Callable[[Record], Any]] = {
    "group": lambda asset: asset["id"],
    "shared": lambda asset: asset["mode"] != "road",
    "carried_by": lambda item: None,
}

_OPTIONS = ["file", "start", "repair", "encoding", "resume", *(name.replace("-", "_") for name in _core.option_names)]

# The records of an instance; then a plan, its options, a draw, a run, and a run or a move.
_KINDS = [_Kind(frozenset(required), defaults) for required, defaults in [
    *_core.record_kinds,
    (["format", "status"],
     {"manifests": [], "warnings": [], "variables": {}, "packing_fault": None, "start": None, "period_length": None,
      "dropped": [], "delay": None}),
    (["fleet", "sharing", "vehicles"], dict.fromkeys(_OPTIONS)),
    (["asset", "time", "count"], {"time_at": None}),
    (["asset", "arc", "loaded"], {"convoy": None}),
    (["arc", "depart", "arrive"], {"depart_at": None, "arrive_at": None}),
]]


def _default_of(record: Record, key: str, default: Any) -> Any:
    if key in _DERIVED:
        return _DERIVED[key](record)
    if isinstance(default, list):
        return _ListField(record, key)
    return _TableField(record, key) if isinstance(default, dict) else default


# These two stand in for a field that cannot be handed out itself, because the record lacks it or because it must be
# callable. Reading one leaves the record as it is, and changing one changes the record.

class _ListField(list[Any]):
    def __init__(self, record: _Fields, key: str) -> None:
        super().__init__(record.get(key, ()))
        self._place = record, key

    def __call__(self) -> Any:
        return dict.items(self._place[0])

    def __reduce_ex__(self, protocol: Any) -> Any:
        return list, (list(self),)


class _TableField(Record):
    def __init__(self, record: Record, key: str) -> None:
        vars(self)["_place"] = record, key

    def __reduce_ex__(self, protocol: Any) -> Any:
        return Record, (dict(self),)


def _write_through(stand_in: type, plain: type, methods: str) -> None:
    def forwarding(method: str) -> Callable[..., Any]:
        def change(self: Any, /, *arguments: Any, **keywords: Any) -> Any:
            record, key = self._place
            if not isinstance(record.get(key), plain) or isinstance(record[key], stand_in):
                record[key] = plain(record.get(key) or ())
            result = getattr(record[key], method)(*arguments, **keywords)
            plain.clear(self)  # type: ignore[attr-defined]
            plain.__init__(self, record[key])  # type: ignore[misc]
            return result

        return change

    for method in methods.split():
        setattr(stand_in, method, forwarding(method))


_write_through(_ListField, list,
               "__setitem__ __delitem__ __iadd__ __imul__ append clear extend insert pop remove reverse sort")
_write_through(_TableField, Record, "__setitem__ __delitem__ __ior__ clear pop popitem setdefault update")
