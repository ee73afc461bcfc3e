#!/bin/sh
# Run by `make coverage`. Fails unless the layer's tests run every line of scl/ and take every
# branch. The exploration is left out: the tests that were written case by case must suffice.
set -eu
export LC_ALL=C
out=build/coverage
rm -rf $out
mkdir -p $out

for source in scl/*.c; do
    "${CC:-cc}" -std=c11 -ffreestanding -O0 --coverage -fPIC -Iscl/include -c "$source" \
        -o "$out/$(basename "$source" .c).o"
done
"${CC:-cc}" --coverage -shared -o $out/libscl.so $out/*.o

for source in tests/scl/test_*.c; do
    name=$(basename "$source" .c)
    [ "$name" != test_exploration ] || continue
    LD_LIBRARY_PATH=$out "build/layer/${name#test_}" >$out/log 2>&1 || {
        cat $out/log >&2
        exit 1
    }
done

"${GCOV:-gcov}" --branch-probabilities --branch-counts --stdout $out/*.o >$out/scl.gcov
awk -F: '
    $2 + 0 == 0 && $3 == "Source" { file = $4 }
    $1 ~ /^ *([0-9]+\*?|#####)$/ {
        place = file ":" ($2 + 0)
        lines++
        if ($1 ~ /#/) print place ": never run"; else run++
    }
    /^branch/ {
        branches++
        if (/taken [1-9]/) taken++; else print place ": a branch is never taken"
    }
    END {
        printf "scl/: %d of %d lines run, %d of %d branches taken\n", run, lines, taken, branches
        exit !(branches > 0 && taken == branches && run == lines)
    }' $out/scl.gcov
