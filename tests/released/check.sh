#!/bin/bash
# Usage: tests/released/check.sh BUILD
# Runs what was written against the release on today's build, which must hold the Python and Octave bindings.
set -euo pipefail
release=0152db333e2da519933c02b9b2b47c4f09416ec1
root=$(cd "$(dirname "$0")/../.." && pwd)
build=$(cd "$1" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

git -C "$root" cat-file -e $release ||
    { echo "This clone lacks the released commit; run git fetch --unshallow" >&2 && exit 1; }
git -C "$root" archive $release examples include tests | tar -x
# One test looks up each option of --help in the manuals, which must therefore be today's.
ln -s "$root/docs" "$root/cli" .
export STIRFLOW=$build/stirflow PYTHONPATH=$build/python LD_LIBRARY_PATH=$build

echo "the binary interface"
bash "$root/tests/released/compare_abi.sh" include "$root/include" "$build"

echo "the C example, with the released headers and with today's"
for headers in include "$root/include"; do
    cc -Wall -Werror -I "$headers" examples/c/moving_disk.c "$build/libstirflow.so.0" -lm -o example
    ./example
done

echo "the example scenes"
for scene in examples/*.json; do
    "$STIRFLOW" solve "$scene" >/dev/null
done

for script in tests/cli/test_*.sh; do
    echo "$script"
    bash "$script"
done
for script in tests/octave/test_*.m; do
    echo "$script"
    octave-cli --norc --no-history --path "$build/octave" --path tests/octave "$script"
done
# The release refused to pickle a scene, and tested that it did.
"${PYTHON:-/usr/bin/python3}" -m pytest --quiet --import-mode=importlib tests/cli tests/python \
    -k 'not test_a_handle_cannot_be_pickled_and_so_freed_twice'
