"""The commands of the muster program, which ships inside the package."""

import os
from pathlib import Path
from typing import Any, Iterable, Mapping, Optional, Union

import numpy as np

from . import _core
from .records import time_text

PathLike = Union[str, "os.PathLike[str]"]

PROGRAM = Path(__file__).parent / "bin" / "muster"


def text_of(value: Any) -> str:
    """A keyword's value as its flag takes it."""
    if isinstance(value, (bool, np.bool_)):
        return str(value).lower()
    if isinstance(value, Mapping):
        return text_of([f"{name}={text_of(entry)}" for name, entry in value.items()])
    if isinstance(value, (set, frozenset)):
        return text_of(sorted(value))
    if isinstance(value, Iterable) and not isinstance(value, str):
        return ",".join(map(text_of, value))
    return time_text(value) or str(value)


def flags_of(keywords: Mapping[str, Any]) -> list[str]:
    return [f"--{name.replace('_', '-')}={text_of(value)}" for name, value in keywords.items() if value is not None]


def run(words: list[str], own_rules: Optional[_core.Registry] = None, entrants: Optional[dict[str, Any]] = None) -> int:
    return _core.run(str(PROGRAM), words, own_rules, entrants or {})
