import gc
import json
import os
import signal
import time
from pathlib import Path

import numpy as np
import pytest

import muster
from test_package import most_infeasible

SMALL = Path(__file__).resolve().parents[1] / "data/small/small003.json"
MIP = Path("/usr/share/coin/Data/Sample/p0033.mps")


def episode(env, instance, **keywords):
    node, info = env.reset(instance, **keywords)
    steps = []
    while node is not None:
        steps.append(env.step(most_infeasible(node)))
        node, _, _, _, info = steps[-1]
    return steps, info["plan"]


def threads():
    """Those of the process. One that has been joined may be listed for a moment longer."""
    time.sleep(0.05)
    return len(os.listdir("/proc/self/task"))


@pytest.mark.parametrize("instance, options", [
    ("p06", {"seed": 3}), ("p01", {"vehicles": "whole"}), (SMALL, {"method": "dpm"}), (MIP, {})])
def test_a_stepped_search_has_the_tree_of_solve(tmp_path, instance, options):
    options = {"node_limit": 150, "threads": 2, **options}
    solved = muster.solve(instance, branching="most-infeasible", trace=tmp_path / "solved", **options)
    steps, stepped = episode(muster.BranchingEnv(trace=tmp_path / "stepped", **options), instance)
    assert (tmp_path / "stepped").read_text() == (tmp_path / "solved").read_text()
    assert (stepped.objective, stepped.nodes, stepped.counters) == (solved.objective, solved.nodes, solved.counters)
    assert len(steps) > 1 and not any(step.terminated or step.truncated for step in steps[:-1])


@pytest.mark.parametrize("reward, total", [("nodes", lambda plan: plan.nodes),
                                           ("ticks", lambda plan: plan.counters["ticks"])])
def test_rewards_add_up_to_the_work(reward, total):
    steps, plan = episode(muster.BranchingEnv(reward=reward), "p06")
    assert sum(step.reward for step in steps) == -total(plan) and all(step.reward < 0 for step in steps[:-1])
    assert steps[-1].reward <= 0 and (steps[-1].terminated, steps[-1].truncated) == (True, False)


def test_the_dual_integral_is_that_of_the_trace(tmp_path):
    steps, plan = episode(muster.BranchingEnv(reward="dual_integral", trace=tmp_path / "trace"), "p06")
    events = [json.loads(line) for line in (tmp_path / "trace").read_text().splitlines()]
    ticks, bounds = np.array([(event["ticks"], event["bound"]) for event in events
                              if event["event"] == "bound" and event["nodes"] > 1]).T
    area = np.diff(ticks) / 1e6 @ (plan.objective - bounds[:-1])
    assert -sum(step.reward for step in steps) == pytest.approx(area, rel=0.15)


def test_a_maximum_has_the_dual_integral_of_its_minimum(tmp_path):
    def integral(sense, sign):
        columns = "".join(f" x{k} worth {sign * (20 + 7 * k % 11)} room {17 + 5 * k % 13}\n" for k in range(14))
        bounds = "".join(f" UI B x{k} 3\n" for k in range(14))
        (tmp_path / "sack.mps").write_text(f"NAME sack\nOBJSENSE\n {sense}\nROWS\n N worth\n L room\nCOLUMNS\n{columns}"
                                           f"RHS\n R room 300\nBOUNDS\n{bounds}ENDATA\n")
        return episode(muster.BranchingEnv(), tmp_path / "sack.mps")[0][-1].info["dual_integral"]

    assert integral("MAX", 1) == pytest.approx(integral("MIN", -1)) and integral("MAX", 1) > 0


def test_a_limit_truncates_and_an_episode_may_have_no_step():
    env = muster.BranchingEnv(node_limit=5)
    steps, plan = episode(env, "p06", seed=4)
    assert (steps[-1].terminated, steps[-1].truncated, plan.stop, plan.options.seed) == (False, True, "node_limit", 4)
    steps, plan = episode(env, "p06", options={"gap": 0.9})
    assert (steps, plan.status, plan.options.seed) == ([], "optimal", 0)
    with pytest.raises(RuntimeError, match="reset"):
        env.step(0)


def test_a_bad_step_leaves_the_episode_as_it_was():
    with muster.BranchingEnv() as env:
        first, _ = env.reset("p06")
        for index, error in [(-1, IndexError), (len(first), IndexError), (0.0, TypeError)]:
            with pytest.raises(error):
                env.step(index)
        assert len(first.strong_scores(5)) == len(first.graph.candidate_columns) == len(first)
        assert env.step(np.int64(0)).node.depth > first.depth
        assert len(first.features) > 0
        with pytest.raises(RuntimeError, match="only while"):
            first.strong_scores()


@pytest.mark.parametrize("options, cause", [({"reward": "time"}, "dual_integral"), ({"branching": "strong"}, "step"),
                                            ({"time_limt": 1}, "time-limit")])
def test_bad_options_are_refused(options, cause):
    with pytest.raises(muster.InputError, match=cause):
        muster.BranchingEnv(**options).reset("p01")


def test_no_thread_is_left_behind():
    before = threads()
    for in_a_cycle in (False, True):
        env = muster.BranchingEnv(threads=2)
        for _ in range(3):
            env.reset("p06")
            node = env.step(0).node
        assert threads() == before + 2
        env.itself = env if in_a_cycle else None
        del env
        gc.collect()
        assert threads() == before
        with pytest.raises(RuntimeError, match="only while"):
            node.strong_scores()


def test_ctrl_c_ends_the_episode(ctrl_c):
    before = threads()
    lines = []

    def interrupt_once(line):
        lines.append(line)
        if len(lines) == 1:
            os.kill(os.getpid(), signal.SIGINT)

    env = muster.BranchingEnv(time_limit=60, log=interrupt_once)
    with pytest.raises(KeyboardInterrupt):
        env.reset("m08")
    assert threads() == before and "interrupt" in " ".join(lines).lower()
