"""scripts/manual.py, and through it the commands, the Python and the links of the manual."""

import subprocess
import sys
from pathlib import Path

import pytest

from muster.program import PROGRAM

ROOT = Path(__file__).resolve().parents[2]
SCRIPT = ROOT / "scripts/manual.py"


def manual(*arguments):
    return subprocess.run([sys.executable, "-B", SCRIPT, "--program", PROGRAM, *arguments], capture_output=True,
                          text=True)


def test_the_manual_works():
    done = manual()
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize("text, fault", [
    ("```sh\nmuster solve p01 --treads 2\nmuster list\n```\n", "--threads"),
    ("```sh\nscripts/absent.sh\n```\n", "no scripts/absent.sh"),
    ("```sh\ncmake --preset absent\n```\n", "no preset absent"),
    ("```python\nimport muster\nmuster.absent\n```\n", "AttributeError"),
    ("# Here\n[a](#here) [b](#there) [c](absent.md)\n", "nowhere: #there, absent.md")])
def test_a_fault_in_a_page_is_found(tmp_path, text, fault):
    (tmp_path / "page.md").write_text(text)
    done = manual(tmp_path / "page.md")
    assert done.returncode == 1 and fault in done.stdout


def test_a_stale_output_is_remade(tmp_path):
    page = "```sh\nmuster solve relief\n```\n\n<!-- output: grep -o 24,624.38 | uniq -->\n```text\n{}\n```\nEnd\n"
    (tmp_path / "page.md").write_text(page.format("stale"))
    assert manual("--write", tmp_path / "page.md").returncode == 0
    assert (tmp_path / "page.md").read_text() == page.format("24,624.38")
