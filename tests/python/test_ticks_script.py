"""scripts/ticks.py, on the program that ships in the package."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from muster.program import PROGRAM

SCRIPT = Path(__file__).resolve().parents[2] / "scripts/ticks.py"
LARGEST = "p02 --vehicles whole"


def guard(table, *flags):
    return subprocess.run([sys.executable, SCRIPT, "--program", PROGRAM, "--table", table, *flags],
                          capture_output=True, text=True)


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    table = tmp_path_factory.mktemp("ticks") / "ticks.json"
    table.write_text(json.dumps({"platform": "", "sets": {"few": {LARGEST: 0, "p06": 0}}}))
    assert guard(table, "--write").returncode == 0
    return table.read_text()


@pytest.mark.parametrize("factors, platform, status, words", [
    ((1, 1), None, 0, "mean ratio 1.000"),
    ((3, 3), None, 0, "No solve takes markedly more"),
    ((0.7, 0.7), None, 1, "more work: the set 'few'."),
    ((0.3, 50), None, 1, f"more work: {LARGEST}."),
    ((0.3, 0.3), "another machine", 0, "NOT JUDGED")])
def test_only_a_marked_rise_on_the_tables_platform_fails(tmp_path, written, factors, platform, status, words):
    table = json.loads(written)
    ticks = table["sets"]["few"]
    ticks.update({solve: int(ticks[solve] * factor) for solve, factor in zip(ticks, factors)})
    table["platform"] = platform or table["platform"]
    (tmp_path / "ticks.json").write_text(json.dumps(table))
    run = guard(tmp_path / "ticks.json")
    assert run.returncode == status and words in run.stdout + run.stderr
