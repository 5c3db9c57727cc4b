#!/usr/bin/env bash
# Checks the format of code and lints it. Usage: lint.sh [FILE...]; with no file, all of them.
# It needs a configured build folder with the tests: see test.sh.
set -euo pipefail
cd "$(dirname "$0")/.."
build=$(realpath "${BUILD_DIR:-build}")

scripts/install-packages.sh lint
files=("$@")
((${#files[@]} > 0)) ||
    mapfile -t files < <(find . \( -path './build*' -o -path ./.git -o -samefile "$build" \) -prune -o -type f -printf '%P\n')
matching() { printf '%s\n' "${files[@]}" | grep -E "$1" || true; }

matching '\.sh$|^scripts/[^.]*$|^\.ci/run$' | xargs -r shellcheck
matching '\.py$' | xargs -r /usr/bin/python3 -m flake8
matching '\.pyi$' | xargs -r /usr/bin/python3 -m flake8 --extend-ignore=E301,E302,E701,E704
[[ -z $(matching '\.pyi?$') ]] ||
    MYPYPATH=python /usr/bin/python3 -m mypy --cache-dir "$build/mypy" python/muster examples/*.py scripts/*.py setup.py
matching '\.[ch]pp$' | xargs -r clang-format --dry-run --Werror

# Walking the standard headers takes most of clang-tidy's time, so it gets the few large files into which the build
# joins the sources. A header is linted with its folder.
units() {
    local file folder joined
    # An old build folder may hold others, which the build no longer uses.
    mapfile -t joined < <(grep -oP '"file": "\K.*/unity_\w+\.cxx' "$build/compile_commands.json")
    while read -r file; do
        folder=$PWD/$(dirname "$file")
        grep -lE "^#include \"($PWD/$file|$folder/[^/]*)\"" "${joined[@]}" /dev/null || true
        [[ $file == *.hpp ]] || grep -qF "\"$PWD/$file\"" "${joined[@]}" /dev/null || echo "$file"
    done < <(matching '\.[ch]pp$')
}
tidy=(clang-tidy -p "$build" --quiet --config-file=.clang-tidy --header-filter='.*'
    --extra-arg=-Wno-unknown-warning-option --extra-arg=-Wno-missing-field-initializers)
# Examples and fuzz targets are not in the build's list of commands. They borrow one, and get every layer's headers.
for path in "$build"/include/*; do tidy+=("--extra-arg=-I$path"); done
units | sort -u | xargs -r -n 1 -P "$(nproc)" "${tidy[@]}" 2>&1 | { grep -v 'warnings\? generated\.$' || true; }
echo "The format and the lint are clean."
