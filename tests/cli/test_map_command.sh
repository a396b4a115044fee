#!/usr/bin/env bash
# The map command and --slits preimage, from their options to their files.
set -euo pipefail
source tests/support/command.sh

# Takes two lists of numbers, which must agree within 1e-9, or both be nan.
agree() {
    awk -v got="$1" -v wanted="$2" 'BEGIN {
        count = split(got, a, /[ ,]+/)
        if (count == 0 || count != split(wanted, b, /[ ,]+/)) exit 1
        for (k = 1; k <= count; k++)
            if (a[k] == "nan" || b[k] == "nan" ? a[k] "" != b[k] "" : (a[k] - b[k])^2 > 1e-18) exit 1
    }' || fail "got $1, not $2"
}

# The numbers under a key of the JSON in out, and the cells of the CSV on standard input.
value_of() {
    tr -d ' \n' <out | grep -oE "\"$1\":(\[[^]]*\]|[^],}]*)" | cut -d: -f2 | tr -d '[]' | paste -sd,
}
cells() {
    tail -n +2 | paste -sd,
}

echo '{"bodies": [{"name": "blade", "shape": "slit", "from": [0, 1], "to": [0, 4]}]}' >slit.json
for iteration in --quiet --plain; do
    "$STIRFLOW" map slit.json --ratio 0.5 --json "$iteration" >out
    agree "$(value_of center),$(value_of semi_axes),$(value_of angle_deg),$(value_of error_estimate)" 0,2.5,1,0.5,90,0
    [[ $(value_of name) == '"blade"' && $(value_of iterations) -ge 1 ]] || fail "wrong summary: $(cat out)"
done
"$STIRFLOW" map slit.json --ratio 0.5 >out
grep -q 'blade.*semi-axes 1 and 0.5, at 90 degrees' out || fail "wrong summary: $(cat out)"

# The ellipses are a scene's bodies, and map back onto the slits.
"$STIRFLOW" map "$examples/slits-2.json" -o found.json
tr -d '\n' <found.json | sed 's/"ellipses"/"bodies"/; s/, *"nodes".*/}/' >ellipses.json
cp found.json out
"$STIRFLOW" map ellipses.json --slit-angles "$(value_of angle_deg)" --json >out
ends=$(value_of from),$(value_of to)
cp "$examples/slits-2.json" out
agree "$ends" "$(value_of from),$(value_of to)"

# The unit disk goes to an upright slit by z - 1 / z.
echo '{"bodies": [{"shape": "circle", "center": [0, 0], "radius": 1}]}' >disk.json
printf 'x,y\n2,0\n0.5,0\n0,4\n' >points.csv
"$STIRFLOW" map disk.json --slit-angles 90 --forward points.csv -o images.csv
[[ $(head -n 1 images.csv) == x,y ]] || fail "no header in: $(cat images.csv)"
agree "$(cells <images.csv)" 1.5,0,nan,nan,0,4.25
agree "$(printf '1.5 0\n0 1\n1e-12 0\n-1e-12 0\n' | "$STIRFLOW" map disk.json --slit-angles 90 --inverse - | cells)" \
    2,0,nan,nan,1,0,-1,0

"$STIRFLOW" map "$examples/four-disks.json" --slit-angles 0,45,90,135 --json >out
agree "$(value_of to_i),$(value_of to_infinity)" 0,0,0,1

"$STIRFLOW" map "$examples/wall-slits-4.json" --inverse points.csv >back.csv
agree "$("$STIRFLOW" map "$examples/wall-slits-4.json" --forward back.csv | cells)" "$(cells <points.csv)"
agree "$("$STIRFLOW" eval "$examples/wall-slits-4.json" points.csv --slits preimage | cut -d, -f1-4 | cells)" \
    "$("$STIRFLOW" eval "$examples/wall-slits-4.json" points.csv | cut -d, -f1-4 | cells)"

# An off-centre disk in the unit disk goes to a centred one by (z - 1/2) / (1 - z / 2).
echo '{"vessel": {"shape": "circle", "center": [0, 0], "radius": 1}}' >tank.json
sed 's/}}$/}, "bodies": [{"shape": "circle", "center": [0.4, 0], "radius": 0.4}]}/' tank.json >ring.json
"$STIRFLOW" map ring.json --onto annulus --json >out
agree "$(value_of inner_radius)" 0.5
agree "$(printf '0 0\n2 0\n' | "$STIRFLOW" map tank.json --onto disk --center 0.5,0 --forward - | cells)" -0.5,0,nan,nan
agree "$(echo 0.8 0 | "$STIRFLOW" map tank.json --onto disk --center -0.5,0 --inverse - | cells)" 0.5,0
"$STIRFLOW" map "$examples/wall-slits-2.json" --disk --json >out
agree "$(value_of image_of_zero)" 0,1
grep -q '"quasi_ellipses"' out || fail "no curves in: $(cat out)"
agree "$(echo 0 1 | "$STIRFLOW" map "$examples/wall-slits-2.json" --disk --inverse - | cells)" 0,0
ends_with 2 'disk or annulus' map tank.json --onto square
ends_with 2 --center map ring.json --onto annulus --center 0,0
ends_with 2 'no wall' map slit.json --disk

small=(--tol 1e-4 --size 300)
"$STIRFLOW" map "$examples/wall-slits-2.json" "${small[@]}" -o map.png
"$STIRFLOW" map "$examples/wall-slits-2.json" --disk "${small[@]}" -o disk.svg
"$STIRFLOW" map ring.json --onto annulus "${small[@]}" -o ring.svg
[[ $(grep -c "<path" disk.svg) -gt 50 && $(wc -c <ring.svg) -gt 100000 ]] || fail "no streamlines, or no grid"
"$STIRFLOW" map "$examples/two-disks.json" --slit-angles 30 "${small[@]}" -o map.pdf
"$STIRFLOW" map slit.json "${small[@]}" --window -1,2,1,4 -o map.svg --json >out
[[ $(head -c 4 map.png | tail -c 3) == PNG && $(head -c 4 map.pdf) == %PDF ]] || fail "no PNG or no PDF"
grep -q '</svg>' map.svg || fail "no SVG"
grep -q '"ellipses"' out || fail "no JSON beside the picture"

echo '{"bodies": [{"shape": "slit", "from": [0, 0], "to": [0, 1]}, {"shape": "slit", "from": [1e8, 0], "to": [1e8, 1]}]}' >apart.json
ends_with 3 'largest at body' map apart.json --json
grep -q '"ellipses"' out || fail "the best result was not written"
ends_with 0 'above the tolerance' map "$examples/slits-2.json" --nodes 16
ends_with 2 --slit-angles map disk.json
ends_with 2 'one for each' map disk.json --slit-angles 0,90
ends_with 2 '("blade") is a slit' map slit.json --slit-angles 0
ends_with 2 --ratio map disk.json --slit-angles 0 --ratio 0.5
ends_with 2 ratio map slit.json --ratio 2
ends_with 2 'ratio is too small' map slit.json --ratio 1e-6
ends_with 2 --inverse map slit.json --forward points.csv --inverse points.csv
ends_with 2 .png map slit.json -o map.gif
ends_with 2 'has a vessel' map "$examples/paddles-in-tank.json" -o refused.png
[[ ! -e refused.png ]] || fail "a refused map left a file"
ends_with 2 'body 0 is a closed body' solve disk.json --slits preimage
