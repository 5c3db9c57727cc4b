#!/usr/bin/env python3
"""The guard on speed: compares the counted work of a fixed set of solves with a stored table.

Fails if the geometric mean of a set rises by over a tenth, or if one solve doubles. Ticks repeat only on one
architecture, compiler and build of CLP, so with a table from another it shows the figures and fails on none.
"""

import argparse
import hashlib
import json
import os
import platform
import re
import statistics
import subprocess
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
MOST_RISE_OF_A_SET = 1.1
MOST_RISE_OF_A_SOLVE = 2.0
# Added to both sides of each ratio, since a few tree nodes more can double a tiny solve.
SHIFT = 10_000
# Where a solve is given up, in millions of ticks.
WORK_LIMIT = 10

Ticks = dict[str, int]


def platform_of(program: Path) -> str:
    """All that ticks depend on, besides Muster's sources."""
    loaded = subprocess.run(["ldd", program], capture_output=True, text=True).stdout
    libraries = sorted(re.findall(r"lib(?:Clp|CoinUtils)\.so\S* => (.*) \(", loaded))
    digest = hashlib.sha256(b"".join(Path(library).read_bytes() for library in libraries)).hexdigest()[:12]
    code = program.read_bytes()
    clang, gcc = re.search(rb"clang version (\d+)", code), re.search(rb"GCC: \([^)]*\) (\d+)", code)
    compiler = f"Clang {int(clang[1])}" if clang else f"GCC {int(gcc[1])}" if gcc else "an unknown compiler"
    return f"{platform.machine()}, {compiler}, CLP build {digest}"


def solve(program: Path, arguments: str) -> Any:
    command = [str(program), "solve", *arguments.split(), "--threads=1", f"--work-limit={WORK_LIMIT}", "--json"]
    run = subprocess.run([*command, "--quiet"], cwd=ROOT, capture_output=True, text=True)
    if run.returncode != 0:
        sys.exit(f"muster solve {arguments} failed: {run.stderr}")
    return json.loads(run.stdout)


def compare(name: str, stored: Ticks, now: Ticks) -> list[str]:
    """Prints what has changed in a set, and returns its marked rises."""
    ratios = {arguments: (now[arguments] + SHIFT) / (ticks + SHIFT) for arguments, ticks in stored.items()}
    mean = statistics.geometric_mean(ratios.values())
    print(f"{name}: {sum(now.values()):,} ticks against {sum(stored.values()):,}, mean ratio {mean:.3f}")
    for arguments, ratio in ratios.items():
        if ratio != 1:
            print(f"  {arguments:<32}{stored[arguments]:>11,} ->{now[arguments]:>11,}  {ratio:.2f}")
    rises = [arguments for arguments, ratio in ratios.items() if ratio > MOST_RISE_OF_A_SOLVE]
    return rises + [f"the set '{name}'"] * (mean > MOST_RISE_OF_A_SET)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / os.environ.get("BUILD_DIR", "build") / "muster")
    parser.add_argument("--table", type=Path, default=ROOT / "tests/ticks.json")
    parser.add_argument("--write", action="store_true", help="store the ticks of this build in the table")
    options = parser.parse_args()
    for needed in (options.program, options.table):
        if not needed.is_file():
            parser.error(f"there is no {needed}")
    program = options.program.resolve()
    table, here = json.loads(options.table.read_text()), platform_of(program)

    sets: dict[str, Ticks] = {}
    unproved, rises = [], []
    for name, stored in table["sets"].items():
        plans = {arguments: solve(program, arguments) for arguments in stored}
        unproved += [arguments for arguments, plan in plans.items() if plan["status"] != "optimal"]
        sets[name] = {arguments: plan["counters"]["ticks"] for arguments, plan in plans.items()}
        rises += compare(name, stored, sets[name])

    if not options.write and here != table["platform"]:
        print(f"NOT JUDGED: the table is for {table['platform']}, and this is {here}.")
    elif unproved:
        sys.exit(f"Not proved in {WORK_LIMIT} million ticks: {'; '.join(unproved)}.")
    elif options.write:
        options.table.write_text(json.dumps({"platform": here, "sets": sets}, indent=2) + "\n")
        print(f"Wrote {options.table}.")
    elif rises:
        sys.exit(f"Markedly more work: {'; '.join(rises)}. If that is meant, run scripts/ticks.py --write.")
    else:
        print("No solve takes markedly more work.")


if __name__ == "__main__":
    main()
