"""Delays, drops, closures, a fixed past and checkpoints, as Python gives them."""

import datetime

import pandas as pd
import pytest

import muster
from test_package import most_infeasible
from test_records import bare  # noqa: F401

START = datetime.datetime(2026, 3, 2, 6)


def test_a_plan_has_its_delay_and_its_drops(bare):  # noqa: F811
    plan = muster.solve(bare)
    assert (plan.delay, plan.dropped, plan.options.objective) == (None, [], "cost")
    bare.components[1].latest_arrival = 2
    late = muster.solve(bare, objective="tardiness")
    assert (late.status, late.delay.worst, late.delay.bound) == ("optimal", 1, 1) and "delay" in late._repr_html_()
    bare.components[1].drop_cost = 40
    short = muster.solve(bare, heuristics=lambda best, seed: [best] if best else [])
    assert (short.dropped, short.objective, muster.check(bare, short)) == (["b"], 40, [])


def test_closures_and_now_may_be_dates(bare):  # noqa: F811
    hour = datetime.timedelta(hours=1)
    arcs = pd.DataFrame(bare.arcs).assign(closed_during=[[(START, START + 3 * hour)]])
    instance = muster.build(**{**bare, "arcs": arcs}, start=START, period_length=hour)
    old = muster.solve(instance, objective="lateness")
    assert instance.arcs[0].closed_during == [[0, 2]] and old.components[0].moves[0].depart == 3
    instance.arcs[0].closed_during.append([4, 6])
    new = muster.solve(instance, repair=old, now=START + 4 * hour)
    assert new.components[0].moves[0].depart == 3 and new.components[1].moves[0].depart >= 7


def test_a_search_is_saved_and_resumed(tmp_path):
    saved = tmp_path / "p06.checkpoint"
    whole = muster.solve("p06", branching=most_infeasible)
    first = muster.solve("p06", branching=most_infeasible, node_limit=whole.nodes // 2, checkpoint=saved,
                         checkpoint_every=0.5)
    rest = muster.solve("p06", branching=most_infeasible, resume=saved)
    assert (first.stop, rest.status) == ("node_limit", "optimal")
    assert rest.objective == pytest.approx(whole.objective, rel=2e-4)
    assert muster.solve("p06", resume=saved, node_limit=0).bound >= first.bound
    for keywords, cause in [({"resume": saved}, "p06.checkpoint"), ({"checkpoint_every": -1}, "checkpoint-every")]:
        with pytest.raises(muster.InputError, match=cause):
            muster.solve("p01", **keywords)
