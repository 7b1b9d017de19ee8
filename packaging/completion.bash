# shellcheck shell=bash
# Completion for chaosgame. It works with or without the bash-completion package.

# These helpers use the variables of _chaosgame.
_chaosgame_offer() {
    local word
    for word; do
        [[ $word != "$current"* ]] || COMPREPLY+=("$word")
    done
}

# _chaosgame_offer_paths [PATTERN]: folders, and the files that match in lower case.
_chaosgame_offer_paths() {
    local path
    compopt -o filenames 2>/dev/null
    while IFS= read -r path; do
        if [[ -d ${path/#\~\//$HOME/} || ${path,,} =~ ${1:-.} ]]; then
            COMPREPLY+=("$path")
        fi
    done < <(compgen -f -- "$current")
}

# _chaosgame_offer_values WORD...: each is itself, or a kind of value in angle brackets.
_chaosgame_offer_values() {
    local value
    for value; do
        case $value in
        '<preset>') _chaosgame_offer "${presets[@]}" ;;
        '<scene-file>') _chaosgame_offer_paths '\.(chaosgame|ifs|flame|flam3|png)$' ;;
        '<file>') _chaosgame_offer_paths ;;
        '<folder>') _chaosgame_offer_paths '^$' ;;
        *) _chaosgame_offer "$value" ;;
        esac
    done
}

_chaosgame() {
    # `options` and `operands` are by command, where "window" stands for none. `values` has an entry
    # for each option that takes one.
    local -a commands=() presets=()
    local -A options=() operands=() takes_many=() values=()
    #@tables

    local current=${COMP_WORDS[COMP_CWORD]} command=window pending='' word i
    local has_operand='' only_operands='' offers
    for ((i = 1; i < COMP_CWORD; i++)); do
        word=${COMP_WORDS[i]}
        if [[ -z $word ]]; then
            continue
        elif [[ $word == [=:] ]]; then # bash splits --name=value and A:B there
            pending=${pending:-$word}
        elif [[ $pending ]]; then
            pending=
        elif [[ -z $only_operands && $word == -- ]]; then
            only_operands=yes
        elif [[ -z $only_operands && $word == -?* ]]; then
            pending=${values[$word]+$word}
        elif [[ $command$has_operand$only_operands == window && " ${commands[*]} " == *" $word "* ]]; then
            command=$word
        elif [[ -z ${takes_many[$command]-} ]]; then
            has_operand=yes
        fi
    done

    if [[ $pending ]]; then
        [[ $current != = ]] || current=
        offers=${values[$pending]-}
    elif [[ -z $only_operands && ($current == -* || $has_operand || -z ${operands[$command]}) ]]; then
        offers=${options[$command]}
    elif [[ $has_operand ]]; then
        offers=
    elif [[ $command$only_operands == window ]]; then
        offers="${commands[*]} ${operands[window]}"
    else
        offers=${operands[$command]}
    fi
    local -a words
    IFS=' ' read -ra words <<<"$offers"
    COMPREPLY=()
    _chaosgame_offer_values "${words[@]}"
}

complete -F _chaosgame chaosgame
