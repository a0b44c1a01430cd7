#!/bin/sh
# Assembles the Itanium fixtures in both byte orders. Needs binutils-ia64-linux-gnu.
set -eu
cd "$(dirname "$0")"
for name in rules walk; do
	for order in le:-EL be:-EB; do
		ia64-linux-gnu-as -xnone "-m${order%:*}" --debug-prefix-map "$PWD=/src" -o "$name.o" "$name.s"
		ia64-linux-gnu-ld "${order#*:}" -o "$name-${order%:*}" "$name.o"
		chmod -x "$name-${order%:*}"
		rm "$name.o"
	done
done
