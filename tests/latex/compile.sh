#!/bin/sh
# Usage: compile.sh XTLCHECK SCENARIO...
# Each scenario's derivations must compile, and nothing may run off a page.
set -eu
xtlcheck=$1
shift
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

for scenario; do
    "$xtlcheck" run "$scenario" --latex "$folder/run.tex" >"$folder/out" 2>&1 ||
        { cat "$folder/out"; exit 1; }
    if ! pdflatex -interaction=batchmode -halt-on-error -output-directory "$folder" \
        "$folder/run.tex" >/dev/null || grep -q '^Overfull' "$folder/run.log"; then
        echo "$scenario:"
        grep -A 3 -e '^!' -e '^Overfull' "$folder/run.log" | head -n 20
        exit 1
    fi
done
echo "$# documents compile"
