#!/usr/bin/env bash
# usage: install.sh BUILD_FOLDER VERSION
# Installs into a scratch prefix, moves that, and uses each part as its users would.
set -euo pipefail
tests=$(realpath "$(dirname "$0")")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cmake --install "$1" --prefix "$scratch/first" >/dev/null
prefix=$scratch/moved
mv "$scratch/first" "$prefix"
PATH=$prefix/bin:$PATH
cd "$scratch"

expect() {
    [ "$1" = "$2" ] || { printf 'expected "%s", got "%s"\n' "$2" "$1" >&2; exit 1; }
}

sclsim init testbed 2>/dev/null
cmp testbed.yaml "$prefix/share/sclsim/studies/testbed.yaml"
sclsim run testbed.yaml --engine fast --set duration=1s --no-report >/dev/null 2>&1
test -s out/testbed/results.db
gzip -dc "$prefix/share/man/man1/sclsim.1.gz" >manual
grep -qF '.SS "sclsim run SCENARIO"' manual
grep -qF '\-\-no\-report' manual

completed() {
    COMP_WORDS=(sclsim "$@")
    COMP_CWORD=$#
    _sclsim sclsim "${COMP_WORDS[$#]}" "${COMP_WORDS[$# - 1]}"
    echo "${COMPREPLY[*]}"
}
set +u
# shellcheck source=/dev/null
. "$prefix/share/bash-completion/completions/sclsim"
expect "$(completed val)" validate
expect "$(completed run a.yaml --no)" --no-report
expect "$(completed run --engine f)" fast
expect "$(completed export out --format '')" "csv json"
expect "$(completed export out connection_r)" connection_results
expect "$(completed init testbed-sec)" testbed-second-caller
expect "$(completed run a.y)" ""

# The last request that is answered leaves at 40 ms, and the next at 60 ms. Its watchdog has run
# for more than 30 ms at 100 ms.
example=$prefix/share/doc/sclsim/docs/example
read -ra flags < <(PKG_CONFIG_PATH=$(dirname "$(find "$prefix" -name scl.pc)") \
    pkg-config --cflags --libs scl)
cc -std=c11 -o example "$example/main.c" "${flags[@]}"
expect "$(./example | cut -d: -f2 | tr -d '\n')" " stop run run run run run run run run run stop stop"
cmake -S "$example" -B with-cmake -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
cmake --build with-cmake >/dev/null
expect "$(with-cmake/example)" "$(./example)"

# Every header gives the project's version, and the edition of the standard that the manual names.
edition=$(grep -om1 'release [0-9.]*[0-9]' "$prefix/share/doc/sclsim/docs/safety-layer.md")
for header in "$prefix"/include/scl/*.h; do
    read -ra numbers < <(echo SCL_{,STANDARD_}VERSION_{MAJOR,MINOR,PATCH} |
        cc -E -P -I"$prefix/include" -include "$header" - | tail -n 1)
    expect "$(printf '%d.%d.%d release %d.%02d.%02d' "${numbers[@]}")" "$2 $edition"
done

if command -v c++ >/dev/null; then
    c++ -std=c++11 -Wall -Wextra -pedantic -Werror -o from_cpp "$tests/from_cpp.cc" "${flags[@]}"
    ./from_cpp
fi
