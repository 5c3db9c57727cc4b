#!/usr/bin/env bash
# Remakes the pictures in docs/images. It needs a built program and Chromium.
# Usage: pictures.sh [CAMPAIGN]. The performance profile shows measured times, so it is remade only from the folder of
# a campaign: the study of rules in docs/results.md.
set -euo pipefail
campaign=${1:+$(realpath "$1")}
cd "$(dirname "$0")/.."
muster=$(realpath "${MUSTER:-build/muster}")
images=$PWD/docs/images
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

browser=(chromium --headless --disable-gpu --disable-background-networking --disable-component-update --no-first-run
    --hide-scrollbars "--user-data-dir=$scratch/profile")
((EUID != 0)) || browser+=(--no-sandbox) # Chromium refuses to start as root with its sandbox.

# picture NAME HEIGHT SCRIPT FLAG...: solves a shipped instance, and photographs its report once SCRIPT has run in it.
picture() {
    local name=$1 height=$2 script=$3
    shift 3
    "$muster" solve "$name" --threads 1 --quiet --out "$scratch/$name.json" "$@" >/dev/null
    "$muster" report "$name" "$scratch/$name.json" >/dev/null
    echo "<script>$script</script>" >>"$scratch/$name.html"
    "${browser[@]}" "--window-size=1300,$height" "--screenshot=$scratch/$name.png" "file://$scratch/$name.html" 2>"$scratch/log" ||
        { cat "$scratch/log" >&2 && exit 1; }
    mv "$scratch/$name.png" "$images/$name.png"
    echo "Wrote docs/images/$name.png"
}

picture relief 1300 'document.querySelector("#timetable .scroll").remove()' --vehicles packed
# Zoomed in on the disaster area, at a moment when a vehicle that many convoys share is about to get there.
picture quake 1600 '
    const shared = trips.filter(trip => trip.aboard.length > 2 && trip.arrive - trip.depart > 2).pop() ?? trips[0];
    look(3, [850, 335]);
    goTo(shared.depart + 0.6 * (shared.arrive - shared.depart));
    document.querySelector("#timetable .scroll").remove()' --vehicles packed --work-limit 10

if [[ -n $campaign ]]; then
    "$muster" report "$campaign" --out "$scratch/study.html" >/dev/null
    cp "$scratch/study-figures/profile-time.svg" "$images/profile.svg"
    echo "Wrote docs/images/profile.svg"
fi
