#!/usr/bin/env bash
# Installs those Debian packages that are missing.
# Usage: install-packages.sh build|test|python|spreadsheets|lint|package|fuzz...
set -euo pipefail

wanted=()
for purpose in "$@"; do
    case $purpose in
    build)
        wanted+=(g++ cmake make ninja-build pkg-config coinor-libclp-dev libbz2-dev libboost-dev libcli11-dev libfmt-dev
            liblemon-dev libpugixml-dev libtbb-dev libzip-dev nlohmann-json3-dev zlib1g-dev)
        ;;
    test) wanted+=(ccache doctest-dev coinor-cbc chromium python3-jsonschema) ;;
    python)
        wanted+=(mypy pybind11-dev python3-dev python3-numpy python3-pandas python3-pip python3-pytest python3-scipy
            python3-setuptools python3-sklearn python3-venv python3-wheel)
        ;;
    spreadsheets) wanted+=(libreoffice-calc-nogui python3-openpyxl python3-pytest python3-xlsxwriter) ;;
    lint) wanted+=(clang-format clang-tidy flake8 mypy python3-numpy shellcheck) ;;
    package) wanted+=(dpkg-dev file) ;;
    fuzz) wanted+=(clang libclang-rt-dev) ;;
    *)
        echo "usage: $0 build|test|python|spreadsheets|lint|package|fuzz..." >&2
        exit 2
        ;;
    esac
done

if ! command -v apt-get >/dev/null; then
    echo "There is no apt-get here. Going on as if these were installed: ${wanted[*]}" >&2
    exit 0
fi

missing=()
for package in "${wanted[@]}"; do
    [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
        missing+=("$package")
done
((${#missing[@]} > 0)) || exit 0

echo "Installing: ${missing[*]}" >&2
as_root=()
if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
        echo "That needs root, and there is no sudo. Install them as root, then run this again." >&2
        exit 1
    fi
    as_root=(sudo)
fi
# One unreachable third-party source fails the update; the installation will tell whether that matters.
"${as_root[@]}" apt-get update -q || true
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -q -y --no-install-recommends "${missing[@]}"
