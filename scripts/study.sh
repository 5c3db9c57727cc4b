#!/usr/bin/env bash
# Compares every branching rule and node selection on 45 instances that nothing was tuned on, with and without the
# optimum as a start. Usage: study.sh MUSTER FOLDER
set -euo pipefail
muster=$(realpath "$1")
mkdir -p "$2/instances"
cd "$2"

for problem in 1 2 3 6 7; do
    for seed in {101..109}; do
        "$muster" generate --problem "$problem" --seed "$seed" --out "instances/p$problem-s$seed.json"
    done
done
configurations=()
for rule in time-window reliability pseudocost strong most-infeasible random route-first component single-y; do
    configurations+=(--config "$rule=--branching $rule")
done
for order in best-bound depth-first best-estimate; do configurations+=(--config "$order=--node-selection $order"); done

"$muster" bench instances --jobs 2 --out optima
study=("$muster" bench instances "${configurations[@]}" --seeds 0-2 --work-limit 0.4 --jobs 2)
"${study[@]}" --out cold
"${study[@]}" --flags '--start optima/plans/{case}.default.0.json' --out warm
