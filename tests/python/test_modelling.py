"""What docs/modelling.md says of the model, each claim on a tiny instance."""

import pytest

import muster


def crossing(convoys=1, port=None, arc=None, ship=None, item=None, due=20, **top):
    """Each convoy fills one ship, from A to the port B. A run takes 2 periods and costs 10, and a ship costs 100."""
    return muster.build(
        horizon=21, nodes=[{"id": "A", "kind": "terminal"}, {"id": "B", "kind": "transfer", **(port or {})}],
        arcs=[{"id": "lane", "from": "A", "to": "B", "mode": "sea", "length": 10, "two_way": True, **(arc or {})}],
        assets=[{"id": "ship", "mode": "sea", "location": "A", "carries": "cargo", "weight_cap": 10, "speed": 5,
                 "fixed_cost": 100, "loaded_cost": 1, "empty_cost": 1, **(ship or {})}],
        components=[{"id": f"c{k}", "origin": "A", "destination": "B", "latest_arrival": due,
                     "items": [{"name": "load", "quantity": 1, "weight": 10, **(item or {})}]} for k in range(convoys)],
        **top)


def solve(instance, **options):
    return muster.solve(instance, **{"vehicles": "packed", **options})


def soonest(instance):
    """The least period by which all convoys can have arrived."""
    return solve(instance, objective="lateness").delay.worst


def test_a_berth_is_a_capacity_of_two_and_takes_one_ship_a_period():
    assert solve(crossing(port={"capacity": {"ship": 1}})).status == "infeasible"
    assert soonest(crossing(2, port={"capacity": {"ship": 2}})) == 3
    assert soonest(crossing(2, port={"capacity": {"ship": 4}})) == 2


def test_a_ship_that_unloads_holds_no_berth():
    assert soonest(crossing(1, port={"capacity": {"ship": 2}}, ship={"unload_time": 4})) == 6
    assert soonest(crossing(2, port={"capacity": {"ship": 2}}, ship={"unload_time": 4})) == 7


def test_an_idle_ship_blocks_the_berth_unless_there_is_a_lot():
    berth, one_way = {"capacity": {"ship": 2}}, {"two_way": False}
    assert solve(crossing(2, port=berth, arc=one_way)).status == "infeasible"
    assert solve(crossing(2, port={**berth, "parking": {}}, arc=one_way)).objective == 220


def test_a_lot_takes_a_period_unless_unloading_covers_it():
    assert [soonest(crossing(port=port)) for port in ({}, {"parking": {}})] == [2, 3]
    assert [soonest(crossing(port=port, ship={"unload_time": 1})) for port in ({}, {"parking": {}})] == [3, 3]


def test_each_arc_is_rounded_up_to_whole_periods():
    instance = crossing(ship={"speed": 10})
    assert soonest(instance) == 1
    instance.nodes.append({"id": "buoy", "kind": "junction"})
    instance.arcs = [{"id": ends[0], "from": ends[0], "to": ends[1], "mode": "sea", "length": 5}
                     for ends in (("A", "buoy"), ("buoy", "B"))]
    assert soonest(instance) == 2


def test_closures_make_a_timetable():
    ferry = crossing(arc={"closed_during": ["09:00-08:00"]}, start="2027-05-03 00:00", period_length="1 h")
    assert solve(ferry).components[0].moves[0].depart_at == "2027-05-03 08:00"


def test_the_three_kinds_of_vehicles():
    instance = crossing(item={"quantity": 3, "weight": 6})
    drawn = [sum(draw.count for draw in solve(instance, vehicles=kind).draws)
             for kind in ("fractional", "whole", "packed")]
    assert drawn == pytest.approx([1.8, 2, 3])


def test_ships_are_shared_unless_they_are_told_otherwise():
    assert solve(crossing(2, item={"weight": 5}, due=2)).objective == 110
    assert solve(crossing(2, item={"weight": 5}, due=2, ship={"shared": False})).objective == 220


def test_a_convoy_is_never_split_but_two_convoys_can_use_one_ship_in_turn():
    assert solve(crossing(1, item={"quantity": 2}, ship={"count": 1})).status == "infeasible"
    assert solve(crossing(2, ship={"count": 1})).objective == 130


def test_waiting_is_free_and_no_vehicle_goes_home():
    late = crossing()
    late.components[0].earliest_arrival = 20
    assert solve(late).objective == solve(crossing(due=2)).objective == 110
