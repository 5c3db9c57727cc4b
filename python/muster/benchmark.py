"""bench(), which runs a campaign as `muster bench` does."""

import os
from pathlib import Path
from typing import Any, Iterable, Mapping, Optional

from . import _core
from .files import Instance, Mip, Source, read
from .plugins import Plugins
from .program import PROGRAM, PathLike, flags_of, run
from .records import Record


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


def bench(
    instances: Iterable[Source],
    configurations: Optional[Mapping[str, Mapping[str, Any]]] = None,
    out: PathLike = "bench-results",
    **settings: Any,
) -> list[Record]:
    """Runs each configuration on each instance, and returns the records of the folder's results.jsonl.

    A configuration is a name and keywords of solve(); the first is the baseline. The settings are the flags of
    `muster bench`, as in seeds=range(3), time_limit=10. The folder gets the tables, and can be resumed and reported on.
    If any configuration holds a callable, all runs are made in this process, and their memory and CPU time are
    not measured.
    Raises RuntimeError if a run fails or contradicts another.
    """
    paths = [_path_of(source, Path(out)) for source in instances]
    local = any(callable(value) for options in (configurations or {}).values() for value in options.values())
    plugins = Plugins(_instances_in(paths) if local else [])
    words = ["bench", "--quiet", *flags_of({**settings, "out": out})]
    for number, (name, options) in enumerate((configurations or {}).items()):
        flags = flags_of(plugins.name_all(options, f"python-{number}"))
        words += ["--config", name + "=" + " ".join(f'"{flag}"' if " " in flag else flag for flag in flags)]
    if run([*words, *paths], plugins.registry if local else None) != 0:
        raise RuntimeError(f"{os.fspath(out)}: a run failed, or contradicts another")
    return [Record.from_json(line) for line in Path(out, "results.jsonl").read_text(encoding="utf-8").splitlines()]
