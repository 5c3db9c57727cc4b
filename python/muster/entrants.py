"""Algorithms in Python that enter a campaign beside Muster."""

import inspect
import os
import sys
import traceback
import zlib
from typing import Any, Mapping, Optional, Protocol

from .files import Instance
from .records import Record


class Entrant(Protocol):
    """Returns a whole plan, a timetable (`components`), a `bound`, or None. Muster checks what it returns."""

    def __call__(self, instance: Instance, seed: int, time_limit: float, /) -> Optional[Mapping[str, Any]]: ...


def _version_of(entrant: Entrant) -> str:
    """Changes with the entrant's own source, though not with that of what it calls."""
    code: Any = entrant if inspect.isroutine(entrant) else type(entrant)
    try:
        return f"{zlib.crc32(inspect.getsource(code).encode()):08x}"
    except (OSError, TypeError):
        return "unknown"


class EntrantRuns:
    """An entrant as the campaign calls it: if `isolated`, in a copy of this process, whose output is the run's log."""

    def __init__(self, entrant: Entrant, isolated: bool) -> None:
        self._entrant = entrant
        self.isolated = isolated
        self.version = _version_of(entrant)

    def fork(self) -> int:
        try:
            child = os.fork()
        except OSError:
            return -1
        if child == 0:
            # The old streams are kept, so that what they still hold for the parent is never flushed.
            self._streams = sys.stdout, sys.stderr
            sys.stdout, sys.stderr = (open(number, "w", 1, "utf-8", closefd=False) for number in (1, 2))
        return child

    def solve(self, instance: str, seed: int, time_limit: float) -> tuple[bool, str]:
        """Whether the entrant has answered; and the answer's text, or else the cause."""
        try:
            answer = self._entrant(Instance.from_json(instance), seed, time_limit)
            if answer is not None and not isinstance(answer, Mapping):
                return False, f"it returned a {type(answer).__name__}, not a plan"
            return True, Record(answer or {}).to_json()
        except BaseException as error:
            return False, traceback.format_exc() + " ".join(f"{type(error).__name__}: {error}".split())
        finally:
            if self.isolated:
                sys.stdout.flush()
                sys.stderr.flush()
