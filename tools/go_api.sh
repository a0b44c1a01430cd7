#!/bin/bash
# Fails if a public Go package of an earlier tree has changed incompatibly: go_api.sh APIDIFF TREE
set -euo pipefail
apidiff=$1 tree=$2
passed=0 failed=0

packages=$(go -C "$tree" list -f '{{if ne .Name "main"}}{{.ImportPath}}{{end}}' ./... | grep -v /internal/)
for package in $packages; do
	(cd "$tree" && "$apidiff" -w api "$package")
	# apidiff exits with 0 whatever it finds.
	changes=$("$apidiff" -incompatible "$tree/api" "$package")
	if [[ -z $changes ]]; then
		passed=$((passed + 1))
	else
		failed=$((failed + 1))
		printf '%s:\n%s\n' "$package" "$changes"
	fi
done
echo "api: $passed passed, $failed failed"
((failed == 0))
