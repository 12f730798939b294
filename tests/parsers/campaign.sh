#!/bin/sh
# Usage: campaign.sh FOLDER "PARSER..." LIBFUZZER_FLAG...
# Runs FOLDER/fuzz-parsers on each parser in turn, in a fresh scratch folder, seeded from corpus/
# and tests/parsers/seeds/. SEEDS names more folders. A failing input is kept in FOLDER/PARSER/.
set -eu
folder=$(cd "$1" && pwd)
parsers=$2
shift 2

# Every input runs beside every contract, so a scenario names its contract without a folder.
no_folders='s|\.\./[A-Za-z0-9_./-]*/||'
small_counts='s/\b[1-9][0-9]{2,}\b/9/g'

lay_out() {
    rm -rf "$2"
    mkdir -p "$2/files" "$2/inputs"
    # shellcheck disable=SC2086
    find corpus tests/parsers/seeds ${SEEDS:-} -type f | LC_ALL=C sort | while IFS= read -r file; do
        seed=$2/inputs/$(echo "$file" | tr / -)
        case $1:$file in
        contract:*.xtl | contract:*.sol | properties:*.properties) cp "$file" "$seed" ;;
        scenario:*.json) sed -E "$no_folders" "$file" >"$seed" ;;
        xtlts:*.xtlts | prdts:*.prdts) sed -E "$no_folders; $small_counts" "$file" >"$seed" ;;
        properties:*.xtl) grep '//@' "$file" >"$seed" || rm "$seed" ;;
        esac
        case $file in *.xtl | *.csv | */everything.json) cp -f "$file" "$2/files/" ;; esac
    done
    # The dictionary is the words that the parser's own source looks for.
    case $1 in
    contract) sources="lang/syntax lang/check" ;;
    properties) sources="lang/syntax checker/properties" ;;
    scenario) sources=checker/input/scenario ;;
    *) sources=checker/input/script ;;
    esac
    # shellcheck disable=SC2086
    grep -rhoE '"[][A-Za-z0-9_.@$#<>=+*/&|^!~:-]{2,24}"' $sources | grep -v '\.h"' |
        LC_ALL=C sort -u >"$2/words"
}

# The parsers' recursion is bounded for the stack that the program gives its threads.
# shellcheck disable=SC3045
ulimit -s 32768
status=0
for parser in $parsers; do
    scratch=$folder/$parser
    lay_out "$parser" "$scratch"
    if (cd "$scratch/files" && "$folder/fuzz-parsers" --parser="$parser" -dict=../words \
        -artifact_prefix=../ -max_len=4096 -timeout=120 -rss_limit_mb=4096 -print_final_stats=1 \
        "$@" ../inputs) >"$scratch/log" 2>&1; then
        echo "$parser: $(sed -n 's/^stat::number_of_executed_units: *//p' "$scratch/log") executions, no fault"
    else
        grep -v '^#[0-9]' "$scratch/log" | tail -n 60
        echo "$parser: FAULT; the input and the log are in $scratch"
        status=1
    fi
done
exit $status
