#!/bin/bash
# Names in other scripts, and the libraries that only they and pictures may load.
set -eu
# shellcheck source=tests/support/command.sh
. tests/support/command.sh

label() {
    echo '{"bodies": [{"shape": "circle", "center": [0, 0], "radius": 1, "name": "'"$2"'"}]}' >scene.json
    "$STIRFLOW" plot scene.json --labels --size 400 -o "$1.png" 2>"$1.err"
}

# U+202D forces the letters after it to run from left to right.
label number 0
label hebrew '\u05d0\u05d1'
label right '\u202d\u05d1\u05d0'
label reversed '\u202d\u05d0\u05d1'
cmp hebrew.png right.png || fail "Hebrew does not run from right to left"
[ -s hebrew.err ] || ! cmp -s hebrew.png reversed.png || fail "the order of letters makes no difference"

# With a font, two names look different, as boxes would not. Without one, the number stands in.
label stir '\u6405\u62cc'
label blade '\u53f6\u7247'
if [ -s stir.err ]; then
    cmp stir.png number.png
else
    ! cmp -s stir.png blade.png || fail "Chinese names are boxes"
fi
label unassigned '\u0378'
cmp unassigned.png number.png
grep -q 'no installed font' unassigned.err

# The GNU loader tells what it loads.
LD_DEBUG=files "$STIRFLOW" solve scene.json >out 2>loaded
! grep -E 'lib(cairo|png|gif|pango)' loaded || fail "a solve loads picture libraries"
LD_DEBUG=files label latin 'R\u00fchrer'
! grep libpango latin.err || fail "a Latin name loads Pango"
