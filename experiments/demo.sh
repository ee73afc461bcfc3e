#!/bin/sh
# usage: demo.sh SCLSIM FOLDER
# A first look at sclsim, in about a minute on two cores. Results go to FOLDER/demo*.
set -eu
sclsim=$1
out=$2
studies=$(dirname "$0")/studies
log=$out/demo.log

# Prints of a command's output only the lines that the sed script chooses, unless it fails.
briefly() {
    script=$1
    shift
    "$sclsim" "$@" >"$log" 2>&1 || { cat "$log" && exit 1; }
    sed -n "$script" "$log" | sed 's/^/    /'
}

# From the start each time, so that results of an older build are never mixed with new ones.
rm -rf "$out/demo" "$out/demo-verdicts"
mkdir -p "$out"

echo "1/3 Which timeout and load keep a testbed within 220 ms and 60 trips an hour? (engine fast)"
briefly '/shown to hold\|WARNING/,${/For the detail/!p}' run "$studies/timeout-vs-load.yaml" \
    --engine fast --set replications=10 --set duration=20s --out "$out/demo"

echo "2/3 Checking fast against the engine ns3 at two of those timeouts"
case $("$sclsim" --version) in
*"ns-3 none"*) echo "    Left out, since this sclsim was built without ns-3." ;;
*) briefly '/^[0-9]* of .* identical\|difference\|DIFFER\|OPTIMISTIC/p' \
    compare "$studies/timeout-vs-load.yaml" --set replications=2 --set duration=20s \
    --set 'sweep.connections.estop.timeout=[80ms, 100ms]' ;;
esac

echo "3/3 Which timeout stops a saw within 300 ms, and trips it less than twice a day?"
"$sclsim" run "$studies/safety-case.yaml" --out "$out/demo-verdicts"
rm "$log"
