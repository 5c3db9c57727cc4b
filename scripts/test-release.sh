#!/usr/bin/env bash
# Holds an installation against each frozen release in tests/release. Usage: test-release.sh PREFIX
set -euo pipefail
prefix=$(realpath "$1")
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

fail() {
    cat output
    echo "release ${release##*/}: $1" >&2
    exit 1
}

for release in "$PWD"/tests/release/*/; do
    release=${release%/}
    cp -r "$release/files" "$work/${release##*/}"
    cd "$work/${release##*/}"

    while IFS='|' read -r wanted pattern line; do
        read -ra arguments <<<"$line"
        status=0
        "$prefix/bin/muster" "${arguments[@]}" >output 2>&1 </dev/null || status=$?
        ((status == wanted)) || fail "exit status $status, not $wanted: muster $line"
        [[ -z $pattern ]] || grep -qi -- "$pattern" output || fail "no '$pattern' from: muster $line"
    done < <(grep -v '^#' "$release/commands.txt")

    ln -s "$prefix/share/muster" shipped
    sha256sum --check --quiet "$release/sha256sums" >output 2>&1 || fail "an instance has changed"

    { cmake -S "$release/program" -B program -DCMAKE_PREFIX_PATH="$prefix" && cmake --build program; } >output 2>&1 ||
        fail "its program does not build"
    program/released solve relief.json --branching probing >output 2>&1 || fail "its program fails"
done
