#!/bin/sh
# usage: trial.sh SUITE FOLDER [MIRROR]
# Makes a bare Debian of that suite in FOLDER/SUITE, gives it nothing but make and a copy of the
# source, and runs "make demo" and "make test" there. It needs root, and takes it through sudo.
set -eu
[ "$(id -u)" -eq 0 ] || exec sudo sh "$0" "$@"
suite=$1
source=$(cd "$(dirname "$0")/../.." && pwd)
mkdir -p "$2"
root=$(cd "$2" && pwd)/$suite
shift 2

# Only root could remove it later, so it never stays.
remove() { rm -rf --one-file-system "$root"; }
trap remove EXIT
trap 'exit 130' INT TERM
remove
echo "== Making a bare $suite"
debootstrap --variant=minbase --include=make "$suite" "$root" "$@" >"$root.log" 2>&1 ||
    { tail "$root.log" >&2 && exit 1; }
mkdir "$root/sclsim"
tar -C "$source" --exclude=./build --exclude=./out --exclude=./.git -c . | tar -C "$root/sclsim" -x

# The mounts exist only in this namespace, and end with it.
# shellcheck disable=SC2016 # The inner shell expands it.
unshare --mount sh -ec '
    mount --rbind /dev "$1/dev"
    mount -t proc proc "$1/proc"
    exec env -i PATH=/usr/sbin:/usr/bin HOME=/root chroot "$1" make -s -C /sclsim demo test
' sh "$root"
echo "== $suite: the demo ran and the tests passed"
