#!/bin/bash
# More threads than a limit on addresses has room for.
set -euo pipefail
source tests/support/command.sh

ulimit -S -v 1000000
# A sanitizer reserves far more than this.
"$STIRFLOW" --version >/dev/null 2>&1 || exit 0
for threads in 1 256; do
    "$STIRFLOW" plot "$examples/ellipses-15.json" --threads $threads -q -o $threads.png || fail "no plot on $threads threads"
done
cmp 1.png 256.png || fail "the threads changed the picture"
[[ $(ls -A) == $'1.png\n256.png' ]] || fail "files were left behind: $(ls -A)"
