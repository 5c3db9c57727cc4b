"""Learns to imitate strong branching, and holds the result against Muster's own rules on other instances.

    python3 examples/learn_to_branch.py --out learned
"""

import argparse
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from sklearn.tree import DecisionTreeRegressor

import muster

PSEUDOCOST = muster.feature_names.index("pseudocost_score")
IS_WINDOW = muster.feature_names.index("is_time_window")


def collect(node: muster.TreeNode) -> int:
    """Labels each candidate with its strong-branching score as a part of the best, and branches much as usual."""
    scores = np.sqrt(node.strong_scores())
    node.record("labels", np.column_stack([node.features, scores / max(scores.max(), 1e-300)]))
    return int(np.argmax(node.features[:, IS_WINDOW] + node.features[:, PSEUDOCOST]))


def labels(instances: list[muster.Instance], nodes: int) -> NDArray[np.float64]:
    plans = [muster.solve(instance, branching=collect, node_limit=nodes) for instance in instances]
    return np.vstack([plan.samples["labels"][:, 1:] for plan in plans if plan.samples])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--problems", type=int, default=10, help="how many of the paper's sizes to use")
    parser.add_argument("--nodes", type=int, default=60, help="tree nodes to label on each instance")
    parser.add_argument("--out", type=Path, default=Path("learned"), help="the campaign's folder")
    arguments = parser.parse_args()
    problems = range(1, arguments.problems + 1)

    rows = labels([muster.generate(problem=problem, seed=11) for problem in problems], arguments.nodes)
    model = DecisionTreeRegressor(min_samples_leaf=20, random_state=0).fit(rows[:, :-1], rows[:, -1])
    print(f"Fitted to {len(rows)} candidates.")

    def learned(node: muster.TreeNode) -> int:
        return int(np.argmax(model.predict(node.features) + 1e-3 * node.features[:, PSEUDOCOST]))

    muster.bench(
        [muster.generate(problem=problem, seed=seed) for problem in problems for seed in (12, 13)],
        {"default": {}, "pseudocost": {"branching": "pseudocost"}, "learned": {"branching": learned}},
        out=arguments.out, work_limit=2, redo=True)
    tables = (arguments.out / "tables.md").read_text(encoding="utf-8")
    print(tables[tables.rindex("#"):])


if __name__ == "__main__":
    main()
