#!/usr/bin/env bash
# Checks the format of all code and lints it. It needs a configured build folder with the tests: see test.sh.
set -euo pipefail
cd "$(dirname "$0")/.."
build=$(realpath "${BUILD_DIR:-build}")

scripts/install-packages.sh lint
own_files() { find . \( -path './build*' -o -path ./.git -o -samefile "$build" \) -prune -o -type f \( "$@" \) -print0; }

own_files -name '*.sh' -o -path './scripts/*' -o -path ./.ci/run | xargs -0 shellcheck
own_files -name '*.cpp' -o -name '*.hpp' | xargs -0 clang-format --dry-run --Werror

# Walking the standard headers takes most of clang-tidy's time, so it first gets a few files as one. If that fails, for a
# finding or because their private names clash, it gets them one by one.
tidy() {
    local command=(clang-tidy -p "$build" --quiet --header-filter='.*') path
    local together=(--extra-arg=-Wfatal-errors --extra-arg=-fdelayed-template-parsing)
    # Examples and fuzz targets are not in the build's list of commands. They borrow one, and get every layer's headers.
    for path in "$build"/include/*; do command+=("--extra-arg=-I$path"); done
    for path in "${@:2}"; do together+=("--extra-arg=-include$PWD/$path"); done
    "${command[@]}" "${together[@]}" "$1" >/dev/null 2>&1 || "${command[@]}" "$@"
}
export -f tidy
export build
own_files -name '*.cpp' | sort -z | xargs -0 -n 4 -P "$(nproc)" bash -c 'tidy "$@"' tidy 2>&1 |
    { grep -v 'warnings\? generated\.$' || true; }
echo "The format and the lint are clean."
