#!/bin/sh
# Usage: follow.sh PAGE
# Follows a page of the manual as its reader would, in the working folder, with xtlcheck on PATH.
# What a fenced block means is on its first line:
#   sh                    each line is a command that must succeed
#   console               each `$ ` line is a command, above its standard output; `...` stands for
#                         any lines, and a closing verdict also gives the exit code
#   LANGUAGE file=NAME    is saved as NAME, and with append=NAME is added to it
#   LANGUAGE              is passed over; a block that names none is an error
set -eu
root=$(cd "$(dirname "$0")/../.." && pwd)
page=$1
scratch=$PWD/.follow
mkdir -p "$scratch" build
export TMPDIR="$scratch"

# As in a checkout. A smaller budget than the default finds the same counterexamples.
ln -s "$root/corpus" .
cat >build/xtlcheck <<END
#!/bin/sh
case \$1 in fuzz | prove) set -- "\$@" ${BUDGET---cases 1000} ;; esac
exec "$(command -v xtlcheck)" "\$@"
END
chmod +x build/xtlcheck
PATH=$PWD/build:$PATH

# These targets run the tests, so it is CI that runs them.
make() { grep -qx "stage make $*" "$root/.ci/run"; }

fail() {
    echo "$page: $*" >&2
    exit 1
}

is_as_quoted() {
    awk 'FILENAME == ARGV[1] { quoted[++m] = $0; next } { said[++n] = $0 }
        function matches(i, j) {
            for (; i <= m && quoted[i] != "..."; i++) if (j > n || quoted[i] != said[j++]) return 0
            if (i > m) return j > n
            for (; j <= n + 1; j++) if (matches(i + 1, j)) return 1
            return 0
        }
        END { exit !matches(1, 1) }' "$scratch/quoted" "$scratch/said"
}

run() {
    code=0
    eval "$1" </dev/null >"$scratch/said" 2>"$scratch/errors" || code=$?
    [ "$code" = "$2" ] || fail "$1: exit code $code, not $2: $(cat "$scratch/errors")"
    commands=$((commands + 1))
}

run_quoted() {
    [ -n "$command" ] || return 0
    case $(tail -n 1 "$scratch/quoted") in
    fail) run "$command" 1 ;;
    inconclusive) run "$command" 3 ;;
    *) run "$command" 0 ;;
    esac
    is_as_quoted || fail "$command: the output is not as quoted, but: $(cat "$scratch/said")"
    command=
}

block= command= commands=0
while IFS= read -r line; do
    case $block:$line in
    ':```') fail "a block names no language" ;;
    ':```'*)
        block=${line#???}
        case $block in *' file='*) : >"${block#*=}" ;; esac
        ;;
    *':```')
        run_quoted
        block=
        ;;
    sh:*) run "$line" 0 ;;
    'console:$ '*)
        run_quoted
        command=${line#??}
        : >"$scratch/quoted"
        ;;
    console:*) printf '%s\n' "$line" >>"$scratch/quoted" ;;
    *) case $block in *=*) printf '%s\n' "$line" >>"${block#*=}" ;; esac ;;
    esac
done <"$page"
[ "$commands" -gt 0 ] || fail "it shows no command"
