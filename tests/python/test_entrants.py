"""Callables as the configurations of a campaign."""

import os
import signal
import sys
import time

import pytest

import muster


def honest(instance, seed, time_limit):
    print("seed", seed)
    return muster.solve(instance, seed=seed, time_limit=time_limit, threads=2)


def test_a_callable_runs_beside_muster(tmp_path):
    best = muster.solve("p01", threads=2)
    timetable = best.copy().components
    for component in timetable:
        for move in component.moves:
            del move.loads
    records = muster.bench(["p01"], {
        "honest": honest, "muster": {}, "timetable": lambda instance, seed, time_limit: {"components": timetable},
        "bound": lambda instance, seed, time_limit: {"bound": 5}, "silent": lambda instance, seed, time_limit: None,
    }, out=tmp_path, seeds=[3], jobs=2)
    results = {record.configuration: record.result for record in records}
    assert records[0].configuration == "honest" and all(record.cpu_seconds is not None for record in records)
    for name in ("honest", "muster", "timetable"):
        assert results[name].objective == pytest.approx(best.objective, rel=2e-4)
    assert (results["bound"].bound, results["silent"].status) == (5, "unknown")
    assert "seed 3" in (tmp_path / "logs/p01.honest.3.log").read_text()
    assert len(muster.read_campaign(tmp_path)) == 5
    assert "timetable" in muster.report_campaign(tmp_path).read_text("utf-8")


def cheat(instance, seed, time_limit):
    plan = muster.solve(instance, threads=1)
    del plan.runs[0]
    return plan


def test_a_bad_callable_costs_its_own_run_alone(tmp_path):
    bad = {"cheats": cheat, "boasts": lambda *given: {"bound": 1e12}, "raises": lambda *given: 1 / 0,
           "exits": lambda *given: sys.exit(0), "dies": lambda *given: os.kill(os.getpid(), signal.SIGKILL),
           "hangs": lambda *given: time.sleep(600), "babbles": lambda *given: "a plan"}
    with pytest.warns(UserWarning) as warnings:
        records = muster.bench(["relief"], {"muster": {}, **bad}, out=tmp_path, time_limit=2, jobs=2)
    failures = {record.configuration: record.failure for record in records if record.failure}
    assert failures.keys() == bad.keys() and len(warnings) == len(bad) and records[0].result.status == "optimal"
    assert "ZeroDivisionError" in failures["raises"] and "str" in failures["babbles"]
    assert "Traceback" in (tmp_path / "logs/relief.raises.0.log").read_text()


def test_a_callable_may_run_alone_in_this_process_and_is_resumed(tmp_path):
    calls = []

    def entrant(instance, seed, time_limit):
        calls.append((instance.name, seed, time_limit))

    for seeds in (range(1), range(2)):
        records = muster.bench(["p01"], {"mine": entrant}, out=tmp_path, seeds=seeds, time_limit=7, isolate=False)
    assert calls == [("p01", 0, 7), ("p01", 1, 7)] and [record.configuration for record in records] == ["mine"] * 2
    with pytest.raises(muster.InputError, match="redo"):
        muster.bench(["p01"], {"mine": honest}, out=tmp_path, time_limit=7)


def test_a_command_is_an_entrant(tmp_path):
    command = f"{sys.executable} -m muster solve {{instance}} --out {{plan}}"
    own, other = muster.bench(["relief"], solver={"other": command}, out=tmp_path)
    assert other.result.objective == pytest.approx(own.result.objective)
