#!/bin/bash
# The command from the outside: options, exit statuses, and what becomes of files when things go wrong.
set -u
examples=$PWD/examples
manuals=("$PWD/docs/command.md" "$PWD/cli/stirflow.1")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch" || exit 1
failures=0

fail() {
    echo "line ${BASH_LINENO[-2]}: $*"
    cat err
    failures=$((failures + 1))
}

# expect STATUS MESSAGE ARGUMENT... runs the command into the files out and err. An empty message means none.
expect() {
    local status=$1 message=$2
    shift 2
    "$STIRFLOW" "$@" >"${into:-out}" 2>err
    local got=$?
    [ "$got" = "$status" ] || fail "exit status $got, not $status"
    if [ -z "$message" ]; then
        [ ! -s err ] || fail "a message, where none was due"
    else
        grep -qF -- "$message" err || fail "no \"$message\" in the message"
    fi
}

check() {
    "$@" || fail "not true: $*"
}

has_draft() {
    compgen -G '.stirflow-*' >/dev/null
}

check_nothing_lost() {
    ! has_draft || fail "an unfinished file is left"
    check test "$(cat kept.csv)" = old
}

echo '{"bodies": [{"shape": "circle", "center": [0, 0], "radius": 1, "velocity": [1, 0]}]}' >disk.json
echo '{"stream": [2, 0.5]}' >stream.json
echo '{"bodies": [{"shape": "circle", "center": [0, 0], "radios": 1}]}' >typo.json
printf 'x;y\r\n2;0\r\n0,5;0\r\n' >points.csv
echo old >kept.csv

# Help, which the manuals must keep up with.
expect 0 '' --version
check grep -qx 'stirflow [0-9.]*' out
expect 0 '' --help
mapfile -t commands < <(sed -n '/^Commands:/,/^$/s/^  \([a-z][a-z]*\) .*/\1/p' out)
check test "${#commands[@]}" -ge 3
for command in "${commands[@]}"; do
    expect 0 '' "$command" --help
    check test "$(awk 'length > 80' out)" = ''
    while read -r option; do
        for manual in "${manuals[@]}"; do
            check grep -qF -e "$option" -e "${option//-/\\-}" "$manual"
        done
    done < <(grep -o -- '--[a-z-]*' out | sort -u)
done

# Bad usage and bad input.
expect 2 'a command is needed'
expect 2 'did you mean solve?' slove disk.json
expect 2 'needs a scene file' solve
expect 2 'did you mean --tol?' solve disk.json --tolerance 1e-6
expect 2 '--tol needs a value' solve disk.json --tol --json
expect 2 '--json takes no value' solve disk.json --json=1
expect 2 'unexpected argument' solve disk.json points.csv
for value in abc nan 0 -1e-6 1 1e-20 0,001 ''; do
    expect 2 --tol solve disk.json --tol "$value"
done
for value in 0 7 1.5 1e12; do
    expect 2 --nodes solve disk.json --nodes "$value"
done
expect 2 --threads solve disk.json --threads 0
expect 2 'direct or preimage' solve disk.json --slits both
expect 2 'absent.json: cannot open' solve absent.json
expect 2 'typo.json: line 1: body 0: unknown key "radios": did you mean "radius"?' solve typo.json
expect 2 'paddles-in-tank.json: ' solve "$examples/paddles-in-tank.json" --slits preimage
expect 2 'exactly one of' eval disk.json
expect 2 'exactly one of' eval disk.json points.csv --grid 2x2
for value in 10 0x5 5x 5x5x5 -2x2 100000x100000 99999999999999999999x2; do
    expect 2 --grid eval disk.json --grid "$value"
done
expect 2 'X0 below X1' eval disk.json --grid 2x2 --window 1,0,0,1
expect 2 'needs X0,Y0,X1,Y1' eval disk.json --grid 2x2 --window 0,0,1
expect 2 '.csv, .npy or .vti' eval disk.json --grid 2x2 -o grid.png
expect 2 'standard input: line 2' eval disk.json - -o kept.csv <<<$'1,2\n3,x'
check_nothing_lost

# Results.
expect 0 '' solve disk.json --tol=1e-6 --threads 1 --quiet
check grep -q '^kinetic energy  1.57079' out
expect 2 'plot draws pictures' solve disk.json -o flow.png
echo '{"bodies": [{"shape": "polygon", "vertices": [[0, 0], [1, 0], [0, 1]]}]}' >resting.json
expect 0 'warning: ' solve resting.json --added-mass --nodes 48 --json
awk '/error_estimate/ { exit !($2 + 0 > 1e-3) }' out || fail "the estimate ignores the added mass"
expect 0 '' solve --json --added-mass -- disk.json
for key in nodes iterations error_estimate seconds kinetic_energy added_mass; do
    check grep -q "\"$key\": [0-9[]" out
done
check grep -q '^    \[3.14159265' out
expect 0 '' solve stream.json -o summary.json
check grep -q '"kinetic_energy": null' summary.json
expect 0 '' eval disk.json points.csv
check test "$(awk -F, 'NR == 2 { printf "%s %.9f", $1, $3; next } { print "/" $0 "/" }' out | tr -d '\n')" \
    = '/x,y,u,v,psi/2 0.250000000/0.5,0,nan,nan,nan/'
expect 0 '' eval stream.json --grid 2x2 --window -1,-1,1,1
check test "$(cut -d, -f1-4 out | tr '\n' ' ')" = 'x,y,u,v -1,-1,2,0.5 1,-1,2,0.5 -1,1,2,0.5 1,1,2,0.5 '
expect 0 '' eval "$examples/two-disks.json" --boundary 2
check test "$(cut -d, -f1 out | tr '\n' ' ')" = 'body 0 0 1 1 -1 -1 '

# A missed tolerance still gives the result.
expect 0 'warning: ' solve "$examples/four-disks.json" --nodes 8 --json
check grep -q error_estimate out
expect 3 'body ' eval "$examples/gap-1e-4.json" points.csv --tol 1e-15 -o best.csv
check test "$(wc -l <best.csv)" -eq 3

# A bad output path is reported before the solve, which here would be refused itself.
expect 2 'cannot write absent/out.csv' eval "$examples/paddles-in-tank.json" points.csv --slits preimage -o absent/out.csv
expect 2 'would lose' eval disk.json points.csv -o ./points.csv
expect 2 'would lose' solve disk.json -o disk.json

# Full disks and closed pipes.
if [ -w /dev/full ]; then
    into=/dev/full expect 1 'cannot write to standard output: No space' solve disk.json
    expect 1 'cannot write /dev/full: No space' eval disk.json --grid 100x100 -o /dev/full
fi
(ulimit -f 8 && exec "$STIRFLOW" eval disk.json --grid 100x100 -o kept.csv) 2>err
check test $? = 1
check grep -q 'cannot write kept.csv: File too large' err
check_nothing_lost
"$STIRFLOW" eval stream.json --grid 400x400 2>err | head -1 >out
check test "${PIPESTATUS[0]}" = 1
check test ! -s err

# Signals, while the command waits for its points. Without job control, bash would have it ignore SIGINT.
mkfifo waiting
set -m
for signal in INT TERM; do
    [ -z "$(trap -p "$signal")" ] || continue
    "$STIRFLOW" eval disk.json waiting -o kept.csv 2>err &
    until has_draft || ! kill -0 $!; do sleep 0.01; done
    kill -"$signal" $!
    wait $! 2>/dev/null
    check test "$(kill -l $?)" = "$signal"
    check_nothing_lost
done

exit $((failures > 0))
