#!/bin/bash
# Pressure, loads and lift from the outside: keys, columns, pictures and refusals.
set -euo pipefail
trap 'echo "failed at line $LINENO"' ERR
source tests/support/command.sh

scene() {
    echo "{$1 \"bodies\": [{\"name\": \"rod\", \"shape\": \"circle\", \"center\": [0, 0], \"radius\": 1, $2}]}" >scene.json
}

# A disk that starts from rest has p = density x / r^2, and the force of its added mass.
scene '"density": 2,' '"acceleration": [1, 0]'
"$STIRFLOW" solve scene.json --loads --json | grep -q '^    {"force": \[-6.2831853071'
"$STIRFLOW" solve scene.json --loads | grep -q '^  force  *-6.283185307, 0 '
"$STIRFLOW" solve scene.json --added-mass | grep -q '^  x  *6.283185307 '
echo 4,0 | "$STIRFLOW" eval scene.json - --pressure --potential >table.csv
[ "$(head -1 table.csv)" = x,y,u,v,psi,phi,p ]
awk -F, 'NR == 2 { exit !(($7 - 0.5) ^ 2 < 1e-20) }' table.csv
"$STIRFLOW" eval scene.json --grid 3x2 --pressure -o grid.npy
grep -aq '(2, 3, 6)' grid.npy
[ "$(wc -c <grid.npy)" = $((128 + 36 * 8)) ]
"$STIRFLOW" eval scene.json --grid 3x2 --pressure -o grid.vti
grep -aq 'Name="p" format="appended" offset="208"' grid.vti
ends_with 2 "does not move" plot scene.json --cp rod -o no.png
ends_with 2 'there is no body "1"' plot scene.json --cp 1 -o no.png
ends_with 2 "cannot be used together" plot scene.json --shade --pressure -o no.png

scene '"stream": [1, 0],' '"circulation": "kutta"'
ends_with 2 'body 0 ("rod") has no sharp edge' solve scene.json
scene '' '"circulation": "Kuta"'
ends_with 2 'must be a number or "kutta"' solve scene.json
scene '' '"trailing_edge": [1, 0]'
ends_with 2 '"trailing_edge" needs' solve scene.json

"$STIRFLOW" solve "$examples/aerofoil.json" --tol 1e-4 | grep -q '^lift coeff.  *0.86'
"$STIRFLOW" plot "$examples/aerofoil.json" --tol 1e-3 --size 200 --pressure --forces --equipotentials -o flow.png
"$STIRFLOW" plot "$examples/aerofoil.json" --tol 1e-3 --cp all -o chart.svg

# Starting at speed 2 takes the energy 2 pi.
scene '' '"path": [{"duration": 1, "shift": [2, 0]}, {"duration": 1}]'
"$STIRFLOW" mix scene.json --time 2 --frames 2 --particles 0 --loads --json --chart loads.svg >run.json
grep -q '"work_spent": \[0, 6.283185' run.json
[ "$(grep -c '"force"' run.json)" = 3 ]
[ "$(grep -c '"impulse"' run.json)" = 2 ]
