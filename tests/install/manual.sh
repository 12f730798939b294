#!/bin/bash
# Usage: manual.sh PROGRAM
# The man page and the completion must offer what --help does: no more and no less.
set -euo pipefail
program=$(realpath "$1")
packaging=$(realpath "$(dirname "$0")/../../packaging")

expect() {
    diff -u --label expected --label "$1" <(sort <<<"$2") <(sort <<<"$3") || exit 1
}

# Each command and flag with its placeholder, such as "--out DIR".
listed() { "$program" "$@" --help | sed -En 's/^  ([a-z-]+( [^ ]+)?) .*/\1/p'; }
flags() { listed "$@" | grep -o '^--[a-z-]*'; }

expect "the man page's entries" "$(listed)" \
    "$(sed -n '/^\\fB/ { s/\\f[BIR]//g; s/\\-/-/g; p }' "$packaging/xtlcheck.1")"
expect "groff's warnings" "" "$(groff -man -ww -z "$packaging/xtlcheck.1" 2>&1)"

completions() {
    set +eu
    # shellcheck source=packaging/xtlcheck.bash
    source "$packaging/xtlcheck.bash"
    COMP_WORDS=(xtlcheck "$@")
    COMP_CWORD=$#
    _xtlcheck "$program"
    printf '%s\n' "${COMPREPLY[@]}"
}

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
mkdir results
touch "rate limit.xtl"

commands=$(listed | grep -o '^[a-z]\+')
expect "commands" "$commands" "$(completions '')"
expect "commands after re" report "$(completions --json re)"
for command in $commands; do
    expect "flags of $command" "$(flags "$command")" "$(completions "$command" --)"
done
expect "flags of report after --j" $'--jobs\n--json' "$(completions report --j)"
expect "readings" $'literal\nrepaired' "$(completions check --reading '')"
expect "orders after =" fifo "$(completions fuzz --order = f)"
expect "numbers" "" "$(completions fuzz --cases '')"
expect "folders" results "$(completions check --out r)"
expect "files" $'rate limit.xtl\nresults' "$(completions check --full r)"
echo "the man page and the completion agree with --help"
