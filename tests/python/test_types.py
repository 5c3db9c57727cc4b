"""The annotations name every option and field, and a type checker makes use of them."""

import inspect
import os
import re
import subprocess
import sys
import typing

import pytest

import muster
from test_analysis import program
from test_records import ROOT, SCHEMA

# These only say how the program prints or where it runs, or are positional in Python.
NOT_KEYWORDS = {"solve": {"json", "quiet"}, "generate": {"out"}, "export": set(),
                "bench": {"config", "quiet", "latex", "slurm", "shard"}}


def keywords_of(function):
    return inspect.signature(function).parameters


@pytest.mark.parametrize("command, own", [
    ("solve", {"instance", "log", "on_plan"}), ("generate", set()), ("export", {"instance"}),
    ("bench", {"instances", "configurations", "isolate"})])
def test_each_flag_is_a_typed_keyword(command, own):
    flags = {flag.replace("-", "_") for flag in re.findall(r"^  --([\w-]+)", program(command, "--help"), re.M)}
    assert keywords_of(getattr(muster, command)).keys() - own == flags - NOT_KEYWORDS[command]


def test_the_environment_has_the_keywords_of_solve():
    env, solve = dict(keywords_of(muster.BranchingEnv)), dict(keywords_of(muster.solve))
    del env["reward"], solve["instance"], solve["branching"]
    assert env == solve


def fields_of(kind):
    return {name.rstrip("_"): hint for name, hint in typing.get_type_hints(kind).items()}


def test_each_field_of_an_instance_is_typed():
    assert fields_of(muster.Instance).keys() == SCHEMA["properties"].keys() - {"$schema"} == \
        keywords_of(muster.build).keys() - {"items"}
    for name in ("node", "arc", "per_asset", "asset", "component", "item", "precedence"):
        kind = getattr(muster.fields, name.title().replace("_", ""))
        assert fields_of(kind).keys() == SCHEMA["$defs"][name]["properties"].keys()


def fits(value, hint, place):
    origin, parts = typing.get_origin(hint), typing.get_args(hint)
    if origin is typing.Union:
        return any(fits(value, part, place) for part in parts)
    if origin is typing.Literal:
        return value in parts
    if origin in (list, dict):
        entries = dict.values(value) if isinstance(value, dict) else value
        return isinstance(value, origin) and all(fits(entry, parts[-1], place) for entry in entries)
    if hint is not typing.Any and issubclass(hint, muster.Record) and isinstance(value, dict):
        assert value.keys() <= fields_of(hint).keys(), place
        for name, own in fields_of(hint).items():
            assert fits(getattr(value, name), own, f"{place}.{name}"), f"{place}.{name}"
        return True
    return hint is typing.Any or isinstance(value, (int, float) if hint is float else hint)


def test_each_field_of_a_plan_is_typed_as_it_is():
    hurried = muster.read("relief")
    hurried.components[0].latest_arrival = 3
    plans = [muster.solve(hurried), muster.solve("relief", vehicles="whole", objective="lateness"),
             muster.solve(ROOT / "tests/release/1.1/files/dated.json", vehicles="packed"),
             muster.solve("/usr/share/coin/Data/Sample/p0033.mps")]
    assert all(fits(plan, muster.Plan, "plan") for plan in plans)
    assert {name.replace("-", "_") for name in muster._core.option_names} <= fields_of(muster.fields.Options).keys()
    table = (ROOT / "docs/plans.md").read_text().split("| field | meaning |")[1].split("\n\n")[0]
    documented = {name for row in table.splitlines()[2:] for name in re.findall(r"`(\w+)", row.split("|")[1])}
    assert {"status", "runs"} <= documented <= fields_of(muster.Plan).keys()


PROGRAM = """
import datetime
import muster

def rule(node: muster.TreeNode) -> int:
    return len(node.graph.candidate_columns) - 1

plan = muster.solve(instance="p01", time_limit=1, branching=rule, disable=["fixing"], now=datetime.date.today())
depart: int = plan.components[0].moves[0].depart
muster.solve("p01", branching=lambda node: node.features[:, 0].argmax(), start=plan)
node, reward, terminated, truncated, info = muster.BranchingEnv(reward="ticks", seed=1).step(0)
nodes: int = info["plan"].nodes
mine = muster.generate(problem=1)
mine.components[0].items[0].quantity *= 2
records = muster.bench([mine], {"own": {}, "mine": lambda instance, seed, limit: plan}, seeds=range(2))
print(records[0].result.nodes)
muster.solve("p01", time_limt=1)  # wrong
muster.solve("p01", time_limit="long")  # wrong
muster.BranchingEnv(node_limt=1)  # wrong
muster.generate(problme=1)  # wrong
muster.bench(["p01"], seed=1)  # wrong
muster.export("p01", "p01.mps", modle="rel")  # wrong
print(plan.objectiv)  # wrong
print(plan.runs[0].asets)  # wrong
print(plan.objective + 1)  # wrong
print(plan.status == "optimum")  # wrong
mine.assets[0].cout = 3  # wrong
"""


def test_mypy_finds_the_slips_and_nothing_else(tmp_path):
    (tmp_path / "program.py").write_text(PROGRAM)
    run = subprocess.run([sys.executable, "-m", "mypy", "--strict", "--cache-dir", os.devnull, "program.py"],
                         cwd=tmp_path, capture_output=True, text=True)
    wrong = {f"program.py:{number}" for number, line in enumerate(PROGRAM.splitlines(), 1) if line.endswith("# wrong")}
    assert set(re.findall(r"^(\S+:\d+): error", run.stdout, re.M)) == wrong, run.stdout + run.stderr
