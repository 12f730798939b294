#!/bin/sh
# Usage: threads.sh FOLDER
# Runs FOLDER/xtlcheck, built with ThreadSanitizer, through each command that starts threads.
set -eu
folder=$1
seeds=tests/parsers/seeds
export TSAN_OPTIONS="halt_on_error=1 exitcode=66"

# Older ThreadSanitizers cannot start under the address randomisation of newer kernels.
launcher=
"$folder/xtlcheck" --version >/dev/null 2>&1 || launcher="setarch -R"

expect() {
    wanted=$1
    shift
    code=0
    $launcher "$folder/xtlcheck" "$@" --jobs 4 --out "$folder/out" >"$folder/log" 2>&1 || code=$?
    if [ "$code" != "$wanted" ]; then
        tail -n 60 "$folder/log"
        echo "xtlcheck $*: exit code $code, not $wanted"
        exit 1
    fi
    echo "no race: xtlcheck $*"
}

expect 0 check corpus "$seeds" --define count=3
expect 0 check corpus/bank "$seeds" --define count=3 --full
expect 0 fuzz --cases 150
expect 0 fuzz --cases 100 --reading literal
rm -rf "$folder/kept"
for _ in first again; do
    expect 1 fuzz "$seeds/everything.json" --properties "$seeds/parts.properties" --cases 300 \
        --corpus "$folder/kept"
done
expect 1 fuzz "$seeds/scheduled.json" --cases 100
expect 0 explore tests/mutants/phases.json
