#!/bin/sh
# usage: layering.sh BUILD_DIR
# Each folder's compile commands offer the headers of the folders that it may use, and no others.
set -eu
commands=$1/compile_commands.json

expect() {
    found=$(grep "\"command\".* -o $1/CMakeFiles/$1.dir/\|\"command\".* -o CMakeFiles/$1.dir/" \
        "$commands" | grep -o '[a-z_]*/include[ \\]' | cut -d/ -f1 | sort -u | xargs)
    [ "$found" = "$2" ] || { echo "$1 sees the headers of: $found; expected: $2" && exit 1; }
}

expect scl 'scl'
expect sim_core 'sim_core'
expect models 'models scl sim_core'
expect topologies 'sim_core topologies'
expect results 'results'
expect plots 'plots results'
