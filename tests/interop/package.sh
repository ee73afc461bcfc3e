#!/usr/bin/env bash
# Builds the Debian package from a clone, removes the clone, and runs what the package holds.
set -euo pipefail
sh cmake/packages.sh package
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
git clone --quiet "file://$PWD" "$scratch/clone"
make -C "$scratch/clone" package >"$scratch/log" 2>&1 || { cat "$scratch/log"; exit 1; }
mv "$scratch"/clone/build/sclsim_*.deb "$scratch/sclsim.deb"
cd "$scratch"
rm -rf clone

depends=$(dpkg-deb --field sclsim.deb Depends)
for package in libns3 libsqlite3 libyaml libgmp libpcap libxml2 r-mathlib gnuplot-nox; do
    [[ $depends == *$package* ]] || { echo "The package lacks $package: $depends" >&2; exit 1; }
done
dpkg-deb --extract sclsim.deb root
mkdir empty
cd empty
../root/usr/bin/sclsim init testbed
../root/usr/bin/sclsim run testbed.yaml --set duration=2s
test -s out/testbed/report.html
