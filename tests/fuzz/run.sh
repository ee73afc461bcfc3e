#!/usr/bin/env bash
# usage: run.sh SECONDS PARSER
# Fuzzes one parser in build/fuzz/PARSER/, where its corpus grows and a finding is left.
set -euo pipefail
root=$PWD
plant=$root/tests/interop/nodeset/plant.yaml
mkdir -p "build/fuzz/$2/corpus"
cd "build/fuzz/$2"

# Their inputs are small, and already reach most of the code.
seed_from_tests() {
    rm -f corpus/test-*
    for name; do
        flock "$root/build" cmake --build "$root/build" --target "experiments_$name" >/dev/null
        CORPUS=$PWD/corpus "$root/build/tests/experiments_$name" >/dev/null 2>&1
    done
}

longest_bytes=1024
case $2 in
scenario)
    longest_bytes=4096
    # A change to a comment or a description finds nothing, and a large cell only takes longer.
    for study in "$root"/experiments/studies/*.yaml "$plant"; do
        sed -E -e 's/(^| +)#.*//; /^(extends.*)?$/d; s/count: [0-9]+/count: 3/' \
            -e '/^description/,/^[a-z]+:/{/^(description| )/d}' "$study" >"corpus/${study##*/}"
    done
    # shellcheck disable=SC2016 # The backticks are Markdown's.
    grep -o '`[^`"\\]*`' "$root/docs/scenario.md" | tr -d '`' | tr '.' '\n' |
        LC_ALL=C grep -E '^[ -~]{2,40}$' | sort -u | sed 's/.*/"&"/' >words
    ;;
nodeset)
    longest_bytes=8192
    seed_from_tests nodeset_import
    ;;
capture)
    longest_bytes=2048
    seed_from_tests capture_packets capture_calls capture_summary
    ;;
esac
touch words
status=0
PARSER=$2 CORPUS=corpus ../fuzzer -max_total_time="$1" -max_len=$longest_bytes -timeout=25 \
    -entropic_scale_per_exec_time=1     $([ -s words ] && echo -dict=words) corpus >log 2>&1 || status=$?
if [ $status -eq 0 ]; then
    echo "$2: $(tail -n 1 log)"
else
    tail -n 40 log
    echo "$2: a finding is in $PWD. Fix it, and keep it in tests/fuzz/findings/."
    exit 1
fi
