# The tests of the Go packages.

FUZZ_TIME ?= 10m
FUZZ_JOBS ?= $(shell nproc)
FUZZ_ONLY ?= .

TESTS        += test-go
SAFETY_TESTS += test-race

.PHONY: test-go test-race fuzz
test-go: all ## Test the Go packages
	@$(RUN_TESTS) go ./...

test-race: all ## The same under the race detector
	@$(RUN_TESTS) go -race ./...

fuzz: ## Run each fuzz target that matches FUZZ_ONLY for FUZZ_TIME
	GO='$(GO)' tools/fuzz.sh $(FUZZ_TIME) $(FUZZ_JOBS) '$(FUZZ_ONLY)'
