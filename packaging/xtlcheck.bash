# Bash completion for xtlcheck. Commands, flags and their values are read from --help, so they are
# always those of the installed program.

_xtlcheck() {
    local program=${1:-xtlcheck} word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    # Bash makes three words of --flag=value.
    if [[ $word == = ]]; then
        word=
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi

    local commands command='' typed help value
    commands=$("${program/#\~/$HOME}" --help 2>/dev/null | sed -n 's/^  \([a-z][a-z]*\) .*/\1/p')
    for typed in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        if [[ -z $command && $'\n'$commands$'\n' == *$'\n'"$typed"$'\n'* ]]; then
            command=$typed
        fi
    done
    help=$("${program/#\~/$HOME}" ${command:+"$command"} --help 2>/dev/null)
    value=$(flag=$previous awk '$1 == ENVIRON["flag"] && /^  --[a-z-]+ [^ ]/ { print $2 }' <<<"$help")

    local -a choices
    if [[ $value == DIR ]]; then
        choices=(-d)
    elif [[ -n $value && $value != FILE ]]; then
        choices=(-W "$(tr '|' '\n' <<<"$value" | grep '^[a-z]')")
    elif [[ -z $value && $word == -* ]]; then
        choices=(-W "$(sed -n 's/^  \(--[a-z-]*\) .*/\1/p' <<<"$help")")
    elif [[ -z $value && -z $command ]]; then
        choices=(-W "$commands")
    else
        choices=(-f)
    fi
    [[ ${choices[0]} == -W ]] || compopt -o filenames 2>/dev/null
    mapfile -t COMPREPLY < <(compgen "${choices[@]}" -- "$word")
}

complete -F _xtlcheck xtlcheck
