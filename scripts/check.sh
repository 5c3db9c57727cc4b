#!/usr/bin/env bash
# The quick check: builds, tests and lints the folders that differ from a commit. Usage: check.sh [COMMIT], HEAD if none.
set -euo pipefail
cd "$(dirname "$0")/.."
build=${BUILD_DIR:-build}

mapfile -t changed < <(git diff --name-only --diff-filter=d "${1:-HEAD}" && git ls-files --others --exclude-standard)
if ((${#changed[@]} == 0)); then
    echo "Nothing differs from ${1:-HEAD}."
    exit 0
fi

tests=()
for file in "${changed[@]}"; do
    layer=${file#tests/}
    layer=${layer%%/*}
    [[ $layer == docs || $layer == cli ]] && layer=app
    [[ -d tests/$layer && -f $layer/CMakeLists.txt ]] && tests+=("$layer")
    # Whatever can change a plan or a bound is held against the known optima too.
    [[ $file =~ ^(engine|network|lp|heuristics|plan/check)/ ]] && tests+=(solver)
    [[ $file == tests/solver/random/* ]] && tests+=(solver-random)
done
mapfile -t tests < <(printf '%s\n' "${tests[@]}" | sort -u | grep .)

scripts/install-packages.sh build test lint
CMAKE_GENERATOR=Ninja cmake -S . -B "$build" -DMUSTER_TESTS=ON >/dev/null
scripts/lint.sh "${changed[@]}" &
lint=$!
targets=("${tests[@]/#/test_}")
cmake --build "$build" --parallel "$(nproc)" --target muster "${targets[@]%-random}"
if ((${#tests[@]} > 0)); then
    ctest --test-dir "$build" --parallel "$(nproc)" --output-on-failure -R "^($(IFS='|' && echo "${tests[*]}"))\$"
fi
wait "$lint"
echo "The quick check passed in $SECONDS s."
