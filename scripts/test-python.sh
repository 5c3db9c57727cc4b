#!/usr/bin/env bash
# Makes the Python package's wheel from a build folder, installs it outside the checkout, and tests it there.
set -euo pipefail
cd "$(dirname "$0")/.."
source=$PWD
MUSTER_BUILD_DIR=$(realpath "${BUILD_DIR:-build}")
export MUSTER_BUILD_DIR
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

scripts/install-packages.sh build test python
# Debian's Python, whichever comes first on PATH.
python=/usr/bin/python3
printf '[build]\nbuild_base=%s\n[egg_info]\negg_base=%s\n' "$work/build" "$work" >"$work/setup.cfg"
DIST_EXTRA_CONFIG=$work/setup.cfg "$python" -m pip wheel --quiet --no-build-isolation --no-deps --no-index --wheel-dir "$work" .
cd "$work"
"$python" -m venv --system-site-packages --without-pip environment
environment/bin/python -m pip install --quiet --no-index muster-*.whl
environment/bin/python -B -m pytest --quiet -p no:cacheprovider "$source/tests/python" "$source/tests/release"
