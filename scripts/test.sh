#!/usr/bin/env bash
# Installs what is missing, builds and runs all tests. Arguments go to CMake; BUILD_DIR names the build folder.
set -euo pipefail
cd "$(dirname "$0")/.."
build=${BUILD_DIR:-build}
# With paths taken from here, ccache can serve a build of the same sources in another place.
export CCACHE_BASEDIR=${CCACHE_BASEDIR:-$PWD}

scripts/install-packages.sh build test
CMAKE_GENERATOR=Ninja cmake -S . -B "$build" -DMUSTER_TESTS=ON "$@"
cmake --build "$build" --parallel "$(nproc)" --target muster_tests
ctest --test-dir "$build" --parallel "$(nproc)" --output-on-failure --no-tests=error
