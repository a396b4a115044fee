#!/bin/bash
# Usage: tests/install/check.sh BUILD
# Installs a finished build into a scratch prefix, and uses it from outside the tree in every documented way.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
build=$(cd "$1" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# Moved after installing, so that no path of the first prefix can be relied on.
cmake --install "$build" --prefix "$scratch/first" >/dev/null
mv first prefix
prefix=$scratch/prefix
PKG_CONFIG_PATH=$(dirname "$(find "$prefix" -name stirflow.pc)")
export PKG_CONFIG_PATH
lib=$(dirname "$PKG_CONFIG_PATH")
cp -r "$root/examples/c" example
cp -r "$root/tests/install" consumer
scene=$prefix/share/stirflow/examples/two-disks.json

echo "the command, its manual page and the version"
"$prefix/bin/stirflow" solve "$scene" >/dev/null
test -s "$prefix/share/man/man1/stirflow.1"
version=$(pkg-config --modversion stirflow)
"$prefix/bin/stirflow" --version | grep -F "$version"
grep -qxF "version: $version" "$root/CITATION.cff"

echo "the shared libraries export what the headers declare, and the static ones only stir_ names"
cat "$prefix"/include/stirflow/*.h | tr '\n' ' ' | grep -oP 'STIR_API [\w *]*?\Kstir_\w+(?=\()' | sort >declared
nm -D --defined-only "$lib"/libstirflow{,_io}.so.0 | awk 'NF == 3 {print $3}' | sort | diff declared -
nm -g --defined-only "$lib"/libstirflow{,_io}.a |
    awk 'NF == 3 && $3 !~ /^stir_/ {print; stray = 1} END {exit stray}'
readelf -d "$lib/libstirflow.so" | awk '/NEEDED.*(expat|cairo|gif)/ {print; stray = 1} END {exit stray}'

echo "each header stands alone in C and C++"
for header in "$prefix"/include/stirflow/*.h; do
    for compile in "cc -std=c99 -x c" "c++ -std=c++11 -x c++"; do
        printf '#include "%s"\nextern int not_empty;\n' "$header" |
            $compile -Wall -Wextra -pedantic -Werror -fsyntax-only -I "$prefix/include" -
    done
done

echo "pkg-config, shared and static"
read -ra flags < <(pkg-config --cflags --libs stirflow)
cc example/moving_disk.c "${flags[@]}" -lm -o shared
LD_LIBRARY_PATH=$lib ./shared
read -ra flags < <(pkg-config --cflags --libs --static stirflow)
cc -static example/moving_disk.c "${flags[@]}" -o static
./static

echo "the CMake package, from C and from C++, shared and static"
for project in example consumer; do
    cmake -S $project -B $project/build -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
    cmake --build $project/build
done
example/build/moving_disk
consumer/build/with_io "$scene"
consumer/build/with_io_static "$scene"
