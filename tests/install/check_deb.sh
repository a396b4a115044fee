#!/bin/bash
# Usage: tests/install/check_deb.sh PACKAGE
# Unpacks the Debian package, and checks its form and its command.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
dpkg-deb --extract "$1" "$scratch"
dpkg-deb --field "$1" Maintainer | grep -xE '[^<>,]+ <[^<> ]+@[^<> ]+>'
cd "$scratch/usr"

bin/stirflow solve share/stirflow/examples/two-disks.json
test "$(ls share/man/man1)" = stirflow.1.gz
gzip --test share/man/man1/stirflow.1.gz
cd share/doc/stirflow
ls copyright README.md docs/tutorial.md docs/images/hero.png docs/../examples/two-disks.json
