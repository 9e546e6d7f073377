#!/usr/bin/env bash
# Sourced by check and renew.
abi=$(dirname "$(realpath "${BASH_SOURCE[0]}")")
root=$abi/../..
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
"$root/scripts/install-packages" abigail-tools binutils g++

# baseline_of LIBRARY: there is one for each soname.
baseline_of() { echo "$abi/$(objdump -p "$1" | awk '$1 == "SONAME" { print $2 }').abi"; }

# describe HEADER: prints its ABI in libabigail's format.
describe() {
  "$abi/stub" "$1" "$scratch/stub.so"
  abidw --no-architecture --no-comp-dir-path --no-corpus-path --no-elf-needed --no-show-locs --no-parameter-names \
    --type-id-style hash "$scratch/stub.so"
}
