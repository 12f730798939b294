#!/bin/bash
# Usage: install.sh BUILD
# Installs the package in BUILD, and then a clone of the last commit, each in a temporary folder.
# Each must check a corpus and write a report with no checkout to lean on.
set -euo pipefail
root=$(realpath "$(dirname "$0")/../..")
version=$("$1/xtlcheck" --version | cut -d ' ' -f 2)
package=$(realpath "$1/xtlcheck_${version}_$(dpkg --print-architecture).deb")
unset MAKEFLAGS MAKELEVEL MFLAGS BUILD DESTDIR PREFIX

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

fail() {
    echo "install.sh: $1" >&2
    exit 1
}

# Usage: use PREFIX NAME
use() (
    mkdir "$work/$2" && cd "$work/$2"
    cp -R "$1/share/xtlcheck/corpus" corpus
    "$1/bin/xtlcheck" check corpus --out results >log 2>&1 || fail "$2: $(tail log)"
    "$1/bin/xtlcheck" report results --out report >log
    for file in report/{report.json,report.md,index.html,junit.xml,report.sarif} \
        "$1"/share/{man/man1/xtlcheck.1*,bash-completion/completions/xtlcheck} \
        "$1"/share/{xtlcheck/xtlcheck.sbatch,doc/xtlcheck/{overview.svg,guide/reports.md}}; do
        [[ -s $file ]] || fail "$2: there is no $file"
    done
    grep -q 'prefers-color-scheme' report/index.html || fail "$2: the page has no style"
    echo "installed from the $2: $(head -n 1 log)"
)

expect_no_files() {
    [[ -z $(find "$1" -type f) ]] || fail "left behind: $(find "$1" -type f)"
}

# This dpkg has a root of its own, which lacks the libraries that the real one has.
system=$work/system
private_dpkg() {
    PATH=$PATH:/usr/sbin:/sbin dpkg --root="$system" --log=/dev/null --force-not-root \
        --force-depends --path-include='*' "$@" >"$work/log" 2>&1 || fail "$(cat "$work/log")"
}
mkdir -p "$system"/var/lib/dpkg/{info,updates}
touch "$system/var/lib/dpkg/status"
depends=$(dpkg-deb --field "$package" Depends)
for library in libc6 libcjson1 libgmp10 libnettle libxxhash0 z3; do
    [[ $depends == *"$library"* ]] || fail "the package does not depend on $library"
done
private_dpkg --install "$package"
use "$system/usr" package
private_dpkg --purge xtlcheck
mkdir -p "$system/usr"
expect_no_files "$system/usr"

# The package was built with the default compiler. This build leaves a trace of each setting.
git clone --quiet "file://$root" "$work/source"
stage="$work/staging area"
places=(PREFIX=/opt/tools DESTDIR="$stage")
make -C "$work/source" --silent -j"$(nproc)" install "${places[@]}" CC=clang \
    CFLAGS="-O0 -frecord-command-line" LDFLAGS=-Wl,--defsym=linked_as_asked=1 >/dev/null
program=$stage/opt/tools/bin/xtlcheck
readelf -p .comment "$program" | grep 'clang version' >/dev/null || fail "CC was ignored"
readelf -p .GCC.command.line "$program" | grep -e -O0 >/dev/null || fail "CFLAGS was ignored"
nm "$program" | grep linked_as_asked >/dev/null || fail "LDFLAGS was ignored"
mv "$work/source" "$work/moved"
use "$stage/opt/tools" clone
make -C "$work/moved" --silent uninstall "${places[@]}"
expect_no_files "$stage"
