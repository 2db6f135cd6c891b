# shellcheck shell=bash
# Bash completion for sdnscope. _sdnscope_words is written from the command table.

_sdnscope() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    local command=${COMP_WORDS[1]} words
    COMPREPLY=()
    if ((COMP_CWORD == 1)); then
        words=$(_sdnscope_words '')
    elif [[ $previous == -* ]] && words=$(_sdnscope_words "$command $previous"); then
        # With no fixed values to offer, Bash falls back to file names.
        [[ -n $words ]] || return 0
    elif [[ $current == -* ]]; then
        words=$(_sdnscope_words "$command")
    else
        words=$(_sdnscope_words "$command operand")
        mapfile -t COMPREPLY < <(compgen -f -- "$current")
    fi
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o filenames -o default -F _sdnscope sdnscope
