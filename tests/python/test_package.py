import copy
import json
import os
import re
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import numpy as np
import pytest

import muster

ROOT = Path(__file__).resolve().parents[2]
VIOLATION = muster.feature_names.index("violation")


def most_infeasible(node):
    return node.features[:, VIOLATION].argmax()


def tree(tmp_path, instance="p06", **options):
    """The trace without its ids, which have gaps once a rule has seen them, and the counted work."""
    plan = muster.solve(instance, trace=tmp_path / "trace", **options)
    events = [json.loads(line) for line in (tmp_path / "trace").read_text().splitlines()]
    order = {0: 0}
    for event in events:
        if event["event"] == "node":
            event["id"], event["parent"] = order.setdefault(event["id"], len(order)), order[event["parent"]]
    return events, plan.counters["ticks"], plan.lp_iterations


def test_a_rule_gives_the_tree_of_its_twin(tmp_path):
    assert tree(tmp_path, branching=most_infeasible) == tree(tmp_path, branching="most-infeasible")


def test_a_node_selection_gives_the_tree_of_its_twin(tmp_path):
    assert tree(tmp_path, node_selection=lambda node: node.bound) == tree(tmp_path, node_selection="best-bound")


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("options", [{}, {"relaxation": "handovers"}])
def test_labels_leave_the_tree_as_it_is(tmp_path, threads, options):
    def probing(node):
        node.probe(0)
        return most_infeasible(node)

    def labelling(node):
        node.record("labels", np.column_stack([node.features, node.strong_scores()]))
        return probing(node)

    plain = tree(tmp_path, branching=probing, threads=1, node_limit=40, **options)
    assert tree(tmp_path, branching=labelling, threads=threads, node_limit=40, **options) == plain


@pytest.mark.parametrize("instance, options", [
    ("p06", {"vehicles": "whole"}), ("p01", {"relaxation": "handovers"}),
    (ROOT / "tests/data/small/small003.json", {"method": "dpm"}),
    ("/usr/share/coin/Data/Sample/p0201.mps", {})])
def test_a_rule_sees_what_the_trace_says(tmp_path, instance, options):
    seen = {}

    def rule(node):
        assert node.features.shape == (len(node), len(muster.feature_names)) and np.isfinite(node.features).all()
        assert np.isfinite(node.strong_scores(20)).all() if len(seen) < 3 else True
        first = node.candidates[0]
        assert first.variable is not None if node.instance is None else first.convoy or first.asset
        if first.convoy:
            assert first.convoy in [component.id for component in node.instance.components]
            assert first.convoy in first.text and first.earliest <= first.latest
        seen[node.id] = (node.parent_id, node.depth, node.relaxation, first.kind)
        return 0

    muster.solve(instance, branching=rule, trace=tmp_path / "trace", node_limit=60, threads=2, **options)
    events = [json.loads(line) for line in (tmp_path / "trace").read_text().splitlines()]
    assert seen and seen == {event["id"]: (event["parent"], event["depth"], event["relaxation"], event["split"])
                             for event in events if event.get("fate") == "branched"}


def test_arrays_hold_the_solvers_numbers():
    checked = []

    def rule(node):
        assert node.features[:, VIOLATION].tolist() == [candidate.violation for candidate in node.candidates]
        scores = node.strong_scores()
        assert scores.dtype == np.float64 and scores.strides == (8,) and scores.flags.writeable
        for index, score in enumerate(scores):
            down, up = node.probe(index)
            if 1 < min(down, up) <= max(down, up) < np.inf:
                assert score == pytest.approx(down * up, rel=1e-3)
                checked.append(score)
        return 0

    muster.solve("/usr/share/coin/Data/Sample/p0201.mps", branching=rule, pure_probing=True, node_limit=2, threads=1)
    assert len(set(checked)) > 1


def test_the_compiled_module_suits_any_numpy():
    """The binary interface of NumPy, which version 2 changed, is reached only through the capsule of this name."""
    assert Path(muster._core.__file__).read_bytes().count(b"_ARRAY_API") == 0


def test_the_package_solves_p01_by_itself(tmp_path):
    command = [sys.executable, "-m", "muster", "solve", "p01", "--json", "--quiet"]
    plan = json.loads(subprocess.run(command, cwd=tmp_path, check=True, capture_output=True).stdout)
    assert plan["status"] == "optimal" and plan["objective"] == muster.solve("p01").objective
    assert f"version: {muster.__version__}\n" in (ROOT / "CITATION.cff").read_text()


class TakeTurns:
    """Prefers the kind of split that it has used least."""

    def __init__(self):
        self.used = np.zeros(7)

    def __call__(self, node):
        index = (node.features[:, :7] @ self.used - node.features[:, VIOLATION]).argmin()
        node.record("kind", node.features[index, :7])
        node.count("calls")
        return index

    def learn(self, name, node, values):
        self.used += values

    def finish(self):
        return {"learned": int(self.used.sum())}


