#!/bin/bash
# stirflow plot from the outside: formats, sizes, options and refusals.
set -euo pipefail
trap 'echo "failed at line $LINENO"' ERR
source tests/support/command.sh

plot() {
    "$STIRFLOW" plot "$examples/paddles-in-tank.json" "$@"
}

longer_side() {
    od -An -j16 -N8 -tu1 "$1" | awk '{ w = 256 * $3 + $4; h = 256 * $7 + $8; print (w > h ? w : h) }'
}

# refused MESSAGE ARGUMENT...
refused() {
    local message=$1 status=0
    shift
    plot "$@" 2>err || status=$?
    [ "$status" = 2 ] && grep -qF -- "$message" err && [ ! -e no.png ]
}

plot -o usual.PNG
[ "$(longer_side usual.PNG)" = 1400 ]
plot -o flow.svg
grep -q '^</svg>' flow.svg
plot -o flow.pdf
[ "$(head -c 5 flow.pdf)" = %PDF- ]

plot -o plain.png --size 300 --threads 1
[ "$(longer_side plain.png)" = 300 ]
plot -o again.png --size 300 --threads 3
cmp plain.png again.png

for option in --shade --equal-flux --labels --density=2 --window=0,0,1,1; do
    plot -o "with$option.png" --size 300 "$option"
done
[ "$(cksum plain.png with*.png | cut -d ' ' -f 1 | sort -u | wc -l)" = 6 ]

# A spinning disk moves no fluid, so there is no streamline to leave out.
echo '{"bodies": [{"shape": "circle", "center": [0.3, 0.1], "radius": 1, "angular_velocity": 2}]}' >spin.json
echo '{"wall": {"y": 5}}' >bare.json
for scene in spin bare; do
    "$STIRFLOW" plot $scene.json -o lines.png --size 200 --shade
    "$STIRFLOW" plot $scene.json -o none.png --size 200 --shade --density 0
    cmp lines.png none.png
done

refused '-o flow.png'
refused '.png, .svg or .pdf' -o no.jpg
refused --size -o no.png --size 20
refused --density -o no.png --density -1
refused 'too small' -o no.png --window 1,1,1.00000000000001,1.00000000000001
