#!/bin/sh
# Records the samples again. Needs gcc, Valgrind and zstd on x86-64 Linux.
# Another version of gcc gives slightly different traces.
set -eu
cd "$(dirname "$0")"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

for name in matmul sort hash search; do
    gcc -O1 -Wall -static -nostdlib -fno-pie -no-pie -fno-stack-protector -o "$scratch/$name" "$name.c"
    valgrind --tool=lackey --trace-mem=yes --log-file="$scratch/log" "$scratch/$name"
    # Valgrind's own lines hold the process number and the program's path.
    grep -v '^==' "$scratch/log" | zstd -q -19 --zstd=wlog=20 >"../$name.lackey.zst"
done
