#!/bin/bash
# The conductivity in the summary, and the default windows, with periods and in a channel.
set -eu
# shellcheck source=tests/support/command.sh
source tests/support/command.sh

echo '{"periods": [[2, 0], [0, 2]], "bodies": [{"shape": "polygon", "vertices": [[0, 0], [1, 0], [1, 1], [0, 1]]}]}' >squares.json
"$STIRFLOW" solve squares.json --json | tr -d ' \n' | grep -qF '"conductivity":[[0.577350269' || fail "no 1 / sqrt 3"
"$STIRFLOW" solve squares.json | grep -q '^  y .* 0.5773502692$' || fail "no tensor in the text"
! "$STIRFLOW" solve "$examples/cascade.json" | grep -q conductivity || fail "a conductivity with one period"
ends_with 2 'needs two periods' solve "$examples/cascade.json" --conductivity

# Many nodes make it rough, unless it is asked for.
estimate() {
    "$STIRFLOW" solve "$examples/tube-bank.json" --nodes 20480 --json "$@" | sed -n 's/.*"conductivity_error_estimate": //p'
}
awk -v rough="$(estimate)" -v fine="$(estimate --conductivity)" 'BEGIN { exit !(rough > 1e-10 && fine < 1e-10) }' ||
    fail "--conductivity changes nothing"

[[ $("$STIRFLOW" eval "$examples/channel.json" --grid 2x2 | cut -d, -f2 | tail -n +2 | sort -u | xargs) == '-1 1' ]] ||
    fail "the grid does not span the channel"
[[ $("$STIRFLOW" eval squares.json --grid 2x2 | cut -d, -f1 | tail -n +2 | sort -u | xargs) == '-2.5 3.5' ]] ||
    fail "the grid does not span three cells"
ends_with 2 'choose a smaller one' plot squares.json --window 0,0,1e4,1e4 -o many.png