def test_a_rule_with_state_repeats():
    rule = TakeTurns()
    one, two = (muster.solve("p06", branching=rule, threads=threads, node_limit=300) for threads in (1, 2))
    assert one.counters == two.counters and np.array_equal(one.samples["kind"], two.samples["kind"])
    assert one.counters["rule_calls"] == one.counters["rule_learned"] == len(one.samples["kind"]) > 10


def test_a_heuristic_proposes_a_timetable():
    best = muster.solve("p01")
    timetable = copy.deepcopy(best.components)
    for component in timetable:
        for move in component.moves:
            del move["loads"]
    plan = muster.solve("p01", heuristics=lambda plan, seed: [{"components": timetable}], node_limit=1)
    assert plan.objective == pytest.approx(best.objective)
    assert plan.incumbents[-1].source == "python"


def fail(*arguments):
    raise ZeroDivisionError("mine")


@pytest.mark.parametrize("option", ["branching", "node_selection", "heuristics", "on_plan", "log"])
def test_an_exception_is_passed_on(option):
    with pytest.raises(ZeroDivisionError, match="mine"):
        muster.solve("p12", threads=2, **{option: fail})


def test_keywords_take_the_forms_of_python(tmp_path):
    listed = subprocess.run([sys.executable, "-m", "muster", "list"], check=True, capture_output=True, text=True).stdout
    name, value = re.search(r"^ +([\w.-]+)=([\d.]+) ", listed[listed.index("--set"):], re.M).groups()
    assert muster.solve("relief", set={name: float(value)}).options.set.startswith(name + "=")

    text = muster.Instance(muster.read("relief"), name="Ağrı").to_json()
    (tmp_path / "turkish.json").write_text(text, encoding="cp1254")
    assert muster.solve(tmp_path / "turkish.json", encoding="windows-1254").instance == "Ağrı"


def test_a_repair_keeps_its_model_unless_a_keyword_or_a_campaign_names_one(tmp_path):
    old = muster.solve("relief", vehicles="whole", out=tmp_path / "old.json")
    assert muster.solve("relief", repair=old).options.vehicles == "whole"
    assert muster.solve("relief", repair=old, vehicles="fractional").options.vehicles == "fractional"
    for name, rule in {"apart": "random", "in-process": most_infeasible}.items():
        records = muster.bench(["relief"], {name: {"repair": tmp_path / "old.json", "branching": rule}},
                               vehicles=["fractional", "packed"], out=tmp_path / name)
        assert [record.result.options.vehicles for record in records] == ["fractional", "packed"]


def test_faults_are_python_errors():
    with pytest.raises(muster.InputError, match="time-limit"):
        muster.solve("p01", time_limt=1)
    with pytest.raises(ValueError, match="horizon"):
        muster.build(nodes=[], arcs=[], assets=[], components=[])
    with pytest.raises(IndexError):
        muster.solve("p01", branching=lambda node: len(node))
    kept = []
    muster.solve("p01", branching=lambda node: kept.append(node) or 0, node_limit=3)
    with pytest.raises(RuntimeError, match="only while"):
        kept[0].strong_scores()


def test_a_solve_lets_other_threads_run_and_obeys_ctrl_c(ctrl_c):
    def interrupt():
        time.sleep(0.2)
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        muster.solve("h12", time_limit=60)


def test_a_callback_stops_the_solve():
    plan = muster.solve("h12", on_plan=lambda plan: True, time_limit=60)
    assert (plan.status, plan.stop) == ("feasible", "interrupted")
    assert muster.check("h12", plan) == []


def test_a_campaign_keeps_counters_and_samples_and_can_be_moved(tmp_path):
    configurations = {"own": {}, "turns": {"branching": TakeTurns()}}
    records = muster.bench(["p01", muster.generate(problem=2, seed=5)], configurations,
                           out=tmp_path / "first", work_limit=0.2)
    assert [record.configuration for record in records] == ["own", "turns"] * 2
    assert records[1].result.counters["rule_calls"] > 0
    assert records[1].peak_megabytes is records[1].cpu_seconds is None
    (tmp_path / "first").rename(tmp_path / "moved")
    assert (tmp_path / "moved/samples/p01.turns.0.csv").exists()
    assert str(tmp_path) not in (tmp_path / "moved/campaign.json").read_text()
    subprocess.run([sys.executable, "-m", "muster", "report", tmp_path / "moved"], check=True)


def test_the_learning_example_runs(tmp_path):
    command = [sys.executable, ROOT / "examples/learn_to_branch.py", "--rounds=2", "--seeds=1", "--test-seeds=1",
               "--out", tmp_path]
    assert "nodes: " in subprocess.run(command, check=True, capture_output=True, text=True).stdout
