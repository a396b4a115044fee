#!/usr/bin/env bash
# The mix command, from its options to its files.
set -euo pipefail
source tests/support/command.sh

values_of() {
    grep "\"$1\"" out | grep -o '\[.*\]' | tr -d '[] '
}

# The fluid at radius r turns at the rate 1 / r^2.
echo '{"bodies": [{"shape": "circle", "center": [0, 0], "radius": 0.5, "circulation": 6.283185307179586}]}' >whirl.json
printf 'x,y\n1,0\n0.1,0\n0,2\n' >points.csv
"$STIRFLOW" mix whirl.json --time 2 --tracers points.csv --tol 1e-9 >ends.csv
awk -F, 'function near(x, y) { return ($1 - x)^2 + ($2 - y)^2 < 1e-16 }
    NR == 1 && $0 == "x,y" || NR == 2 && near(cos(2), sin(2)) || NR == 3 && $0 == "nan,nan" ||
    NR == 4 && near(-2 * sin(0.5), 2 * cos(0.5)) { good++ }
    END { exit !(good == 4 && NR == 4) }' ends.csv || fail "wrong tracers: $(cat ends.csv)"
"$STIRFLOW" mix whirl.json --time 2 --tracers - --tol 1e-9 -o filed.csv <points.csv >out
cmp ends.csv filed.csv

"$STIRFLOW" mix whirl.json --time 2 --line 1,0,2,0 --frames 4 --particles 2000 --json >out
[[ $(values_of times) =~ ^0(\.0)?,0.5,1(\.0)?,1.5,2(\.0)?$ ]] || fail "wrong times: $(cat out)"
# The line's length is the integral of sqrt(1 + (2 t / r^2)^2) dr, here by Simpson's rule.
paste -d, <(values_of line_length) <(values_of line_length_error) | awk -F, '{
    for (k = 0; k <= 1000; k++) exact += (k % 1000 ? 2 + 2 * (k % 2) : 1) * sqrt(1 + 16 / (1 + k / 1000)^4) / 3000
    exit !(NF == 10 && ($1 - 1)^2 < 1e-20 && ($5 - exact)^2 < (3 * $10)^2 && $10 < 1e-3) }' ||
    fail "wrong lengths: $(cat out)"
values_of mixing_index | awk -F, '{ exit !(NF == 5 && $5 > $1) }' || fail "wrong index: $(cat out)"

quick=(--tol 1e-3 --particles 1000 --size 200 --frames 2)
"$STIRFLOW" mix "$examples/pigtail.json" --time 0.5 "${quick[@]}" -o dye.gif --line 0.32,-1,0.32,1 --chart chart.svg >out
grep -q '^growth rate' out || fail "no growth rate in: $(cat out)"
[[ $(head -c 6 dye.gif) == GIF89a ]] || fail "no GIF"
grep -q '</svg>' chart.svg || fail "no chart"
for example in no-braid paddle planetary; do
    "$STIRFLOW" mix "$examples/$example.json" --time 0 "${quick[@]}" -o start.png >out
    "$STIRFLOW" mix "$examples/$example.json" --time 0.1 "${quick[@]}" -o end.png >out
    [[ $(head -c 4 end.png | tail -c 3) == PNG ]] || fail "no PNG of $example"
    if cmp -s start.png end.png; then fail "$example stood still"; fi
done

echo '{"wall": {"y": 0}, "bodies": [{"name": "rod", "shape": "circle", "center": [0, 3], "radius": 1, "velocity": [0, -1]}]}' >fall.json
ends_with 2 'body 0 ("rod") collides with the wall at time 2' mix fall.json --time 5 -o fall.gif
[[ ! -e fall.gif ]] || fail "a refused run left a file"
ends_with 2 --time mix whirl.json
ends_with 2 negative mix whirl.json --time -1
ends_with 2 'too long' mix whirl.json --time 1e12
ends_with 2 --frames mix whirl.json --time 1 --frames 10001
ends_with 2 --particles mix whirl.json --time 1 --particles 10000001
ends_with 2 --line mix whirl.json --time 1 --line 1,2,3
ends_with 2 'no part of the line' mix whirl.json --time 1 --line 0,0,0.1,0
ends_with 2 preimage mix whirl.json --time 1 --slits preimage
ends_with 2 .gif mix whirl.json --time 1 -o dye.mp4
ends_with 2 'two outputs' mix whirl.json --time 1 -o both.png --chart ./both.png
[[ ! -e both.png ]] || fail "a refused run left a file"
ends_with 2 --tracers mix whirl.json --time 1 -o dye.csv

echo '{"bodies": [{"shape": "slit", "from": [-1, 0], "to": [1, 0], "velocity": [1, 0]}], "vortices": [{"position": [2, 0], "circulation": 0}]}' >spear.json
ends_with 3 'vortex 0' mix spear.json --time 2 --tracers points.csv --tol 1e-3 --json
values_of times | awk -F, '{ exit !(($NF - 1)^2 < 1e-4) }' || fail "the run did not end at the vortex: $(cat out)"
ends_with 3 'vortex 0' mix spear.json --time 2 --tracers points.csv --tol 1e-3 --nodes 16
