import copy
import json
import pickle
import re
import shutil
from pathlib import Path

import numpy as np
import pytest

import muster

ROOT = Path(__file__).resolve().parents[2]
SCHEMA = json.loads((ROOT / "instances/instance.schema.json").read_text())


@pytest.fixture
def bare():
    """Has a record of each kind, with only the fields that are required."""
    return muster.build(
        horizon=12,
        nodes=[{"id": "Depot", "kind": "terminal"}, {"id": "Camp", "kind": "terminal"}],
        arcs=[{"id": "road", "from": "Depot", "to": "Camp", "mode": "road", "length": 2}],
        assets=[{"id": "truck", "mode": "road", "location": "Depot", "carries": "cargo", "weight_cap": 10, "speed": 1},
                {"id": "ship", "mode": "sea", "location": "Depot", "carries": "cargo", "weight_cap": 10, "speed": 1}],
        components=[{"id": name, "origin": "Depot", "destination": "Camp", "latest_arrival": 10,
                     "items": [{"name": "water", "quantity": 25, "weight": 1}]} for name in "ab"],
        precedence=[{"first": "a", "then": "b"}])


def records_of(instance):
    firsts = {"node": instance.nodes, "arc": instance.arcs, "asset": instance.assets, "component": instance.components,
              "item": instance.components[0].items, "precedence": instance.precedence}
    return [(instance, SCHEMA), *((records[0], SCHEMA["$defs"][kind]) for kind, records in firsts.items())]


@pytest.mark.parametrize("passed_on", [
    lambda instance: instance, muster.Instance.copy, lambda instance: pickle.loads(pickle.dumps(instance))])
def test_each_field_of_the_schema_is_an_attribute_with_its_default(bare, passed_on):
    instance = passed_on(bare)
    before = instance.to_json()
    for record, schema in records_of(instance):
        for name, described in schema["properties"].items():
            if name != "$schema":
                value = getattr(record, name)
                assert value == record.get(name, described.get("default", value)) and name in dir(record)
    assert instance.to_json() == before


def test_writing_out_the_defaults_changes_nothing(bare):
    cost = muster.solve(bare).objective
    for record, schema in records_of(bare):
        for name in schema["properties"].keys() - {"$schema"}:
            setattr(record, name, getattr(record, name))
    assert muster.solve(bare).objective == cost


def test_defaults_are_those_of_the_model(bare):
    truck, ship = bare.assets
    assert (truck.count, truck.ready, truck.group, truck.shared, ship.shared) == (None, 0, "truck", False, True)
    assert (bare.pax_weight, bare.precedence[0].min_lag, bare.nodes[0].parking) == (0.1, 1, None)
    assert bare.components[0].items[0].carried_by is None and bare.arcs[0].from_ == "Depot"
    assert muster.Record(first="a", then="b").max_lag is None and muster.Record(time=3).empty_cost is None
    for record, name in [(truck, "cout"), (truck, "min_lag"), (bare, "time")]:
        with pytest.raises(AttributeError, match=name):
            getattr(record, name)
    truck.ready = 3
    del truck.ready
    assert truck.ready == 0


def test_a_change_to_an_empty_default_reaches_only_its_record(bare):
    del bare["precedence"]
    lags, limits = bare.precedence, bare.nodes[1].capacity
    lags.append({"first": "b", "then": "a", "min_lag": 5})
    limits["truck"] = 99
    bare.nodes[1].capacity.ship = 1
    bare.arcs[0].closed_to_assets += ["ship"]
    assert bare["precedence"] == lags != [] and limits == {"truck": 99}
    assert [node.capacity for node in bare.nodes] == [{}, {"truck": 99, "ship": 1}]
    assert bare.arcs[0]["closed_to_assets"] == ["ship"]
    a, b = (component.moves[-1].arrive for component in muster.solve(bare).components)
    assert a - b >= 5


def test_items_is_the_field_and_still_the_method(bare):
    first, second = bare.components
    assert isinstance(first.items, list) and first.items == first["items"] == json.loads(json.dumps(first.items))
    assert dict(first.items()) == first and dict(bare.items()) == bare
    first.items[0].quantity = 5
    first.items.append({"name": "fuel", "quantity": 1, "weight": 1})
    second.items = first.items
    second.items.pop(0)
    copy.deepcopy(first.items).clear()
    assert [[item["quantity"] for item in component["items"]] for component in bare.components] == [[5, 1], [1]]
    loads = muster.solve(bare).components[1].moves[0].loads
    assert [load.item for load in loads] == ["fuel"]


def test_each_field_of_a_plan_is_an_attribute(bare):
    plan = muster.solve(bare)
    table = (ROOT / "docs/plans.md").read_text().split("| field | meaning |")[1].split("\n\n")[0]
    names = [name for row in table.splitlines()[2:] for name in re.findall(r"`(\w+)", row.split("|")[1])]
    assert len(names) > 20 and [name for name in names if not hasattr(plan, name)] == []
    assert plan.manifests == [] and plan.variables == {} and plan.options.time_limit is None
    assert plan.draws[0].time_at is plan.runs[0].arrive_at is plan.components[0].moves[0].depart_at is None
    assert {run.convoy for run in muster.solve(bare, sharing="all").runs} <= {None, "a", "b"}


def test_a_copy_is_an_instance_of_its_own():
    instance = muster.read("relief")
    changed = instance.copy()
    changed.components[0].latest_arrival = 3
    assert isinstance(changed, muster.Instance) and instance == muster.read("relief")
    assert muster.solve(changed).status == "infeasible" and muster.solve(instance.copy()).status == "optimal"


@pytest.mark.parametrize("form", [copy.copy, dict, lambda record: record | {}, lambda record: record.copy(),
                                  lambda record: json.loads(json.dumps(record))])
def test_any_dict_serves_as_an_instance_or_a_plan(tmp_path, form):
    instance = muster.read("relief")
    plan = muster.solve(instance)
    again = muster.solve(form(instance), start=form(plan), seed=np.int64(1), disable={"rounding"})
    assert again.objective == pytest.approx(plan.objective)
    assert muster.check(form(instance), form(plan)) == []
    assert muster.summary(form(instance), form(plan)) == muster.summary(instance, plan)
    assert muster.bench([form(instance)], out=tmp_path)[0].result.status == "optimal"


def test_every_shipped_instance_is_found_by_name():
    files = [file for ending in ("json", "xlsx") for file in ROOT.glob(f"instances/*/*.{ending}")]
    assert len(files) > 50
    for file in files:
        twins = [other for other in files if other.stem == file.stem]
        assert muster.read(file.stem) in [muster.read(twin) for twin in twins]
    with pytest.raises(muster.InputError, match="a set of instances"):
        muster.read("paper")
    with pytest.raises(muster.InputError, match="p99"):
        muster.read("p99")


def test_names_are_looked_up_where_the_program_looks(tmp_path, monkeypatch):
    (tmp_path / "paper").mkdir()
    shutil.copy(ROOT / "instances/paper/p02.json", tmp_path / "paper/mine.json")
    monkeypatch.setenv("MUSTER_DATA", str(tmp_path))
    assert muster.read("mine").name == "p02"
