#!/usr/bin/env bash
# Usage: acceptance.sh PROGRAM CASES [SEED...]
# Holds the program to a folder of acceptance cases, which lives outside the repository because it
# has the paper's own contract. The faulty contracts are fuzzed with each seed (default 1).
set -euo pipefail
program=$1 cases=$2
shift 2
out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT
passed=0 failed=0

# holds DESCRIPTION COMMAND...
holds() {
    if "${@:2}"; then
        passed=$((passed + 1))
    else
        failed=$((failed + 1))
        echo "does not hold: $1" >&2
    fi
}

# gives 'PYTHON CONDITION ON r AND code' ARGUMENT...
gives() {
    local code=0
    "$program" "${@:2}" --json --out "$out/files" >"$out/result" 2>/dev/null || code=$?
    python3 -c "import json, sys; r = json.load(sys.stdin); code = $code; sys.exit(not ($1))" <"$out/result"
}

expect() { holds "xtlcheck ${*:2}: $1" gives "$@"; }

expect 'code == 0' check "$cases/core" "$cases/literal"
expect 'code == 0' check "$cases/core" "$cases/literal" --full

for file in "$cases"/refused/*.xtl; do
    line=$(grep -n '// refused: ' "$file" | cut -d: -f1)
    word=$(sed -n 's|.*// refused: ||p' "$file")
    expect "code == 2 and r['error']['line'] == $line and '$word' in r['error']['message']" check "$file"
done

for file in "$cases"/faulty/*.xtl; do
    read -r _ _ property _ most <"$file"
    found="code == 1 and '$property' in [c['property'] for c in r['counterexamples']]"
    for seed in "${@:-1}"; do
        rm -rf "$out/files"
        expect "$found" fuzz "$file" --seed "$seed"
        expect "$found and r['transactions']['user'] <= $most" run "$out/files/counterexamples/$property.json"
    done
done
expect 'code == 0' fuzz "$cases/sound/token.xtl"
expect 'code == 3' fuzz "$cases/sound/vacuous.xtl"
expect 'code == 0' fuzz "$cases/faulty/overtake.xtl" --order fifo

expect "code == 0 and (r['states'], r['transitions']) == (64, 144)" explore "$cases/explore/grid.json"
for reduce in '' --reduce; do
    expect "r['settled_states'] == 6" explore "$cases/explore/race.json" $reduce
    expect "r['settled_states'] == 3" explore "$cases/explore/race.json" --order fifo $reduce
done

echo "acceptance: $passed passed, $failed failed"
[ "$failed" = 0 ]
