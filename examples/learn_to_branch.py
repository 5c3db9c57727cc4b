"""Learns to rank candidates as strong branching does, and holds the rule against the default on other instances.

    python3 examples/learn_to_branch.py --out learned

The first round labels the default rule's trees, and each later one those of the rule so far. The result is
learned/model.json, for `--branching learned:model=learned/model.json`.
"""

import argparse
import random
from pathlib import Path
from typing import Callable, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.stats import wilcoxon

import muster

Array = NDArray[np.float64]
Layers = list[tuple[Array, Array]]

PROBLEMS = (1, 2, 3, 6, 7)
KINDS = ["leg", "visit", "time_window", "order", "sharing"]
INPUTS = [*(f"is_{kind}" for kind in KINDS), "violation", "value", "position", "default_tier", "from_origin",
          "to_destination", "pooled", "used_legs",
          *(f"log {name}" for name in """weight distance_down distance_up reduced_cost window estimate_down estimate_up
            pseudocost_score room candidates duration open_legs vehicles stake handover_stake""".split())]


class Labelled(NamedTuple):
    """A tree node's candidates, and the chance with which the rule should take each."""

    inputs: Array
    chances: Array


def default_scores(features: Array) -> Array:
    return np.ravel(muster.model_inputs(features, ["default_tier", "pseudocost_score"]) @ np.array([2.0, 1.0]))


def scores_by(layers: Layers) -> Callable[[Array], Array]:
    (hidden, biases), (last, _) = layers
    return lambda features: np.ravel(np.maximum(muster.model_inputs(features, INPUTS) @ hidden + biases, 0) @ last)


def collect(instances: list[muster.Instance], scores: Callable[[Array], Array]) -> list[Labelled]:
    """Branches by `scores`, and labels some of the tree nodes on the way: more of those near the root."""
    labelled = []
    dice = random.Random(0)

    def rule(node: muster.TreeNode) -> int:
        if len(node) > 2 and dice.random() < (0.5 if node.depth < 5 else 0.25):
            strong = node.strong_scores()
            chances = (strong / strong.max()) ** 2
            labelled.append(Labelled(muster.model_inputs(node.features, INPUTS), chances / chances.sum()))
        return int(scores(node.features).argmax())

    for instance in instances:
        muster.solve(instance, branching=rule, node_limit=100, threads=1)  # One thread, so that the dice repeat.
    return labelled


def fit(nodes: list[Labelled], width: int = 16, steps: int = 200, decay: float = 0.003) -> Layers:
    """Fits one hidden layer by Adam. The loss is the cross-entropy of the softmax within each tree node."""
    inputs = np.vstack([node.inputs for node in nodes])
    wanted = np.concatenate([node.chances for node in nodes])
    owner = np.repeat(np.arange(len(nodes)), [len(node.chances) for node in nodes])
    firsts = np.flatnonzero(np.diff(owner, prepend=-1))
    mean, spread = inputs.mean(axis=0), inputs.std(axis=0) + 1e-6
    inputs = (inputs - mean) / spread

    noise = np.random.default_rng(0)
    weights = [noise.normal(0, 0.1, (len(INPUTS), width)), np.zeros(width), noise.normal(0, 0.1, width)]
    moments = [np.zeros((2, *part.shape)) for part in weights]
    for step in range(1, steps + 1):
        hidden = np.maximum(inputs @ weights[0] + weights[1], 0)
        scores = hidden @ weights[2]
        chances = np.exp(scores - np.maximum.reduceat(scores, firsts)[owner])
        errors = (chances / np.add.reduceat(chances, firsts)[owner] - wanted) / len(nodes)
        back = np.outer(errors, weights[2]) * (hidden > 0)
        for part, moment, slope in zip(weights, moments, [inputs.T @ back, back.sum(axis=0), hidden.T @ errors]):
            slope += decay * part
            moment[:] = 0.9 * moment[0] + 0.1 * slope, 0.99 * moment[1] + 0.01 * slope ** 2
            part -= 0.03 * moment[0] / (1 - 0.9 ** step) / (np.sqrt(moment[1] / (1 - 0.99 ** step)) + 1e-8)
    return [((weights[0] / spread[:, None]).round(4), (weights[1] - mean / spread @ weights[0]).round(4)),
            (weights[2][:, None].round(4), np.zeros(1))]


def generated(first_seed: int, seeds: int) -> list[muster.Instance]:
    return [muster.generate(problem=problem, seed=first_seed + seed) for seed in range(seeds) for problem in PROBLEMS]


def judge(model: Path, instances: list[muster.Instance], out: Path) -> None:
    muster.bench(instances, {"default": {}, "learned": {"branching": f"learned:model={model}"}}, out=out, redo=True)
    runs = {(run["instance"], run["configuration"]): run for run in muster.read_campaign(out)}
    for measure in ("nodes", "ticks", "seconds"):
        ratios = np.log([runs[one.name, "learned"][measure] / runs[one.name, "default"][measure] for one in instances])
        print(f"{measure}: {np.exp(ratios.mean()):.2f} of the default's on {len(ratios)} instances, "
              f"p = {wilcoxon(ratios[ratios != 0]).pvalue:.2g}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3, help="of labelling and fitting")
    parser.add_argument("--seeds", type=int, default=20, help="of the generator, in each round; each gives 5 instances")
    parser.add_argument("--test-seeds", type=int, default=8, help="the same for the instances that judge the rule")
    parser.add_argument("--out", type=Path, default=Path("learned"), help="the folder of the model and the campaign")
    arguments = parser.parse_args()

    nodes: list[Labelled] = []
    scores: Callable[[Array], Array] = default_scores
    for done in range(arguments.rounds):
        nodes += collect(generated(1000 + done * arguments.seeds, arguments.seeds), scores)
        layers = fit(nodes)
        scores = scores_by(layers)
        print(f"Round {done + 1}: fitted to {len(nodes)} tree nodes.")
    arguments.out.mkdir(parents=True, exist_ok=True)
    muster.write_model(arguments.out / "model.json", layers, INPUTS, kinds=KINDS, relaxations=["tours"])
    judge(arguments.out / "model.json", generated(101, arguments.test_seeds), arguments.out)


if __name__ == "__main__":
    main()
