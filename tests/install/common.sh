# shellcheck shell=bash
# Sourced by each test, whose argument is the build folder. Leaves it in a scratch folder.
set -euo pipefail

build=$(readlink -f "$1")
root=$(readlink -f "$(dirname "${BASH_SOURCE[0]}")/../..")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'echo "${BASH_SOURCE[0]}:$LINENO: failed: $BASH_COMMAND" >&2' ERR
cd "$scratch"
prefix=$scratch/moved
export root LC_ALL=C

fail() {
    echo "$*" >&2
    exit 1
}

# Into $prefix by way of another folder, so that nothing can rely on where it was installed.
install_and_move() {
    cmake --install "$build" --prefix "$scratch/first" >/dev/null
    mv "$scratch/first" "$prefix"
}

# expect_in TEXT PART
expect_in() {
    [[ $1 == *"$2"* ]] || fail "'$2' is not in: $1"
}

expect_png() {
    expect_in "$(file --brief "$1")" "PNG image data, $2"
}

# The commands that the program's help names.
help_commands() {
    "$prefix/bin/chaosgame" --help | sed -nE '/^Usage:/,/^$/s/^  chaosgame ([a-z]+).*/\1/p'
}

# help_options COMMAND; --help in its place gives them all.
help_options() {
    "$prefix/bin/chaosgame" "$@" --help | sed -nE 's/^  (-., )?(--[a-z0-9-]+).*/\2/p'
}
