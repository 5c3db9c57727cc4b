"""DataFrames, dates, notebooks, and the commands that are functions."""

import datetime
import subprocess
import sys
import xml.etree.ElementTree as ElementTree
import zipfile

import numpy as np
import pandas as pd
import pytest

import muster
from test_records import ROOT, bare  # noqa: F401

START = datetime.datetime(2026, 3, 2, 6)


def program(*words):
    return subprocess.run([sys.executable, "-m", "muster", *words], check=True, capture_output=True, text=True).stdout


@pytest.mark.parametrize("source", ["relief", "quake", "p01", ROOT / "tests/data/every_field.json"])
def test_the_tables_of_an_instance_build_it(tmp_path, source):
    muster.read(source).write(tmp_path / "tables")
    frames = {path.stem: pd.read_csv(path, float_precision="round_trip") for path in (tmp_path / "tables").iterdir()}
    top = frames.pop("instance").dropna(axis=1).to_dict("records")[0]
    frames["nodes"] = frames["nodes"].set_index("id")
    assert muster.build(**top, **frames) == muster.read(tmp_path / "tables")


def test_cells_may_be_numbers_lists_and_gaps(bare):  # noqa: F811
    nodes = pd.DataFrame({"id": [1, 2], "kind": "terminal", "capacity": [{"truck": 9}, None]})
    arcs = pd.DataFrame([{**bare.arcs[0], "from": 1.0, "to": 2, "closed_to_assets": np.array(["ship"])}])
    assets = pd.DataFrame(bare.assets).assign(location=1, count=pd.array([4, pd.NA], "Int64"), ready=[np.nan, 2])
    components = pd.DataFrame(bare.components).assign(origin=1, destination=2)
    built = muster.build(horizon=12, nodes=nodes, arcs=arcs, assets=assets, components=components)
    assert [node.capacity for node in built.nodes] == [{"truck": 9}, {}] and built.arcs[0].from_ == "1"
    assert [(asset.count, asset.ready) for asset in built.assets] == [(4, 0), (None, 2)]
    assert built.arcs[0].closed_to_assets == ["ship"] and built.components[0].items == bare.components[0].items


def test_faults_in_frames_are_named(bare):  # noqa: F811
    for tables, cause in [({"items": pd.DataFrame({"component": ["a", "c"]})}, r'items\[1\].component: unknown.*"c"'),
                          ({"nodes": pd.DataFrame([[1, 2]], columns=["id", "id"])}, "nodes: the column id"),
                          ({"nodes": pd.DataFrame(bare.nodes).assign(knid=1)}, r"nodes\[0\].*knid")]:
        with pytest.raises(muster.InputError, match=cause):
            muster.build(**{**bare, **tables})


@pytest.mark.parametrize("deadline, period", [
    (START + datetime.timedelta(hours=21), 10), (pd.Timestamp("2026-03-03 02:00"), 10), (datetime.date(2026, 3, 2), 8),
    (np.datetime64("2026-03-03T02:00", "ns"), 10), (np.datetime64("2026-03-02"), 8), (datetime.time(2), 10),
    (datetime.timedelta(hours=20), 10), (np.timedelta64(1200, "m"), 10)])
def test_times_may_be_dates(bare, deadline, period):  # noqa: F811
    for component in bare.components:
        component.latest_arrival = deadline
    clock = {"start": START, "period_length": pd.Timedelta("2h"), "horizon": datetime.timedelta(days=1)}
    built = muster.build(**{**bare, **clock})
    assert (built.horizon, built.components[0].latest_arrival) == (12, period)


def test_a_column_of_dates_may_have_gaps_but_no_time_zone(bare):  # noqa: F811
    components = pd.DataFrame(bare.components).assign(earliest_departure=pd.to_datetime(["2026-03-02 09:00", None]))
    fields = {**bare, "period_length": "1 h", "components": components}
    assert [one.earliest_departure for one in muster.build(**fields, start=START).components] == [3, 0]
    with pytest.raises(muster.InputError, match="time zones"):
        muster.build(**fields, start=START.replace(tzinfo=datetime.timezone.utc))


def test_a_plan_shows_itself(bare):  # noqa: F811
    bare.components[0].id = bare.precedence[0].first = "<b>&"
    plan = muster.solve(bare)
    page = ElementTree.fromstring(plan._repr_html_())
    assert len(page.findall(".//rect")) == 2 and {"optimal", "<b>&"} <= set(page.itertext())
    bare.components[0].latest_arrival = 1
    plan = muster.solve(bare)
    assert plan.reasons[0].message in ElementTree.fromstring(plan._repr_html_()).itertext()


def test_compare_and_export_are_the_commands(tmp_path):
    plans = [muster.solve("relief", vehicles=name, out=tmp_path / name) for name in ("fractional", "whole")]
    assert muster.compare(plans[0], tmp_path / "whole") == \
        program("compare", tmp_path / "fractional", tmp_path / "whole")
    muster.export(muster.read("p01"), tmp_path / "mine.mps", model="compact", fleet="unlimited")
    program("export", "p01", "--model=compact", "--fleet=unlimited", "--out", tmp_path / "theirs.mps")
    assert (tmp_path / "mine.mps").read_text() == (tmp_path / "theirs.mps").read_text()
    with pytest.raises(muster.InputError, match="compact"):
        muster.export("relief", tmp_path / "mine.mps", model="small")


def test_a_report_may_be_a_workbook(tmp_path):
    muster.report("relief", muster.solve("relief"), tmp_path / "plan.xlsx")
    assert b"movements" in zipfile.ZipFile(tmp_path / "plan.xlsx").read("xl/workbook.xml").lower()


def test_a_campaign_is_a_table_and_a_page(tmp_path):
    instances = [muster.Instance(muster.read("relief"), name=name) for name in ("007", "12")]
    records = muster.bench(instances, {"own": {}, "1e3": {"node_limit": 1}}, out=tmp_path)
    rows = muster.read_campaign(tmp_path)
    assert [(row["instance"], row["configuration"], row["nodes"], row["failure"]) for row in rows] == \
        [(record.instance, record.configuration, record.result.nodes, None) for record in records]
    frame = pd.DataFrame(rows)
    assert (frame.ticks.dtype, frame.objective.dtype) == (np.int64, np.float64)
    assert "1e3" in muster.report_campaign(tmp_path).read_text(encoding="utf-8")
    for function in (muster.read_campaign, muster.report_campaign):
        with pytest.raises(muster.InputError):
            function(tmp_path / "instances")


def test_samples_are_written(tmp_path):
    plan = muster.solve("p01", branching=lambda node: node.record("depth", [node.depth]) or 0, node_limit=9,
                        samples=tmp_path / "samples.csv")
    written = pd.read_csv(tmp_path / "samples.csv", header=None)
    assert written.iloc[:, 1:].values.tolist() == plan.samples["depth"].tolist()
