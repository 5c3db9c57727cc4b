#!/usr/bin/env bash
# Makes the Python package's source distribution, builds and installs it outside the checkout, and tests it there.
set -euo pipefail
cd "$(dirname "$0")/.."
source=$PWD
build=${BUILD_DIR:-build}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

scripts/install-packages.sh build test python
# Debian's Python, whichever comes first on PATH.
python=/usr/bin/python3
printf '[egg_info]\negg_base=%s\n' "$work" >"$work/setup.cfg"
DIST_EXTRA_CONFIG=$work/setup.cfg "$python" -B -c \
    'import sys, setuptools.build_meta as backend; backend.build_sdist(sys.argv[1])' "$work" >"$work/log" 2>&1 ||
    { cat "$work/log" && exit 1; }
werror=$(grep -s '^MUSTER_WERROR:' "$build/CMakeCache.txt" || echo MUSTER_WERROR=OFF)

cd "$work"
mkdir unpacked
tar --extract --file muster-*.tar.gz --directory unpacked --strip-components 1
# With the same flags and relative paths as the build folder, ccache has all but the bindings compiled already.
CCACHE_BASEDIR=$work/unpacked MUSTER_BUILD_DIR=$work/unpacked/${build##*/} CMAKE_GENERATOR=Ninja CMAKE_ARGS=-D$werror \
    "$python" -m pip wheel --quiet --no-build-isolation --no-deps --no-index ./unpacked
rm -rf unpacked
"$python" -m venv --system-site-packages --without-pip environment
environment/bin/python -m pip install --quiet --no-index muster-*.whl
environment/bin/python -B -m pytest --quiet -p no:cacheprovider "$source/tests/python" "$source/tests/release" "$@"
