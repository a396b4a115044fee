#!/bin/bash
# Output onto open descriptors, beside closed streams, and onto files that are more than their contents.
set -eu
# shellcheck source=tests/support/command.sh
. tests/support/command.sh

printf '0 0\n1 0\n1 1\n0 1\n' >square.dat
echo '{"stream": [1, 0], "bodies": [{"shape": "circle", "center": [0, 0], "radius": 1}]}' >disk.json
echo '{"bodies": [{"shape": "outline", "file": "square.dat"}]}' >square.json
echo '2,0' >points.csv
evaluate() { "$STIRFLOW" eval disk.json points.csv "$@"; }
evaluate >right
cat <(echo old) right >appended

ln -s /dev/fd/3 link
# shellcheck disable=SC2094 # the log is meant to be given twice
for name in /dev/stderr /dev/stdout /dev/fd/3 link log; do
    echo old >log
    case $name in
    /dev/stdout) evaluate -o $name >>log ;;
    /dev/stderr | log) evaluate -o $name 2>>log ;;
    *) evaluate -o $name 3>>log ;;
    esac
    cmp log appended || fail "-o $name did not append"
done
ends_with 2 'not open for writing' eval disk.json points.csv -o /dev/fd/3 3<log
ends_with 2 'not open for writing' eval disk.json points.csv -o /dev/fd/3 3>&-

"$STIRFLOW" eval disk.json --grid 3x3 --ratio 0.5 -o open.npy 2>err
[ -s err ] || fail "the run has no message that could stray"
"$STIRFLOW" eval disk.json --grid 3x3 --ratio 0.5 -o closed.npy 2>&- <&-
cmp open.npy closed.npy
"$STIRFLOW" mix disk.json --time 0.1 --particles 100 --size 100 -o open.png >out
"$STIRFLOW" mix disk.json --time 0.1 --particles 100 --size 100 -o closed.png >&-
cmp open.png closed.png
! evaluate >&- 2>err || fail "a result was lost with status 0"

ends_with 2 'the scene reads ./square.dat' solve square.json -o ./square.dat
# shellcheck disable=SC2094
ends_with 2 'would lose' eval disk.json - -o points.csv <points.csv

for lines in 1 1000; do
    seq $lines >first.csv
    ln -f first.csv second.csv
    ends_with 2 'line 1' eval disk.json - -o first.csv <<<'1,x'
    cmp first.csv <(seq $lines)
    evaluate -o first.csv
    cmp second.csv right || fail "a hard link was split"
done

if [ "$(id -u)" = 0 ] && command -v setpriv >out; then
    echo old >theirs.csv
    chown 12345:12346 theirs.csv
    evaluate -o theirs.csv
    [ "$(stat -c %u:%g theirs.csv)" = 12345:12346 ] || fail "the owner changed"
    cp "$STIRFLOW" stirflow
    chmod 666 theirs.csv
    for mode in 1777 755; do
        echo old >theirs.csv
        chmod $mode .
        setpriv --reuid 12347 --regid 12347 --clear-groups ./stirflow eval disk.json points.csv -o theirs.csv
        cmp theirs.csv right
    done
fi

mkfifo waiting
for signal in XCPU USR1 ALRM; do
    (ulimit -c 0 && exec "$STIRFLOW" eval disk.json waiting -o cut.csv) &
    exec 4>waiting
    compgen -G '.*.part' >out || fail "there is no draft to remove"
    kill -$signal $!
    ! wait $! || fail "SIG$signal was ignored"
    exec 4>&-
done
! compgen -G '.*.part' || fail "a draft stayed"
