# Installs the Debian packages that only `make bench` or `make fixtures` needs, if any is missing.
# This file's name sorts first, which puts these ahead of the other prerequisites.

.PHONY: bench-inputs fixtures-inputs
bench: bench-inputs
fixtures: fixtures-inputs

bench-inputs:
	bash .ci/install-packages .ci/packages/*.bench

fixtures-inputs:
	bash .ci/install-packages .ci/packages/*.fixtures
