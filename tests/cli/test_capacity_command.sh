#!/usr/bin/env bash
# solve --capacity: its keys in each kind of scene.
set -euo pipefail
source tests/support/command.sh

"$STIRFLOW" solve "$examples/square-in-square.json" --capacity --json | tr -d ' \n' >out
grep -qE '"capacity":6.215547284[0-9]*,"capacity_matrix":\[\[6.215547284[0-9]*\]\]' out || fail "got $(cat out)"

echo '{"bodies": [{"shape": "ellipse", "center": [1, 1], "semi_axes": [2, 1]}]}' >ellipse.json
"$STIRFLOW" solve ellipse.json --capacity >out
grep -q '^capacity  *1.5 (logarithmic)' out || fail "got $(cat out)"
"$STIRFLOW" solve ellipse.json --capacity --json >out
grep -q '"logarithmic_capacity": 1.[45]' out || fail "got $(cat out)"
"$STIRFLOW" solve ellipse.json --json >out
! grep -q capacity out || fail "a capacity that was not asked for"

sed 's/^{/{"periods": [[5, 0]], /' ellipse.json >row.json
ends_with 2 periods solve row.json --capacity
