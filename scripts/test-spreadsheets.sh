#!/usr/bin/env bash
# Has openpyxl, XlsxWriter and LibreOffice write instances in many forms, and checks what the built program reads.
set -euo pipefail
cd "$(dirname "$0")/.."
MUSTER=$(realpath "${BUILD_DIR:-build}")/muster
export MUSTER

scripts/install-packages.sh spreadsheets
# Debian's Python, whichever comes first on PATH.
/usr/bin/python3 -B -m pytest --quiet -p no:cacheprovider tests/spreadsheets "$@"
