#!/bin/bash
# The installed completion, called as bash calls it.
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh"
install_and_move
# shellcheck source=packaging/completion.bash
source "$prefix/share/bash-completion/completions/chaosgame"
expect_in "$(complete -p chaosgame)" "-F _chaosgame"
mkdir -p work/zoo
cd work
touch "z one.ifs" ZED.IFS z.chaosgame z.txt

# offers WORD...: for the last word, sorted, with commas between.
offers() {
    COMP_WORDS=(chaosgame "$@")
    COMP_CWORD=$#
    _chaosgame || true
    printf '%s\n' "${COMPREPLY[@]}" | sort | paste -sd,
}

# expect OFFERS WORD...
expect() {
    local actual
    actual=$(offers "${@:2}")
    [[ $actual == "$1" ]] || fail "chaosgame ${*:2}: offered '$actual', not '$1'"
}

names=$(help_commands)
expect_in "$names" render
for command in $names; do
    expect_in ",$(offers '')," ",$command,"
    expect "$(help_options "$command" | sort | paste -sd,)" "$command" -
done
expect render ren
expect "" render ren
expect render --seed 3 ren
expect --fullscreen --full
expect "" render --full
expect_in "$(offers render fern '')" --output

expect phoenix phoe
expect phoenix render --size 10x10 phoe
expect phoenix render --size = 10x10 phoe
expect phoenix render --json phoe
expect "" render fern phoe
expect "" list phoe

expect auto,cpu,gpu,reference render --engine ""
expect auto,cpu,gpu,reference render --engine =
expect cpu render --engine = c
expect plain,view render --sampling ""
expect density,map --coloring ""
expect black,white --background ""
expect optimal --ratio ""
expect "" render --points ""
expect "" render --entry ""
palettes=$("$prefix/bin/chaosgame" info fern --palette zzzzzzzz 2>&1 || true)
palettes=$(sed -E 's/.*: use (.*), or #.*/\1/; s/, /\n/g' <<<"$palettes" | sort | paste -sd,)
expect "$palettes" --palette ""

expect "z one.ifs,z.chaosgame,zoo" render z
expect ZED.IFS list Z
expect "z one.ifs,z.chaosgame,z.txt,zoo" render fern -o z
expect "" render -- --
