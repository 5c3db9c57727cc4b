import subprocess
import sys

import muster
from test_records import ROOT


def test_the_reference_is_current_and_complete():
    script = [sys.executable, ROOT / "scripts/python_reference.py"]
    page = subprocess.run(script, check=True, capture_output=True, text=True).stdout
    assert page == (ROOT / "docs/python-reference.md").read_text(), "run scripts/python_reference.py"
    assert [name for name in muster.__all__ if f"### `{name}" not in page] == ["__version__"]
