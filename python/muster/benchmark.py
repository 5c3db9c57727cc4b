"""Campaigns, as `muster bench` runs them and `muster report` shows them."""

import csv
import os
import re
import warnings
from pathlib import Path
from typing import Any, Iterable, Mapping, Optional, Union

from . import _core
from .entrants import Entrant, EntrantRuns
from .files import Instance, Mip, Source, read
from .keywords import implemented_by
from .plugins import Plugins
from .program import PROGRAM, PathLike, flags_of, run
from .records import Record

Configuration = Union[Mapping[str, Any], Entrant]

_TEXT_COLUMNS = {"instance", "configuration", "version", "host", "failure"}


def _path_of(source: Source, folder: Path) -> str:
    if isinstance(source, Mip):
        return str(source.path)
    if not isinstance(source, Mapping):
        return os.fspath(source)
    instance = Instance(source)
    if not instance.get("name") or "/" in instance.name:
        raise _core.InputError("an instance of a campaign needs a name that can be a file's")
    path = folder / "instances" / f"{instance.name}.json"
    path.parent.mkdir(parents=True, exist_ok=True)
    instance.write(path)
    return str(path)


def _instances_in(paths: list[str]) -> list[Instance]:
    files = _core.campaign_files(str(PROGRAM), paths)
    return [instance for instance in map(read, files) if isinstance(instance, Instance)]


def _solver_words(solvers: Union[str, Mapping[str, str], None]) -> list[str]:
    if isinstance(solvers, Mapping):
        return [f"--solver={name}={command}" for name, command in solvers.items()]
    return flags_of({"solver": solvers})


def _records_after(status: int, out: Path) -> list[Record]:
    """An entrant's failure is one of the results. Any other is an error."""
    results = out / "results.jsonl"
    lines = results.read_text(encoding="utf-8").splitlines() if status == 0 or results.exists() else []
    records = [Record.from_json(line) for line in lines]
    failed = [record for record in records if record.failure]
    if status != 0 and not (failed and all(record.get("entrant") for record in failed)):
        raise RuntimeError(f"{out}: a run failed, or contradicts another")
    for record in failed:
        warnings.warn(f"{record.configuration} failed on {record.instance}: {record.failure}", stacklevel=4)
    return records


def _bench(
    instances: Iterable[Source],
    configurations: Optional[Mapping[str, Configuration]] = None,
    out: PathLike = "bench-results",
    **settings: Any,
) -> list[Record]:
    given = configurations or {}
    isolate = settings.pop("isolate", True)
    entrants = {name: EntrantRuns(entrant, isolate) for name, entrant in given.items() if callable(entrant)}
    own = {name: options for name, options in given.items() if not callable(options)}
    if entrants and settings.get("baseline") is None:
        settings["baseline"] = next(iter(given))

    paths = [_path_of(source, Path(out)) for source in instances]
    local = any(callable(value) for options in own.values() for value in options.values())
    plugins = Plugins(_instances_in(paths) if local else [])
    words = ["bench", "--quiet", *_solver_words(settings.pop("solver", None)), *flags_of({**settings, "out": out})]
    for number, (name, options) in enumerate(own.items()):
        flags = flags_of(plugins.name_all(options, f"python-{number}"))
        words += ["--config", name + "=" + " ".join(f'"{flag}"' if " " in flag else flag for flag in flags)]
    if entrants and not own:
        words += ["--config", ""]
    words += _solver_words(dict.fromkeys(entrants, "<callable>"))
    return _records_after(run([*words, *paths], plugins.registry if local else None, entrants), Path(out))


@implemented_by(_bench)
def bench(  # type: ignore[empty-body]
    instances: Iterable[Source],
    configurations: Optional[Mapping[str, Configuration]] = None,
    out: PathLike = "bench-results",
    *,
    preset: Optional[str] = None, campaign: Optional[PathLike] = None, fleet: Optional[Iterable[str]] = None,
    sharing: Optional[Iterable[str]] = None, vehicles: Optional[Iterable[str]] = None, objective: Optional[str] = None,
    rules: Optional[Iterable[str]] = None, solver: Union[str, Mapping[str, str], None] = None,
    baseline: Optional[str] = None, flags: Optional[str] = None, seeds: Union[int, str, Iterable[int], None] = None,
    time_limit: Optional[float] = None, work_limit: Optional[float] = None, memory_limit: Optional[float] = None,
    gap: Optional[float] = None, absolute_gap: Optional[float] = None, threads: Optional[int] = None,
    jobs: Optional[int] = None, peers: Optional[Iterable[str]] = None, peer_cap: Optional[float] = None,
    peer_floor: Optional[float] = None, peer_ceiling: Optional[float] = None, solu: Optional[PathLike] = None,
    write_solu: Optional[PathLike] = None, time_shift: Optional[float] = None, node_shift: Optional[float] = None,
    paper_tables: Optional[bool] = None, redo: Optional[bool] = None, merge: Optional[bool] = None,
    isolate: bool = True,
) -> list[Record]:
    """Runs each configuration on each instance, and returns the records of the folder's results.jsonl.

    A configuration is a name and keywords of solve(); the first is the baseline. The other keywords are the flags of
    `muster bench`, as in seeds=range(3), time_limit=10. The folder gets the tables, and can be resumed and reported on.
    If the keywords of any configuration hold a callable, Muster's runs are made in this process, and their memory and
    CPU time are not measured.

    In place of keywords, a configuration may be an algorithm of your own: a callable (instance, seed, time_limit) that
    returns a plan. Each of its runs is made in a fork of this process, so a crash or a hang costs that run alone.
    isolate=False calls it in this process, where nothing can stop it. `solver` maps names to commands.

    A run of your own algorithm that fails gives a warning, and a record with a `failure`. Raises RuntimeError if
    another run fails, or if runs contradict each other.
    """


def _cell_of(column: str, text: str) -> Union[str, int, float, None]:
    if not text:
        return None
    if column not in _TEXT_COLUMNS and re.fullmatch(r"-?(inf|[\d.]+(e[-+]?\d+)?)", text):
        return int(text) if text.lstrip("-").isdigit() else float(text)
    return text.removeprefix("'")  # It keeps a spreadsheet from running the text.


def read_campaign(folder: PathLike) -> list[dict[str, Any]]:
    """A flat record for each run of a campaign, with the columns of its results.csv. pandas.DataFrame() takes them."""
    path = Path(folder, "results.csv")
    if not path.is_file():
        raise _core.InputError(f"{os.fspath(folder)}: it has no results.csv, so it is not a finished campaign")
    with path.open(encoding="utf-8-sig", newline="") as file:
        return [{column: _cell_of(column, text) for column, text in row.items()} for row in csv.DictReader(file)]


def report_campaign(folder: PathLike, out: Optional[PathLike] = None) -> Path:
    """Writes a campaign's report as one HTML page, by default report.html in its folder. Returns the page's path."""
    return Path(_core.report_campaign(os.fspath(folder), "" if out is None else os.fspath(out)))
