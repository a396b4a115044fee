#!/bin/bash
# Usage: tests/released/compare_abi.sh OLD_HEADERS NEW_HEADERS BUILD
# Fails unless a program compiled with the old headers can use the shared libraries in BUILD.
#
# Callers see only the headers, so no old library need be built. A probe that holds a pointer to each old
# function is compiled with either set and linked to today's libraries, and abidiff compares the two probes.
set -euo pipefail
old=$1 new=$2 build=$3
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

write_probe() {
    printf '#include <stirflow/%s.h>\n' stirflow io limits
    cat "$old"/stirflow/*.h | tr '\n' ' ' | grep -oP 'STIR_API [\w *]*?\Kstir_\w+(?=\()' |
        sed 's/.*/__typeof__(&) *probe_& = \&&;/'
    # An upper limit may rise and a lower one fall. Any other number stays.
    cat "$old"/stirflow/*.h | awk '$1 == "#define" && $3 ~ /^[-(0-9]/ {
        relation = $2 ~ /^STIR_MAX_/ ? ">=" : $2 ~ /^STIR_MIN_/ ? "<=" : "=="
        printf "_Static_assert(%s %s %s, \"%s has changed\");\n", $2, relation, $3, $2
    }'
}

write_probe >"$scratch/probe.c"
grep -q probe_stir_solve "$scratch/probe.c"
for side in old new; do
    [ $side = old ] && headers=$old || headers=$new
    cc -g -shared -fPIC -I "$headers" "$scratch/probe.c" "$build"/libstirflow{,_io}.so.0 -Wl,--no-undefined \
        -o "$scratch/$side.so"
done
readelf -d "$scratch/new.so" | grep -cE 'NEEDED.*\[libstirflow(_io)?\.so\.0\]' | grep -qx 2
abidiff --fail-no-debug-info "$scratch/old.so" "$scratch/new.so"
