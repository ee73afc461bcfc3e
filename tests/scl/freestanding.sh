#!/bin/sh
# Usage: freestanding.sh COMPILER NM SCL_FOLDER
# Builds the safety layer with the compiler's own headers alone, then checks that it needs nothing
# from outside but four mem functions and has no writable data.
set -eu
export LC_ALL=C
compiler=$1 nm=$2 layer=$3
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Usage: build OPTIMIZATION SOURCE...
# Without -fno-pic, constant tables of pointers would count as writable: a loader relocates them.
build() {
    "$compiler" -std=c11 -ffreestanding -fno-stack-protector -fno-pic -nostdinc \
        -isystem "$("$compiler" -print-file-name=include)" -I "$layer/include" \
        -nostdlib -r -o "$scratch/layer.o" "$@"
    "$nm" -P "$scratch/layer.o" >"$scratch/symbols"
}

# Every symbol that is not code, constant data or one of the four functions.
offenders() {
    awk '$2 !~ /^[TtRr]$/ && !($2 == "U" && $1 ~ /^mem(cpy|move|set|cmp)$/) { print $1 }' \
        "$scratch/symbols" | xargs
}

expect_offenders() {
    if [ "$(offenders)" != "$1" ]; then
        echo "foreign or writable symbols: expected \"$1\", found \"$(offenders)\"" >&2
        exit 1
    fi
}

for optimization in -O0 -O2 -Os; do
    build "$optimization" "$layer"/*.c
    grep -q '^scl_consumer_step T' "$scratch/symbols"
    expect_offenders ""
done

# The check must be able to fail.
cat >"$scratch/hosted.c" <<'END'
long clock(void);
static long calls;
long total = 1;
long tick(void) { return total += clock() + calls++; }
END
build -O0 "$scratch/hosted.c"
expect_offenders "calls clock total"
