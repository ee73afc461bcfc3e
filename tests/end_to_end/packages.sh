#!/bin/sh
# usage: packages.sh SOURCE_DIR
# Runs cmake/packages.sh against stand-ins for the system's tools, which log what they are asked.
set -eu
script=$1/cmake/packages.sh
shell=$(command -v sh)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

mkdir bin
ln -s "$(command -v dirname)" "$(command -v env)" bin/
stand_in() {
    printf '#!%s\n%s\n' "$shell" "$2" >"bin/$1"
    chmod +x "bin/$1"
}
stand_in apt-get 'echo "apt-get $*"'
stand_in sudo 'printf "sudo "; "$@"'
stand_in id 'echo "$USER_ID"'
stand_in dpkg-query 'case " $LACKS " in *" $4 "*) exit 1 ;; esac; echo installed'
stand_in cc 'read -r line; case $line in *yaml.h*) exit 1 ;; esac'
printf 'ID=debian\nVERSION_ID="12"\n' >debian
printf 'ID=fedora\nVERSION_ID=40\n' >other

# expect STATUS PATTERN SYSTEM USER_ID LACKS
expect() {
    status=0
    output=$(PATH=$scratch/bin OS_RELEASE=./$3 USER_ID=$4 LACKS=$5 "$shell" "$script" build 2>&1) ||
        status=$?
    # shellcheck disable=SC2254 # It is a pattern.
    case $status:$output in
    "$1":$2) ;;
    *) echo "expected $1:$2, got $status:$output" && exit 1 ;;
    esac
}

expect 0 '' debian 0 clang-tidy
expect 0 'Installing Debian packages: cmake r-mathlib?apt-get update*apt-get install* cmake r-mathlib' \
    debian 0 'cmake r-mathlib'
expect 0 'Installing*sudo: cmake?sudo apt-get update*sudo apt-get install* cmake' debian 1000 cmake
expect 1 'This is not Debian 12*Missing:*yaml.h*libyaml-dev*gnuplot*gnuplot-nox)' other 0 ''
rm bin/sudo
expect 1 '*no sudo. As root, run: apt-get install cmake' debian 1000 cmake
