#!/bin/sh
# usage: layering.sh SOURCE_DIR BUILD_DIR NM
# The build checks each part's includes. This checks that check, and what includes do not show.
set -eu
export LC_ALL=C
source=$1 build=$2 nm=$3
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

echo "An include against the order is refused, however it is spelled."
mkdir -p made/late
check() {
    echo "#include \"$1\"" >made/late/file.c
    cmake -DROOT="$scratch" -DFOLDER="$scratch/made/late" "-DALLOWED=made/early made/late" \
        -P "$source/cmake/CheckIncludes.cmake" 2>/dev/null
}
check made/early/a.h
for header in made/later/a.h made/early/../later/a.h ../later/a.h a.h; do
    if check $header; then echo "$header was let through" && exit 1; fi
done

echo "No part calls one that it may not use."
for part in "$build"/parts/*; do
    read -r folder library <"$part"
    "$nm" -P -g "$library" 2>/dev/null | awk -v folder="$folder" -v allowed="$(sed -n 2p "$part")" \
        'NF > 1 { print ($2 == "U" ? "uses" : "defines"), $1, folder, allowed }'
done | sort | awk '$1 == "defines" { home[$2] = $3; known++ }
    $1 == "uses" && $2 in home {
        for (i = 4; i <= NF && $i != home[$2]; i++);
        if (i > NF) { print $3 " calls " $2 " of " home[$2]; failed = 1 }
    }
    END { exit failed || !known }'

echo "All SQL is in results/."
cd "$source"
! grep -rnE 'sqlite3|"[^"]*\<(SELECT|FROM|JOIN|WHERE|GROUP BY|ORDER BY) ' --include='*.[ch]' \
    sim_core models topologies plots experiments
