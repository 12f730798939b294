#!/bin/sh
# Usage: build-deb.sh FOLDER OUT
# Makes OUT/xtlcheck_VERSION_ARCHITECTURE.deb of what is installed under FOLDER/root.
set -eu
packaging=$(cd "$(dirname "$0")" && pwd)
out=$(cd "$2" && pwd)
cd "$1"
umask 022

version=$(root/usr/bin/xtlcheck --version | cut -d ' ' -f 2)
strip root/usr/bin/xtlcheck
gzip -9n root/usr/share/man/man1/xtlcheck.1

# Debian's tools work out the dependencies and the size, and expect to find these two files.
mkdir debian root/DEBIAN
cp "$packaging/control" debian/control
printf 'xtlcheck (%s) unstable; urgency=medium\n\n  * Version %s.\n\n -- %s  %s\n' "$version" "$version" \
    "$(sed -n 's/^Maintainer: //p' debian/control)" "$(date -R -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}")" \
    >debian/changelog
dpkg-shlibdeps root/usr/bin/xtlcheck
dpkg-gencontrol -Proot
(cd root && find usr -type f -exec md5sum {} + | LC_ALL=C sort -k 2 >DEBIAN/md5sums)
dpkg-deb --root-owner-group --build root "$out"
