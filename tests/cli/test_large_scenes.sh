#!/bin/bash
# Long scenes take memory in proportion, and junk is refused before it is all read.
set -eu
# shellcheck source=tests/support/command.sh
. tests/support/command.sh

yes 'hello world' | ends_with 2 'line 1, column 5: invalid token' solve /dev/stdin

repeat() { yes "$1" | head -n "$2" | tr -d '\n'; }
echo "{\"bodies\": [$(repeat '{},' 1100000){}]}" >empties.json
row="[$(repeat '0,' 550000)0]"
echo "{\"bodies\": [$row,$row,$row]}" >zeros.json
# Sanitizers reserve more addresses than any such limit allows.
if (ulimit -v 49500 && "$STIRFLOW" --version) >out 2>err; then
    ulimit -v 49500 # 15 times the 3.3 MB of each scene
fi
ends_with 2 '"bodies" has too many entries' solve empties.json --threads 1
ends_with 2 'body 0: expected an object' solve zeros.json --threads 1
