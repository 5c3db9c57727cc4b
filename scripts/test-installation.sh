#!/usr/bin/env bash
# Installs a finished build into a temporary prefix, and uses it from outside the checkout as a stranger would.
set -euo pipefail
cd "$(dirname "$0")/.."
build=$(realpath "${BUILD_DIR:-build}")
source=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

expect() { # expect PATTERN COMMAND...: the command succeeds, and its output holds the pattern
    if ! "${@:2}" >output 2>&1 || ! grep -q -- "$1" output; then
        cat output
        echo "failed, or did not print '$1': ${*:2}" >&2
        exit 1
    fi
}

echo "The program finds its problems in a prefix that was moved"
cmake --install "$build" --prefix first-prefix >/dev/null
mv first-prefix prefix
data=$work/prefix/share/muster
test -f "$data/paper/p15.json" -a -f "$data/instance.schema.json"
for instance in "$source"/instances/*/*.{json,xlsx,solu}; do
    [[ ! -e $instance ]] || cmp "$instance" "$data/${instance#"$source/instances/"}"
done
expect '"status": "optimal"' prefix/bin/muster solve "$data/examples/relief.json" --json --out plan.json
expect 'obeys' prefix/bin/muster check "$data/examples/relief.json" plan.json
expect reliability prefix/bin/muster bench p01 --rules reliability --seeds 0 --out installed

echo "The public headers need no others"
find prefix/include -name '*.hpp' -printf '#include "%P"\n' >headers.cpp
c++ -std=c++20 -Wall -Wextra -Werror -fsyntax-only -I prefix/include headers.cpp

echo "The example rule builds against the library, and runs in solve and in bench"
expect 'Build files' cmake -S prefix/share/doc/muster/examples/custom_rule -B rule -DCMAKE_PREFIX_PATH="$work/prefix"
expect 'custom_rule' cmake --build rule
expect '"status": "optimal"' rule/custom_rule solve "$data/paper/p01.json" --branching blend:weight=0.3 --json
expect blend rule/custom_rule bench p01 --rules blend,reliability --seeds 0 --out custom

echo "Every link in the installed manual leads somewhere"
while IFS=: read -r page link; do
    test -e "$(dirname "$page")/$link" || { echo "$page links to $link, which is not installed" >&2 && exit 1; }
done < <(grep -roP --include='*.md' '\]\(\K[^)# ]+(?=[)#])' prefix/share/doc/muster)

echo "Programs, files and command lines of each release still work"
"$source/scripts/test-release.sh" prefix

echo "CMake refuses a CLP that Muster was not written for"
mkdir other-clp
sed 's/^Version:.*/Version: 1.18.0/' "$(pkg-config --path clp)" >other-clp/clp.pc
fails() { ! "$@"; }
expect 'this is CLP 1.18.0' fails env PKG_CONFIG_PATH=other-clp cmake -S "$source" -B refused

echo "The Debian package holds the program, and names the libraries that it needs"
expect 'generated' cpack --config "$build/CPackConfig.cmake" -B package
expect 'usr/bin/muster' dpkg-deb --contents package/muster_*.deb
expect 'coinor-libclp.*libtbb' dpkg-deb --field package/muster_*.deb Depends
