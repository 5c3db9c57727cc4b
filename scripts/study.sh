#!/usr/bin/env bash
# Compares every branching rule and node selection on 18 instances that nothing was tuned on, and that take seconds: a
# size of the paper, two of the hard set, and operations that share ships, trains and aircraft.
# Usage: study.sh MUSTER FOLDER [warm]. With `warm`, the study is run again from the best known plans.
set -euo pipefail
if (($# < 2 || $# > 3)) || [[ ${3:-warm} != warm ]]; then
    echo "usage: $0 MUSTER FOLDER [warm]" >&2
    exit 2
fi
muster=$(realpath "$1")
mkdir -p "$2/instances"
cd "$2"

for seed in 101 102 103; do
    "$muster" generate --problem 14 --seed "$seed" --out "instances/p14-s$seed.json"
    for hard in 7 8; do
        "$muster" generate --hard "$hard" --seed "$seed" --out "instances/h$hard-s$seed.json"
    done
    for operation in islands:3 overland:4 airlift:4; do
        shape=${operation%:*}
        "$muster" generate --shape "$shape" --components "${operation#*:}" --seed "$seed" \
            --out "instances/$shape-s$seed.json"
    done
done
configurations=()
for rule in time-window learned reliability pseudocost strong most-infeasible random route-first component single-y; do
    configurations+=(--config "$rule=--branching $rule")
done
for order in best-bound depth-first best-estimate; do configurations+=(--config "$order=--node-selection $order"); done

study=("$muster" bench instances "${configurations[@]}" --work-limit 5 --jobs 2)
"${study[@]}" --out cold
if (($# == 3)); then
    "$muster" bench instances --work-limit 20 --jobs 2 --out best
    "${study[@]}" --flags '--start best/plans/{case}.default.0.json' --out warm
fi
