#!/bin/sh
# Fuzzes Go targets, each for the same time with one worker: fuzz.sh TIME JOBS [PATTERN]
# PATTERN selects among the lines "./package FuzzName". Go saves each failing input in the package's
# testdata/fuzz directory, where it becomes a test.
set -eu
export FUZZ_TIME="$1" GO="${GO:-go}"
grep -r --exclude-dir=build --include='*_test.go' -o '^func Fuzz[A-Za-z0-9_]*' . | sed 's|/[^/]*:func | |' | sort | grep -E -e "${3:-.}" |
	xargs -P "$2" -L 1 sh -c '
		if log=$("$GO" test -trimpath -run "^\$" -fuzz "^$1\$" -fuzztime "$FUZZ_TIME" -fuzzminimizetime 10x -parallel 1 "$0" 2>&1); then
			echo "$0 $1: clean, $(echo "$log" | grep -o "execs: [0-9]*" | tail -n 1)"
		else
			printf "%s %s: FAILED\n%s\n" "$0" "$1" "$(echo "$log" | grep -v "^fuzz: elapsed")"
			exit 1
		fi'
