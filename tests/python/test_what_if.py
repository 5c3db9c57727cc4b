"""Repairs through the package."""

from pathlib import Path

import muster

CASES = Path(__file__).resolve().parents[1] / "data/what-if"


def test_held_convoys_keep_their_clock_times():
    old = muster.read_plan(CASES / "start-moved.old-plan.json")
    plan = muster.solve(CASES / "start-moved.json", repair=old, hold=["first", "second"])
    assert [convoy.moves[0].depart_at for convoy in plan.components] == ["2026-03-03 08:00", "2026-03-03 17:00"]
    assert not muster.check(CASES / "start-moved.json", old)


def test_a_repair_keeps_the_old_model_unless_told_otherwise():
    instance, old = CASES / "more-water.json", CASES / "more-water.old-plan.json"
    assert muster.solve(instance, repair=old).options.vehicles == "packed"
    assert muster.solve(instance, repair=old, vehicles="fractional").options.vehicles == "fractional"
