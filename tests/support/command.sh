# shellcheck shell=bash
# Sourced, from the root of the sources, by tests of the command. It moves to a scratch folder.
# shellcheck disable=SC2034 # the tests read it
examples=$PWD/examples
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch" || exit 1

fail() {
    echo "$*" >&2
    exit 1
}

# Takes the status, words of the message, and the arguments.
ends_with() {
    local expected=$1 words=$2 status=0
    shift 2
    "$STIRFLOW" "$@" >out 2>err || status=$?
    [[ $status == "$expected" ]] || fail "$*: status $status, not $expected"
    grep -qF -- "$words" err || fail "$*: no \"$words\" in: $(cat err)"
}
