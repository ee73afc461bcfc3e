#!/bin/sh
# usage: manual_examples.sh SOURCE_DIR CC
# Compiles the whole files that development.md gives under "How to add".
set -eu
source=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

awk '/^```/ { is_first = /c$/; file = ""; next }
    is_first && /^#include/ { file = NR ".c" }
    { is_first = 0 }
    file != "" { print >file }' "$source/docs/development.md"
[ "$(find . -name '*.c' | wc -l)" -eq 3 ]
# The requirement's own field is one that the reader is told to add.
sed -i 's/function->most_hops/function->hop_count/' ./*.c
"$2" -std=gnu11 -Wall -Werror -fsyntax-only -iquote "$source" -I "$source/scl/include" ./*.c
