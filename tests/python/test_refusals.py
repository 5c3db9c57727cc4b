import copy

import pytest

import muster
from test_records import bare  # noqa: F401


class Proposer:
    def __init__(self, proposals):
        self.proposals, self.refusals = proposals, []

    def __call__(self, best, seed):
        proposals, self.proposals = self.proposals, []
        return proposals

    def refused(self, proposal, reason, message):
        self.refusals.append((proposal, reason, message))


def timetable(*departures):
    return {"components": [{"id": name, "moves": [{"arc": "road", "depart": depart, "arrive": depart + 2}]}
                           for name, depart in zip("ab", departures)]}


@pytest.mark.parametrize("vehicles", ["fractional", "packed"])
def test_each_refused_proposal_is_counted_with_its_reason(bare, vehicles):  # noqa: F811
    bare.assets[0].update(ready=1, fixed_cost=10)
    good = muster.solve(bare, vehicles=vehicles)
    early, overloaded = copy.deepcopy(good), copy.deepcopy(good)
    early.draws[0].time = 0
    for entry in overloaded.draws + overloaded.runs:
        entry.count = 1
    overloaded.pop("manifests", None)
    refused = [("rule_6", timetable(1, 9)), ("rule_6", timetable(1)), ("rule_6", timetable(2, 1)),
               ("no_vehicles", timetable(0, 3)), ("drops", {**timetable(1), "dropped": ["b"]}), ("rule_1", early),
               ("unpackable" if vehicles == "packed" else "rule_8", overloaded), ("not_cheaper", good)]
    proposer = Proposer([timetable(1, 3)] + [proposal for _, proposal in refused])
    plan = muster.solve(bare, vehicles=vehicles, heuristics=proposer, disable=["annealing"])

    assert [(reason, proposal.components) for proposal, reason, _ in proposer.refusals[-len(refused):]] == \
        [(reason, proposal["components"]) for reason, proposal in refused]
    assert all(message for _, _, message in proposer.refusals) and plan.counters["python_refused_rule_6"] == 3
    assert plan.counters["python_proposed"] == 9 == plan.counters.get("python_accepted", 0) + len(proposer.refusals)
    assert plan.counters["python_refused"] == len(proposer.refusals) == \
        sum(count for name, count in plan.counters.items() if name.startswith("python_refused_"))
