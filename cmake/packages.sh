#!/bin/sh
# usage: packages.sh GROUP
# Installs the packages of GROUP in packages.txt that a Debian 12 machine lacks.
# On another system it installs nothing, and names what is missing.
set -eu
group=$1
table=$(dirname "$0")/packages.txt

is_debian_12() {
    # shellcheck source=/dev/null
    (. "${OS_RELEASE:-/etc/os-release}" && [ "${ID:-}" = debian ] && [ "${VERSION_ID:-}" = 12 ]) \
        2>/dev/null
}

is_installed() {
    [ "$(dpkg-query --show --showformat '${db:Status-Status}' "$1" 2>/dev/null)" = installed ]
}

is_found() {
    case $1 in
    -) true ;;
    *.h) printf '#if !__has_include(<%s>)\n#error\n#endif\n' "$1" | cc -E - >/dev/null 2>&1 ;;
    *) command -v "$1" >/dev/null ;;
    esac
}

missing=
while read -r its_group package probe; do
    [ "$its_group" = "$group" ] || continue
    if is_debian_12; then
        # Any gnuplot will do, and installing gnuplot-nox would remove the user's gnuplot-qt.
        is_installed "$package" || { [ "$probe" = gnuplot ] && is_found gnuplot; } ||
            missing="$missing $package"
    else
        is_found "$probe" || missing="$missing
  $probe (Debian calls its package $package)"
    fi
done <"$table"
[ -n "$missing" ] || exit 0

if ! is_debian_12; then
    echo "This is not Debian 12, so nothing is installed for you. Missing:$missing" >&2
    exit 1
fi

as_root=
if [ "$(id -u)" -ne 0 ]; then
    if ! command -v sudo >/dev/null; then
        echo "Packages are missing and there is no sudo. As root, run: apt-get install$missing" >&2
        exit 1
    fi
    as_root=sudo
fi
echo "Installing Debian packages${as_root:+ through sudo}:$missing" >&2
# One unreachable source fails the update, though Debian's own may have worked.
$as_root apt-get update -qq || echo "apt-get update failed; trying the lists at hand." >&2
# shellcheck disable=SC2086 # The list is to be split into words.
$as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq --yes --no-install-recommends $missing
