"""Uses every function, attribute and keyword of the Python package of release 1.1. It runs in a copy of files/."""

import copy
import dataclasses
import json
import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import muster


@pytest.fixture(autouse=True)
def in_a_copy_of_the_files(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(Path(__file__).parent / "files", tmp_path / "files"))


def has(thing, names):
    return [name for name in names.split() if not hasattr(thing, name)] == []


def test_names():
    names = """Candidate Heuristic InputError Instance InternalError Mip NodeSelection OutputError Plan Record Rule
        RuleWithState TreeNode WaitingNode __version__ bench build check feature_names generate read read_plan report
        solve summary"""
    assert has(muster, names) and set(names.split()) <= set(muster.__all__)
    assert issubclass(muster.InputError, ValueError) and issubclass(muster.OutputError, OSError)
    assert issubclass(muster.InternalError, RuntimeError)
    assert muster.feature_names[:22] == tuple("""is_integer is_single_y is_leg is_visit is_time_window is_order
        is_sharing violation weight distance_down distance_up prefers_up value reduced_cost window position
        estimate_down estimate_up pseudocost_score observations depth gap""".split())
    assert dataclasses.astuple(muster.WaitingNode(1, 2.0, 3.0, "leg", True))[:5] == (1, 2.0, 3.0, "leg", True)
    assert muster.Candidate("leg", 1, 0.5, 1.0, *[None] * 8, 0.5, 0.0, 0, 9, "words").text == "words"
    version = subprocess.run([sys.executable, "-m", "muster", "--version"], check=True, capture_output=True, text=True)
    assert muster.__version__ in version.stdout


def test_an_instance_is_a_dict_with_attributes():
    instance = muster.read(source="dated.xlsx", encoding="windows-1254")
    stored = json.loads(Path("dated.json").read_text(encoding="utf-8"))
    assert isinstance(instance, muster.Instance) and isinstance(instance, muster.Record) and isinstance(instance, dict)
    assert instance == stored == json.loads(json.dumps(instance)) == json.loads(instance.to_json())
    assert instance == muster.Instance.from_json(text=instance.to_json()) == muster.Instance(stored)
    assert instance == copy.deepcopy(instance) == pickle.loads(pickle.dumps(instance)) == instance.copy()
    assert has(instance, "format name horizon start period_length nodes arcs assets components")
    component = instance.components[0]
    assert dict(component.items()) == component and component["items"][0].name == "water"
    assert "ready" not in instance.assets[0] and instance.assets[0].get("ready", 7) == 7
    component.latest_arrival = np.int64(15)
    instance["name"] = "changed"
    for path in ("new.json", "new.xlsx", Path("new-tables")):
        instance.write(path=path)
        assert muster.read(path) == instance
    del stored["format"]
    assert muster.build(**stored) == muster.read(Path("dated.json"))


def test_instances_are_shipped_and_generated():
    assert [muster.read(name).name for name in ("p01", "l01", "h01", "m01")] == ["p01", "l01", "h01", "m01"]
    assert muster.read("relief").components
    for keyword, name in {"problem": "p01", "long": "l01", "hard": "h01", "large": "m01"}.items():
        assert muster.generate(**{keyword: 1}) == muster.read(name)
    mine = muster.generate(problem=3, seed=2, name="mine", nodes=30, arcs=120, destinations=2, transfer_points=3,
                           components=6, items=5, horizon=80, window=15, trip=20, refine=2, capacity=0.5)
    assert (mine.name, len(mine.components)) == ("mine", 6)


def test_a_plan_has_the_fields_of_its_file():
    plan = muster.read_plan(path="packed.plan.json")
    assert isinstance(plan, muster.Plan) and plan.samples == {}
    assert has(plan, """format status stop unbounded objective bound gap bound_source fractional_bound root nodes
        abandoned_nodes lp_iterations seconds instance version options reasons draws runs components milestones
        counters incumbents trajectory manifests warnings start period_length""")
    assert has(plan.components[0].moves[0], "arc depart arrive loads depart_at arrive_at") and plan.counters["ticks"]
    assert muster.check(instance="dated.json", plan=plan) == [] != muster.check("relief", plan)
    assert "stores" in muster.summary(instance="dated.json", plan=plan)
    assert muster.report(instance="dated.json", plan=plan, out="page.html") == Path("page.html").read_text("utf-8")
    plan.write(path="new.plan.json")
    assert muster.read_plan("new.plan.json") == plan
    with pytest.raises(muster.OutputError):
        plan.write("no/such/folder.json")
    with pytest.raises(muster.InputError):
        muster.read("missing.json")


