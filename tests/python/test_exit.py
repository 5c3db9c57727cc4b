"""Python's exit, while a daemon thread is somewhere inside the package."""

import subprocess
import sys

import pytest

SCRIPT = """
import sys, threading, time, muster

under_way = threading.Event()

def busy(*arguments):
    under_way.set()
    while True:
        time.sleep(0.001)

def labelling(node):
    under_way.set()
    while True:
        node.strong_scores(5)

def brief(*arguments):
    under_way.set()
    return 0

def stepping():
    env = muster.BranchingEnv()
    env.reset("p06")
    busy()

def reporting():
    plan = muster.solve("p01")
    while True:
        muster.report("p01", plan)
        under_way.set()

class SlowExit:
    def __del__(self, sleep=time.sleep):
        sleep(0.1)

# Keeps the interpreter half taken down until each thread has asked for the GIL.
sys.slow_exit = SlowExit()
threading.Thread(target=lambda: {work}, daemon=True).start()
assert under_way.wait(60)
sys.exit(7)
"""


@pytest.mark.parametrize("work", [
    "muster.solve('h12', threads=2, on_plan=brief)",
    "muster.solve('h12', threads=2, branching=brief)",
    "muster.solve('h12', threads=2, branching=busy)",
    "muster.solve('h12', threads=1, branching=labelling)",
    "muster.solve('h12', threads=2, node_selection=brief)",
    "muster.solve('h12', threads=2, heuristics=busy)",
    "muster.solve('h12', threads=2, log=busy)",
    "muster.bench(['h12'], {'mine': {'branching': brief}})",
    "stepping()",
    "reporting()"])
def test_a_daemon_thread_does_not_spoil_the_exit(tmp_path, work):
    run = subprocess.run([sys.executable, "-c", SCRIPT.format(work=work)], cwd=tmp_path, capture_output=True, text=True,
                         timeout=120)
    assert (run.returncode, run.stderr) == (7, "")
