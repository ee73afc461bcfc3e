#!/bin/sh
# usage: packages.sh GROUP...
# Installs the packages of these groups in packages.txt that Debian or a derivative of it lacks.
# On another system it installs nothing, and names what is missing.
set -eu
groups=" $* "
table=$(dirname "$0")/packages.txt

# shellcheck source=/dev/null
family=$(. "${OS_RELEASE:-/etc/os-release}" 2>/dev/null && echo " ${ID:-} ${ID_LIKE:-} ") || true
case $family in
*" debian "* | *" ubuntu "*) uses_apt=true ;;
*) uses_apt=false ;;
esac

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

# The packages in `wanted` are those that sclsim can do without.
needed='' wanted=''
while read -r group package probe; do
    case $groups in *" $group "*) ;; *) continue ;; esac
    if ! $uses_apt; then
        is_found "$probe" || needed="$needed
  $probe (Debian calls its package $package)"
    # Any gnuplot will do, and installing gnuplot-nox would remove the user's gnuplot-qt.
    elif is_installed "$package" || { [ "$probe" = gnuplot ] && is_found gnuplot; }; then
        continue
    elif [ "$probe" = - ]; then
        wanted="$wanted $package"
    else
        needed="$needed $package"
    fi
done <"$table"
[ -n "$needed$wanted" ] || exit 0

if ! $uses_apt; then
    echo "This system does not derive from Debian, so nothing is installed for you." \
        "Missing:$needed" >&2
    exit 1
fi

as_root=
if [ "$(id -u)" -ne 0 ]; then
    if ! command -v sudo >/dev/null; then
        echo "Packages are missing and there is no sudo. As root, run:" \
            "apt-get install$needed$wanted" >&2
        [ -z "$needed" ]
        exit
    fi
    as_root=sudo
fi
echo "Installing packages${as_root:+ through sudo}:$needed$wanted" >&2
# One unreachable source fails the update, though the system's own may have worked.
$as_root apt-get update -qq || echo "apt-get update failed; trying the lists at hand." >&2
for package in $wanted; do
    case $(LC_ALL=C apt-cache policy "$package") in
    *"Candidate: "[0-9]*) needed="$needed $package" ;;
    *) echo "This system offers no $package; going on without it." >&2 ;;
    esac
done
# shellcheck disable=SC2086 # The list is to be split into words.
log=$($as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq --yes --no-install-recommends $needed 2>&1 </dev/null) ||
    { printf '%s\n' "$log" >&2 && exit 1; }
