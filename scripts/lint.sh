#!/usr/bin/env bash
# Checks the format of all code and lints it. It needs a configured build folder with the tests: see test.sh.
set -euo pipefail
cd "$(dirname "$0")/.."
build=$(realpath "${BUILD_DIR:-build}")

scripts/install-packages.sh lint
own_files() { find . \( -path './build*' -o -path ./.git -o -samefile "$build" \) -prune -o -type f \( "$@" \) -print0; }

own_files -name '*.sh' -o -path './scripts/*' -o -path ./.ci/run | xargs -0 shellcheck
own_files -name '*.cpp' -o -name '*.hpp' | xargs -0 clang-format --dry-run --Werror

# Examples and fuzz targets are not in the build's list of commands. They borrow one, and get every layer's headers.
headers=()
for layer in "$build"/include/*; do headers+=("--extra-arg=-I$layer"); done
own_files -name '*.cpp' | xargs -0 -n 4 -P "$(nproc)" clang-tidy -p "$build" --quiet "${headers[@]}" 2>&1 |
    { grep -v 'warnings\? generated\.$' || true; }
echo "The format and the lint are clean."
