#!/usr/bin/env bash
# Installs what is missing, builds build/muster and solves the first of the 15 problems.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/install-packages.sh build
CMAKE_GENERATOR=Ninja cmake -S . -B build
cmake --build build --parallel "$(nproc)"
build/muster solve instances/paper/p01.json
