"""An entrant for `muster bench`: each convoy takes its quickest route, as late as it can. Muster adds the vehicles.

    muster bench p01 p02 --solver 'greedy=python3 examples/greedy_entrant.py {instance} {plan}'
"""

import heapq
import json
import math
import sys
from pathlib import Path
from typing import Any

data = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
kind = {node["id"]: node["kind"] for node in data["nodes"]}
lot = {node["id"]: node["id"] + ".parking" if "parking" in node else node["id"] for node in data["nodes"]}
arcs = [(arc["id"], lot[arc["from"]], lot[arc["to"]], arc) for arc in data["arcs"]]
arcs += [(name + ".back", head, tail, arc) for name, tail, head, arc in arcs if arc.get("two_way")]
for node, mode in sorted({(arc[end], arc["mode"]) for arc in data["arcs"] for end in ("from", "to")}):
    gate = {"mode": mode, "length": 0}
    arcs += [(f"{node}.in.{mode}", lot[node], node, gate), (f"{node}.out.{mode}", node, lot[node], gate)]


def pace(tail: str, head: str, arc: Any, items: Any) -> int:
    """The loaded time of the arc's slowest asset, which all can keep; or 0 if the items cannot ride there."""
    assets = [one for one in data["assets"] if one["mode"] == arc["mode"]
              and not {one["id"], one.get("group")} & set(arc.get("closed_to_assets", []))]
    able = all(item["name"] not in arc.get("closed_to_items", []) and any(
        one["carries"] != ("cargo" if item.get("pax") else "pax") and item.get("weight", 0) <= one.get("weight_cap", 1)
        and {one["id"], one.get("group")} & set(item.get("carried_by", [one["id"]])) for one in assets)
        for item in items) and sum(item["quantity"] * item.get("weight", 0) for item in items) <= sum(
        one.get("count", 1e9) * one.get("weight_cap", 0) for one in assets)
    loads, unloads = (kind.get(end) in ("terminal", "transfer") for end in (tail, head))
    return able and max(1, *(math.ceil(arc["length"] / one["speed"]) + loads * one.get("load_time", 0)
                             + unloads * one.get("unload_time", 0) for one in assets))


def route(convoy: Any, arrival: int) -> Any:
    """Dijkstra's algorithm, backwards from the destination. The mode changes only at transfer nodes."""
    queue: Any = [(-arrival, convoy["destination"], "", [])]
    seen = set()
    while queue and queue[0][1] != convoy["origin"]:
        minus_time, node, mode, moves = heapq.heappop(queue)
        for name, tail, head, arc in arcs:
            if head != node or tail == head or name in seen or mode not in ("", arc["mode"]):
                continue
            seen.add(name)
            if time := pace(tail, head, arc, convoy["items"]):
                onward = "" if kind.get(tail) == "transfer" else arc["mode"]
                heapq.heappush(queue, (minus_time + time, tail, onward, [(name, -minus_time, time), *moves]))
    if queue and -queue[0][0] >= convoy.get("earliest_departure", 0) and arrival >= convoy.get("earliest_arrival", 0):
        return [{"arc": name, "depart": end - time, "arrive": end} for name, end, time in queue[0][3]]


due = {convoy["id"]: convoy["latest_arrival"] for convoy in data["components"]}
for rule in data.get("precedence", []) * len(due):
    due[rule["first"]] = min(due[rule["first"]], due[rule["then"]] - rule.get("min_lag", 1))
    due[rule["then"]] = min(due[rule["then"]], due[rule["first"]] + rule.get("max_lag", data["horizon"]))
timetable = [{"id": convoy["id"], "moves": route(convoy, due[convoy["id"]])} for convoy in data["components"]]
Path(sys.argv[2]).write_text(json.dumps({"components": timetable} if all(one["moves"] for one in timetable) else {}))