def test_pickles_open():
    instance, plan = pickle.loads(Path("solved.pickle").read_bytes())
    assert instance == muster.read("p01") and muster.check(instance, plan) == []
    assert plan.samples["chosen"].shape[1] == 3


def test_the_keywords_of_solve():
    lines, plans = [], []
    plan = muster.solve(
        instance="dated.json", log=lines.append, on_plan=plans.append, fleet="limited", sharing="instance",
        vehicles="fractional", method="search", relaxation="auto", root="auto", branching="reliability:threshold=2",
        node_selection="plunge", pure_probing=True, threads=1, seed=3, gap=1e-6, absolute_gap=0, time_limit=60,
        node_limit=1000, work_limit=100, memory_limit=8000, cutoff=1e9, rel_share=0.1, disable=["rounding", "fixing"],
        debug_plan="dated.plan.json", out="new.plan.json", trace="new.jsonl", vbc=Path("new.vbc"), heuristics=None)
    old = muster.read_plan("dated.plan.json")
    assert plan.status == "optimal" and plan.objective == pytest.approx(old.objective) and lines and plans
    assert muster.read_plan("new.plan.json") == plan and Path("new.jsonl").exists() and Path("new.vbc").exists()
    assert muster.solve("dated.json", start=old, log=True).status == "optimal"
    assert muster.solve("dated.json", repair="dated.plan.json", hold=["stores"], vehicles="packed").manifests
    assert muster.solve("h12", on_plan=lambda plan: True, time_limit=60).stop == "interrupted"

    mip = muster.read("unbounded.mps")
    assert mip == muster.Mip(path=Path("unbounded.mps")) and muster.solve(mip).unbounded


class Counting:
    def __init__(self):
        self.rows = 0

    def __call__(self, node):
        assert isinstance(node, muster.TreeNode) and node.instance.name == "p06"
        assert has(node, "depth bound relaxation incumbent gap id parent_id best_plan")
        assert node.features.shape == (len(node), len(muster.feature_names)) and node.features.flags.writeable
        assert node.strong_scores(pivots=5).shape == (len(node),) and len(node.probe(index=0, pivots=5)) == 2
        assert has(node.candidates[0], """kind key violation weight convoy other_convoy place next_place arc asset
            period variable value reduced_cost earliest latest text""")
        node.record(name="chosen", values=[node.depth, node.bound])
        node.count(name="calls", amount=2)
        return np.argmax(node.features[:, 7])

    def learn(self, name, node, values):
        self.rows += 1

    def finish(self):
        return {"rows": self.rows}


def test_callables():
    waiting, seeds = [], []

    def order(node):
        waiting.append(node)
        return node.estimate

    def propose(best, seed):
        seeds.append(seed)
        return best and [{"components": best.components}]

    plan = muster.solve("p06", branching=Counting(), node_selection=order, heuristics=propose, node_limit=10)
    assert plan.counters["rule_calls"] == 2 * plan.counters["rule_rows"] == 2 * len(plan.samples["chosen"]) > 0
    assert has(waiting[0], "depth bound estimate kind up") and seeds


def test_the_keywords_of_bench():
    records = muster.bench(
        instances=[muster.read("p06")], configurations={"plain": {"node_limit": 5}, "mine": {"branching": Counting()}},
        out="new", seeds=range(1), fleet="limited", sharing=["instance"], vehicles="fractional", baseline="plain",
        flags="--node-limit 5", time_limit=60, gap=1e-4, absolute_gap=0, work_limit=10, threads=1, jobs=1,
        time_shift=1, node_shift=10, paper_tables=False, redo=True, latex=True, write_solu="new.solu")
    assert [record.configuration for record in records] == ["plain", "mine"] and records[1].result.nodes > 0
    assert has(records[0], """format instance seed arguments instance_digest program peer maximise time_limit jobs
        machine wall_seconds cpu_seconds peak_megabytes failure""")
    assert len(muster.bench(["dated.json"], rules=["random", "strong"], out="rules")) == 2
