#!/bin/sh
# Usage: mutants.sh TABLE JOBS. Run by `make mutants`.
# Applies each line of TABLE to its own copy of scl/, and fails unless a test fails for each.
set -eu
export LC_ALL=C
out=build/mutants

# Usage: mutate FILE. Prints it changed as $row says. Fails unless exactly one place matched.
mutate() {
    awk '
        BEGIN { split(ENVIRON["row"], part, " @ ") }
        /^[a-z]/ { inside = $0 ~ "[ *]" part[2] "\\(" }
        inside && (at = index($0, part[3])) {
            rest = substr($0, at + length(part[3]))
            places += 1 + (index(rest, part[3]) > 0)
            $0 = substr($0, 1, at - 1) part[4] rest
        }
        /^}/ { inside = 0 }
        { print }
        END { exit places != 1 || part[4] == "" || part[4] == part[3] }' "$1"
}

# Usage: build FOLDER CHANGED_SOURCE. The other sources are compiled already.
build() {
    others=
    for other in scl/*.c; do
        [ "$other" = "$2" ] || others="$others build/layer/objects/${other%.c}.o"
    done
    # shellcheck disable=SC2086 # The list is to be split into words.
    "${CC:-cc}" -std=c11 -ffreestanding -O1 -fPIC -shared -Wl,--no-undefined -I"$1/scl/include" \
        -o "$1/libscl.so" "$1/$2" $others
}

# Usage: run_tests FOLDER. Writes FOLDER/failed, with PROGRAM/TEST on each line.
# A program that crashes, hangs or does not start is an error: it has shown nothing.
run_tests() {
    for source in tests/scl/test_*.c; do
        program=${source#*/test_}
        program=${program%.c}
        log=$1/$program.log
        LD_LIBRARY_PATH=$1 timeout 120 "build/layer/$program" >"$log" 2>&1 || true
        awk -v program="$program" '
            /^\[  PASSED  \]/ { ended = 1 }
            /failed with exception|GROUP SETUP/ { crashed = 1 }
            /^\[  FAILED  \] [a-z][a-z0-9_]*$/ && !listed[$4]++ { print program "/" $4 }
            END { exit !ended || crashed }' "$log" || return 1
    done >"$1/failed"
}

# Usage: try NAME. Prints one line of the report.
try() {
    folder=$out/$1
    row=$(grep "^$1 @ " "$out/table")
    export row
    mkdir "$folder"
    cp -R scl "$folder"
    changed=
    place=${row#* @ }
    # shellcheck disable=SC2013 # The names have no spaces.
    for source in $(grep -lw "${place%% @ *}" scl/*.c); do
        if mutate "$source" >"$folder/source"; then
            mv "$folder/source" "$folder/$source"
            changed=$changed$source
        fi
    done
    if [ ! -f "$changed" ]; then
        echo "ERROR     the text is not in exactly one place"
    elif ! build "$folder" "$changed"; then
        echo "ERROR     does not compile"
    elif ! run_tests "$folder"; then
        echo "ERROR     a program did not end properly: see $log"
    else
        verdict "$folder/failed"
    fi
}

# Of the exploration only a broken property counts. Its size changes with harmless edits too.
verdict() {
    awk -F/ '
        $0 == "exploration/no_input_breaks_a_safety_property" { explored = 1 }
        $1 != "exploration" && !count[$1]++ { programs[++n] = $1 }
        END {
            printf "%-9s %-12s", n || explored ? "killed" : "SURVIVED", explored ? "yes" : "no"
            for (i = 1; i <= n; i++) printf " %s (%d)", programs[i], count[programs[i]]
            print ""
        }' "$1"
}

try_unchanged() {
    mkdir $out/unchanged
    cp -R scl $out/unchanged
    if ! build $out/unchanged scl/consumer.c || ! run_tests $out/unchanged ||
        [ -s $out/unchanged/failed ]; then
        echo "The unchanged copy fails its tests: see $out/unchanged" >&2
        exit 1
    fi
}

if [ "$1" = --one ]; then
    try "$2" >"$out/$2.verdict"
    exit
fi

rm -rf $out
mkdir -p $out
grep -v '^#\|^$' "$1" >$out/table
try_unchanged
cut -d ' ' -f 1 $out/table | xargs -n 1 -P "$2" sh "$0" --one

printf '%-24s %-9s %-12s %s\n' mutant verdict exploration "other programs (failed tests)"
while read -r name _; do
    printf '%-24s %s\n' "$name" "$(cat "$out/$name.verdict")"
done <$out/table
killed=$(cat $out/*.verdict | grep -c '^killed' || true)
total=$(grep -c '' $out/table)
echo "$killed of $total mutants killed. $out/NAME/failed names the tests."
[ "$killed" -eq "$total" ]
