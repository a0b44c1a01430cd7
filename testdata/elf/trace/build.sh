#!/bin/bash
# Remakes the stripped builds of main.go by other releases of Go, which GOTOOLCHAIN downloads.
# Their code is zeroed so that they pack small.
set -euo pipefail
cd "$(dirname "$0")"
here=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp main.go "$work"
cd "$work"

# by RELEASE MACHINE NAME LINKER-FLAGS BUILD-FLAG...
by() {
	GOTOOLCHAIN=$1 GOARCH=$2 go build -trimpath -ldflags="-s -w $4" "${@:5}" -o program main.go
	read -r offset size < <(readelf -SW program | sed -n 's/.* \.text  *PROGBITS  *[^ ]* \([^ ]*\) \([^ ]*\) .*/0x\1 0x\2/p' | head -n 1)
	dd if=/dev/zero of=program bs=$((size)) count=1 seek=$((offset)) oflag=seek_bytes conv=notrunc status=none
	xz -9e < program > "$here/$1-$2$3.xz"
}

by go1.20.14 amd64 -pie-lld "-linkmode=external -extld=clang-22 -extldflags=-fuse-ld=lld" -buildmode=pie
by go1.22.12 mips "" ""
