#!/bin/sh
# Usage: packages.sh require|install PACKAGE...
# Finds which of these Debian packages are missing. `require` names them and fails;
# `install` says so, and installs them.
set -eu
mode=$1
shift

has_header() { printf '#include <%s>\n' "$1" | ${CC:-cc} ${CPPFLAGS:-} -E - >/dev/null 2>&1; }
has_module() { ${PKG_CONFIG:-pkg-config} --exists "$1" 2>/dev/null; }
has_command() { command -v "$1" >/dev/null 2>&1; }

present() {
    case $1 in
    libc6-dev) has_header stdio.h ;;
    uthash-dev) has_header uthash.h ;;
    libcjson-dev) has_module libcjson || has_header cjson/cJSON.h ;;
    libgmp-dev) has_module gmp || has_header gmp.h ;;
    libxxhash-dev) has_module libxxhash || has_header xxhash.h ;;
    nettle-dev) has_module nettle || has_header nettle/sha3.h ;;
    check) has_module check || has_header check.h ;;
    pkg-config) has_command "${PKG_CONFIG:-pkg-config}" ;;
    binutils) has_command nm ;;
    nodejs) has_command node ;;
    graphviz) has_command dot ;;
    *) has_command "$1" || dpkg-query -W -f '${Status}' "$1" 2>/dev/null | grep -q 'ok installed' ;;
    esac
}

missing=
for package; do
    present "$package" || missing="$missing $package"
done
[ -n "$missing" ] || exit 0

as_root=
[ "$(id -u)" = 0 ] || as_root=sudo
if [ "$mode" = require ] || ! has_command apt-get || ! has_command "${as_root:-apt-get}"; then
    echo "Missing Debian packages:$missing" >&2
    echo "Install them, as root, with: apt-get install$missing" >&2
    exit 1
fi
echo "Installing the missing Debian packages:$missing" >&2
$as_root apt-get update -qq
# shellcheck disable=SC2086
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
