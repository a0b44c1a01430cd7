# The tests of the Go packages.

FUZZ_TIME ?= 10m
FUZZ_JOBS ?= $(shell nproc)
FUZZ_ONLY ?= .

TESTS        += test-go
SAFETY_TESTS += test-race

.PHONY: test-go test-race fuzz
test-go: all ## Test the Go packages
	@$(RUN_TESTS) go ./...

# The skipped test spends half a minute in debug/dwarf, on one thread. Nothing is left running at exit.
test-race: all ## The same under the race detector
	@GORACE=atexit_sleep_ms=0 $(RUN_TESTS) go -race -gcflags=all=-dwarf=false -skip '^TestGoProgramAgreesWithTheStandardLibrary$$' ./...

fuzz: ## Run each fuzz target that matches FUZZ_ONLY for FUZZ_TIME
	GO='$(GO)' tools/fuzz.sh $(FUZZ_TIME) $(FUZZ_JOBS) '$(FUZZ_ONLY)'
