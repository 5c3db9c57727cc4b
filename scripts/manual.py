#!/usr/bin/python3
"""Runs the commands and the Python of the manual, and checks its links. With --write, also remakes what it shows.

Each page runs from top to bottom in a folder of its own. To be quick, every `muster solve` and `muster bench` gets a
small work limit, and the campaigns of docs/results.md only have their flags checked. The commands that match LEFT
build or install something, or need a cluster; they are listed, and only their scripts and presets are looked for.

A page may hold three kinds of comment, each on a line of its own:

    <!-- run: COMMAND -->     does what the text leaves to the reader, such as editing a file
    <!-- output: FILTER -->   the block below is the output of the last command block, piped through FILTER
    <!-- table: FILE -->      the table below is this CSV file

--write remakes those blocks and tables, from solves that run as they are written, and then the pictures.
It needs the program and the Python package: `cmake --preset python && cmake --build --preset python`.
"""

import argparse
import csv
import os
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Iterator

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/*.md"))]

LEFT = re.compile(r"^(\w+=\S+ )*(cmake|cpack|sudo|perf|sbatch|scripts/|build[\w-]*/(?!muster)|build-\w+/muster"
                  r"|\S*python3 -m venv|\S*/activate|source |pip |python3 examples/learn_to_branch).*", re.M)
PART = re.compile(r"^```(?P<language>sh|python)\n(?P<code>(?s:.*?))^```$"
                  r"|^<!-- run: (?P<hidden>.*) -->$"
                  r"|^<!-- output: (?P<filter>.*) -->\n```text\n(?P<output>(?s:.*?))^```$"
                  r"|^<!-- table: (?P<file>.*) -->\n(?P<table>(\|.*\n)*)", re.M)

# Of a repeated flag, the last value holds.
LIMITED_PROGRAM = """#!/bin/sh
case "$*" in
*--merge*) ;;
solve*) set -- "$@" {solve} ;;
bench*) set -- "$@" {bench} ;;
esac
exec {program} "$@"
"""


class Fault(Exception):
    """Something in the manual that does not work."""


class Desk:
    """A folder that looks like the top of a built checkout, in which one page's commands run."""

    def __init__(self, folder: Path, program: Path, solve_flags: str, bench_flags: str) -> None:
        self.folder = folder
        for name in ("examples", "instances", "tests"):
            (folder / name).symlink_to(ROOT / name)
        stand_in = folder / "build/muster"
        stand_in.parent.mkdir()
        stand_in.write_text(
            LIMITED_PROGRAM.format(program=shlex.quote(str(program)), solve=solve_flags, bench=bench_flags))
        stand_in.chmod(0o755)
        self.environment = {**os.environ, "PATH": f"{stand_in.parent}:{os.environ['PATH']}"}
        if (program.parent / "python/muster/__init__.py").exists():
            self.environment["PYTHONPATH"] = str(program.parent / "python")

    def run(self, *command: str, given: str = "") -> str:
        done = subprocess.run(command, cwd=self.folder, env=self.environment, input=given, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        if done.returncode != 0:
            raise Fault(f"exit status {done.returncode} from\n{command[-1]}\n{done.stdout[-2000:]}")
        return done.stdout

    def shell(self, code: str, given: str = "") -> str:
        return self.run("bash", "-e", "-c", code, given=given)


def leave(command: "re.Match[str]") -> str:
    line = command[0].partition("  #")[0].strip()
    for script in re.findall(r"\b(?:scripts|examples)/[\w.-]+", line):
        if not (ROOT / script).exists():
            raise Fault(f"there is no {script}")
    for preset in re.findall(r"--preset (\w+)", line):
        if f'"{preset}"' not in (ROOT / "CMakePresets.json").read_text():
            raise Fault(f"there is no preset {preset}")
    print(f"    not run: {line}")
    return ":"


def table_of(file: Path) -> str:
    header, *rows = csv.reader(file.read_text().splitlines())
    lines = [f"| {' | '.join(row)} |\n" for row in (header, *rows)]
    return lines[0] + "|---" * len(header) + "|\n" + "".join(lines[1:])


def run_page(page: Path, program: Path, write: bool) -> None:
    text = page.read_text()
    solve_flags = "" if write and "<!-- output:" in text else "--work-limit 0.3"
    bench_flags = "--slurm 1" if page.name == "results.md" else "--work-limit 0.005"
    remade, copied, output, python = "", 0, "", []
    with tempfile.TemporaryDirectory() as folder:
        desk = Desk(Path(folder), program, solve_flags, bench_flags)
        for part in PART.finditer(text):
            if part["language"] == "python":
                python.append(part["code"])
            elif part["code"] or part["hidden"]:
                output = desk.shell(part["hidden"] or LEFT.sub(leave, part["code"]))
            elif write:
                shown = "table" if part["file"] else "output"
                fresh = table_of(ROOT / part["file"]) if part["file"] else desk.shell(part["filter"], given=output)
                if not fresh.strip():
                    raise Fault(f"nothing is left to show after {part['filter']}, of\n{output}")
                remade += text[copied:part.start(shown)] + fresh.strip("\n") + "\n"
                copied = part.end(shown)
        # The reference holds signatures, not programs.
        if python and page.name != "python-reference.md":
            desk.run(sys.executable, "-B", "-c", "\n".join(python))
    if remade:
        page.write_text(remade + text[copied:])


def prose_of(page: Path) -> str:
    return re.sub(r"^```.*?^```", "", page.read_text(), flags=re.M | re.S)


def broken_links(page: Path) -> Iterator[str]:
    for path, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", prose_of(page)):
        target = page.parent / path if path else page
        headings = re.findall(r"^#+ (.*)", prose_of(target), re.M) if anchor and target.exists() else []
        anchors = {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}
        if not target.exists() or (anchor and anchor not in anchors):
            yield f"{path}#{anchor}".rstrip("#")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("pages", nargs="*", type=Path, help="by default, all of them")
    parser.add_argument("--program", type=Path, default=ROOT / os.environ.get("BUILD_DIR", "build-python") / "muster",
                        help="by default, that of $BUILD_DIR or of build-python")
    parser.add_argument("--write", action="store_true", help="remake the outputs, the tables and the pictures")
    arguments = parser.parse_args()
    program = arguments.program.resolve()
    if not program.is_file():
        parser.error(f"{program} has not been built")

    faults = 0
    for page in arguments.pages or PAGES:
        print(os.path.relpath(page, ROOT), flush=True)
        try:
            if links := list(broken_links(page)):
                raise Fault(f"these links lead nowhere: {', '.join(links)}")
            run_page(page, program, arguments.write)
        except Fault as fault:
            print(f"FAILED: {fault}")
            faults += 1
    if arguments.write and not arguments.pages:
        faults += subprocess.run(ROOT / "scripts/pictures.sh", env={**os.environ, "MUSTER": str(program)}).returncode
    print("The manual has faults." if faults else "The manual works.")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
