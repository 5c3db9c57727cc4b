"""DataFrames as the lists of an instance. They are known by their methods, so pandas need not be installed."""

import re
from typing import Any, Iterable, Mapping, Protocol, Union, runtime_checkable

from . import _core

_NAMES = {"id", "from", "to", "group", "location", "source", "unit", "origin", "destination", "name", "component",
          "first", "then", "notes"}
_LISTS = {"closed_to_assets", "closed_to_items", "carried_by", "closed_during"}


@runtime_checkable
class Frame(Protocol):
    def to_dict(self, *arguments: Any, **keywords: Any) -> Any: ...

    def notna(self) -> Any: ...


Table = Union[Iterable[Mapping[str, Any]], Frame]


def _name_of(cell: Any) -> Any:
    """pandas takes the id 7 for a number, and for 7.0 in a column with gaps."""
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    return str(cell) if isinstance(cell, (int, float)) else cell


def _value_of(field: str, cell: Any) -> Any:
    if field in _NAMES:
        return _name_of(cell)
    if field in _LISTS and isinstance(cell, (str, int, float)):
        entries = re.findall(r"(?:\\.|[^|,;])+" if field == "closed_during" else r"(?:\\.|[^|])+", _name_of(cell))
        return [re.sub(r"\\([|\\])", r"\1", entry.strip()) for entry in entries]
    if field == "parking" and isinstance(cell, bool):
        return {} if cell else None
    return cell


def _put(record: dict[str, Any], column: str, cell: Any) -> None:
    """A group or an asset may have dots of its own."""
    field, dot, key = column.partition(".")
    if not dot:
        record[column] = _value_of(column, cell)
        return
    table = record[field] = dict(record.get(field) or {})
    if field == "per_asset" and "." in key:
        asset, _, value = key.rpartition(".")
        table[asset] = {**table.get(asset, {}), value: cell}
    else:
        table[key] = cell


def records_of(table: Any, name: str) -> Any:
    """A frame's rows as records, without their empty cells. Anything else stays as it is."""
    if not isinstance(table, Frame):
        return list(table) if isinstance(table, Iterable) and not isinstance(table, (str, Mapping)) else table
    frame: Any = table
    if not frame.columns.is_unique:
        raise _core.InputError(f"{name}: the column {frame.columns[frame.columns.duplicated()][0]} is given twice")
    frame = frame.reset_index([level for level in frame.index.names if level is not None and level not in frame])
    records = []
    for row, filled in zip(frame.to_dict("records"), frame.notna().to_dict("records")):
        record: dict[str, Any] = {}
        for column in sorted(row, key=lambda column: "." in str(column)):
            if filled[column]:
                _put(record, str(column), row[column])
        records.append(record)
    return records


def with_items(components: Any, items: Any) -> list[dict[str, Any]]:
    """Gives each component the items that name it under `component`."""
    joined = [{**component, "items": list(component.get("items") or ())} for component in components or ()]
    by_id = {component.get("id"): component for component in joined}
    for number, item in enumerate(items):
        fields = dict(item)
        owner = fields.pop("component", None)
        if owner is None or owner not in by_id:
            cause = "it is missing" if owner is None else f'unknown component "{owner}"'
            raise _core.InputError(f"items[{number}].component: {cause}")
        by_id[owner]["items"].append(fields)
    return joined
