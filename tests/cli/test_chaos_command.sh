#!/usr/bin/env bash
# Trajectories, sections and braids from the command.
set -euo pipefail
source tests/support/command.sh

# Every row must lie where a tracer from (1, 0) or (0, 2) is taken by a rate of turn of 1 / r^2.
check_turning() {
    awk -F, -v rows="$2" 'NR == 1 { good = $0 == "tracer,time,x,y"; next }
        { r = 1 + $1; angle = $1 * atan2(1, 0) + $2 / r^2 }
        $1 == 2 ? $3 == "nan" : ($3 - r * cos(angle))^2 + ($4 - r * sin(angle))^2 < 1e-10 { good++ }
        END { exit !(good == NR && NR == rows + 1) }' "$1" || fail "wrong rows: $(cat "$1")"
}

# A far speck that sets the period, and hardly stirs.
echo '{"bodies": [{"shape": "circle", "center": [0, 0], "radius": 0.5, "circulation": 6.283185307179586},
    {"shape": "circle", "center": [0, 900], "radius": 0.1,
     "path": [{"duration": 0.25, "shift": [0.01, 0]}, {"duration": 0.5, "shift": [-0.01, 0]}]}]}' >whirl.json
printf 'x,y\n1,0\n0,2\nnan,nan\n' >points.csv
"$STIRFLOW" mix whirl.json --time 2.5 --tracers points.csv --tol 1e-9 --frames 5 --trajectories ways.csv --poincare >section.csv
check_turning ways.csv 18
check_turning section.csv 9
[[ $(cut -d, -f2 section.csv | uniq | xargs) == "time 0.75 1.5 2.25" ]] || fail "wrong times: $(cat section.csv)"

# Outside a disk in a unit stream, the rate of strain is |w''| = 2 / r^3.
echo '{"bodies": [{"shape": "circle", "center": [0, 0], "radius": 1}], "stream": [1, 0]}' >disk.json
for sense in --quiet --backward; do
    "$STIRFLOW" mix disk.json --time 1e-4 --ftle 4x3 --window=-0.5,0,2.5,2 "$sense" >ftle.csv
    awk -F, 'NR == 1 { good = $0 == "x,y,ftle"; next } { r = sqrt($1^2 + $2^2) }
        r < 1 ? $3 == "nan" : ($3 * r^3 / 2 - 1)^2 < 1e-6 { good++ }
        END { exit !(good == 13 && NR == 13) }' ftle.csv || fail "wrong exponents: $(cat ftle.csv)"
done
"$STIRFLOW" mix disk.json --time 1 --ftle 8x6 --backward --size 200 -o ftle.png
[[ -s ftle.png ]] || fail "no picture of exponents"

quick=(--tol 1e-2 --size 200 --particles 3)
"$STIRFLOW" mix "$examples/pigtail.json" --time 2 "${quick[@]}" --frames 4 --poincare -o section.png \
    --trajectories ways.svg --braid braid.pdf --json >out
[[ $(xargs <out) == *"period: 2, braid: [1, -2], braid_entropy: 0.962423650119"* ]] || fail "wrong braid: $(cat out)"
[[ -s section.png && -s ways.svg && -s braid.pdf ]] || fail "a picture is missing"

ends_with 2 "at least one period, which is 2" mix "$examples/pigtail.json" --time 1 --poincare -o no.png
ends_with 2 "--loads and a table" mix "$examples/pigtail.json" --time 2 --poincare --loads
ends_with 2 "only one of" mix "$examples/pigtail.json" --time 2 --poincare --json
ends_with 2 "the limit is" mix "$examples/pigtail.json" --time 2 --trajectories no.png --particles 100000
ends_with 2 "does not come back" mix "$examples/spinning.json" --time 0.01 --poincare -o no.png
ends_with 2 "there is no braid" mix "$examples/spinning.json" --time 0.01 --braid no.png
ends_with 2 "needs --ftle" mix disk.json --time 1 --backward
ends_with 2 "--line" mix disk.json --time 1 --ftle 4x4 --line 0,2,1,2
ends_with 2 "from 2 to" mix disk.json --time 1 --ftle 1x4 -o no.png
[[ ! -e no.png ]] || fail "a refusal left a file"
