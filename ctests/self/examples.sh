#!/bin/sh
# Checks what the crash reporter and the leak tracer print. The argument is their directory.
failed=0

# expect OUTPUT PROGRAM FUNCTION TEXT: a frame of FUNCTION is at the line of PROGRAM's source that holds TEXT.
expect() {
	line=$(grep -nF "$4" "examples/$2.c" | cut -d: -f1)
	if ! printf '%s\n' "$1" | grep -q " $3 .*examples/$2.c:$line\$"; then
		printf '%s: no frame of %s at line %s in:\n%s\n' "$2" "$3" "$line" "$1" >&2
		failed=1
	fi
}

report=$( (ulimit -c 0; "$1/crash_reporter" 2>&1; echo "status $?") 2>/dev/null)
expect "$report" crash_reporter balance_of 'return account->balance;'
expect "$report" crash_reporter total 'sum += balance_of('
expect "$report" crash_reporter main 'total(accounts, 2)'
case $report in *"status 139") ;; *) echo "crash_reporter did not die of SIGSEGV" >&2; failed=1 ;; esac

report=$("$1/leak_tracer" 2>&1)
expect "$report" leak_tracer make_greeting 'malloc(100)'
expect "$report" leak_tracer main 'puts(make_greeting("leaked"))'
[ "$(printf '%s\n' "$report" | grep -c '^100 bytes leaked')" = 1 ] || { echo "leak_tracer: not one leak in: $report" >&2; failed=1; }

[ $failed = 0 ] && echo passed
