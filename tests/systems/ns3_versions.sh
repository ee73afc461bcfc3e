#!/bin/sh
# usage: ns3_versions.sh SOURCE_DIR
# Configures against the headers of a made-up ns-3, and against none.
set -eu
source=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

mkdir -p future/ns3 nothing
: >future/ns3/simulator.h
printf '#define NS3_VERSION_MAJOR 3\n#define NS3_VERSION_MINOR 99\n' >future/ns3/version-defines.h

# expect STATUS PATTERN HEADERS CHOICE
expect() {
    status=0
    cmake -S "$source" -B build -DBUILD_TESTING=OFF -Dns3_INCLUDE_DIR="$scratch/$3" \
        -DSCLSIM_NS3="$4" >log 2>&1 || status=$?
    output=$(tr -s ' \n' ' ' <log)
    # shellcheck disable=SC2254 # It is a pattern.
    case $status:$output in
    "$1":$2) ;;
    *) echo "expected $1:$2, got $status:$output" && exit 1 ;;
    esac
}

expect 0 '*without the engine ns3, because this is ns-3 3.99, and sclsim knows only*' future AUTO
grep -q 'SIM_HAS_NS3=0' build/compile_commands.json
expect 0 '*without the engine ns3, because ns-3 was not found*' nothing AUTO
expect 1 '*SCLSIM_NS3 is ON, but ns-3 was not found*' nothing ON
