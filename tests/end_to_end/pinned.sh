#!/bin/sh
# usage: pinned.sh SCLSIM [--update]
# Pins what the shipped studies give: a checksum of each view's export, which covers the runs'
# fingerprints (`runs`) and the verdicts with their sentences (`verdicts`). A change that is meant to
# alter a result renews pinned.txt with --update, and its commit says why the new one is right.
set -eu
export LC_ALL=C
sclsim=$(realpath "$1")
here=$(cd "$(dirname "$0")" && pwd)
[ "${2:-}" = --update ] && updates=true || updates=false
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# pin NAME STUDY DURATION [FLAG...]
pin() {
    name=$1 study=$2 duration=$3
    shift 3
    "$sclsim" run "$here/../../experiments/studies/$study.yaml" --out "$name" --no-report \
        --engine fast --set duration="$duration" --set replications=2 "$@" >log 2>&1 ||
        { cat log >&2 && exit 1; }
    for view in $(views_of "$name"); do
        "$sclsim" export "$name" "$view" >rows
        [ "$(wc -l <rows)" -eq 1 ] || echo "$name $view $(round <rows | cksum | cut -d' ' -f1)"
    done
}

# `study` is left out, since it holds the program's version.
views_of() {
    if $updates; then
        "$sclsim" export "$1" '?' 2>&1 | sed -n 's/^Choose from: study, //p' | tr -d ,
    else
        awk -v name="$1" '$1 == name { print $2 }' "$here/pinned.txt"
    fi
}

# Digits past the ninth depend on the version of the maths library.
round() {
    awk 'BEGIN { FS = OFS = "," }
        { sub(/\r$/, ""); for (i = 1; i <= NF; i++) if ($i ~ /^-?[0-9]+\.[0-9]+(e.*)?$/) $i = sprintf("%.9g", $i) }
        { print }'
}

while read -r study duration flags; do
    # shellcheck disable=SC2086 # The flags are to be split into words.
    pin "$study" "$study" "$duration" $flags
done >found <<'STUDIES'
cross-traffic 3s
error-coverage 30s
error-interval 6h
large-plant 1s
mappers 20s
one-year 10min --set network.loss=1e-4
production-line 10s
pubsub-methods 2s
response-time 30s
ring-recovery 20s --set faults.break.rate=0.1Hz
safety-case 5min
saw 30s
testbed 5s --trace
testbed-second-caller 20s
testbed-stress 5s
testbed-timeouts 20s
timeout-vs-load 4s
STUDIES
pin splitting safety-case 1min --set estimator=splitting --set sweep=null \
    --set splitting.budget=1h --set functions.emergency_stop.availability=null >>found
# Wi-Fi runs only on ns-3, and each version of that has runs of its own.
ns3=$("$sclsim" --version | sed 's/.*(ns-3 \([^,]*\),.*/\1/')
[ "$ns3" = none ] || pin "mobile-robots@$ns3" mobile-robots 24s --engine ns3 \
    --set replications=1 --set cells.agv.count=1 --set network.wifi.handover.lasts=50ms >>found

awk -v own="@$ns3 " '/@/ && !index($0, own) { print >"others"; next }
    { print }' "$here/pinned.txt" >expected
if $updates; then
    touch others
    sort found others >"$here/pinned.txt"
else
    grep -q "^mobile-robots@$ns3 " expected || [ "$ns3" = none ] || echo "Nothing pins ns-3 $ns3."
    test -s expected
    sort found | diff expected -
fi
