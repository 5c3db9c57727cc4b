#!/usr/bin/env bash
# Remakes the pictures in docs/images. It needs a built program and Chromium.
# Usage: pictures.sh [CAMPAIGN]. The performance profile shows measured times, so it is remade only from the folder of
# a campaign: `cold`, of study.sh.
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

picture relief 1375 'document.querySelector("#timetable .scroll").remove()' --vehicles packed
# Zoomed in on the disaster area, shortly before the end of the longest trip that many convoys share.
picture quake 650 '
    const weight = trip => trip.aboard.length * (trip.arrive - trip.depart);
    const shared = trips.reduce((a, b) => weight(b) > weight(a) ? b : a);
    look(2.6, [825, 335]);
    goTo(shared.depart + 0.8 * (shared.arrive - shared.depart));
    document.querySelector("main").replaceChildren(atlas);
    document.body.replaceChildren(document.querySelector("main"));
    document.body.style = "background: #fff; padding-top: 12px"' --vehicles packed --work-limit 10

if [[ -n $campaign ]]; then
    "$muster" report "$campaign" --out "$scratch/study.html" >/dev/null
    cp "$scratch/study-figures/profile-time.svg" "$images/profile.svg"
    echo "Wrote docs/images/profile.svg"
fi
