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
stand_in apt-get 'echo "apt-get $*" >>asked; case $* in *libgmp*) echo "no gmp"; exit 100 ;; esac'
stand_in apt-cache 'case $2 in libns3-dev) echo "Candidate: (none)" ;; *) echo "Candidate: 1.0" ;; esac'
stand_in sudo 'printf "sudo " >>asked; "$@"'
stand_in id 'echo "$USER_ID"'
stand_in dpkg-query 'case " $LACKS " in *" $4 "*) exit 1 ;; esac; echo installed'
stand_in cc 'read -r line; case $line in *yaml.h*) exit 1 ;; esac'
printf 'ID=debian\nVERSION_ID="13"\n' >debian
printf 'ID=linuxmint\nID_LIKE="ubuntu debian"\n' >derivative
printf 'ID=fedora\nVERSION_ID=40\n' >other

# expect STATUS PATTERN SYSTEM USER_ID LACKS
# The pattern is for what the script prints, followed by what it asks of apt-get.
expect() {
    status=0
    : >asked
    output=$(PATH=$scratch/bin OS_RELEASE=./$3 USER_ID=$4 LACKS=$5 \
        "$shell" "$script" build ns3 2>&1) || status=$?
    output=$output$(cat asked)
    # shellcheck disable=SC2254 # It is a pattern.
    case $status:$output in
    "$1":$2) ;;
    *) echo "expected $1:$2, got $status:$output" && exit 1 ;;
    esac
}

expect 0 '' debian 0 clang-tidy
for system in debian derivative; do
    expect 0 'Installing packages: cmake r-mathlib g++apt-get update*install* cmake r-mathlib g++' \
        $system 0 'cmake r-mathlib g++'
done
expect 0 'Installing*sudo: cmakesudo apt-get update*sudo apt-get install* cmake' debian 1000 cmake
expect 0 '*offers no libns3-dev; going on*install*recommends cmake' derivative 0 'cmake libns3-dev'
expect 1 '*no gmp*' debian 0 libgmp-dev
expect 1 '*not derive from Debian*Missing:*yaml.h*libyaml-dev*gnuplot*gnuplot-nox)' other 0 ''
expect 1 '*not derive from Debian*' absent 0 ''
rm bin/sudo
expect 1 '*no sudo. As root, run: apt-get install cmake' debian 1000 cmake
expect 0 '*no sudo. As root, run: apt-get install libns3-dev' debian 1000 libns3-dev
