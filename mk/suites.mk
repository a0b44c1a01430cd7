# The targets that gather those of the subjects. A subject adds its own to the lists named here.

SUMMARY = @$(RUN_TESTS) summary $@

.PHONY: test test-c test-peers test-cross test-safety soak bench fixtures
test: test-c $(TESTS) ## Run the Go, C and Python tests, and check the ABI
	$(SUMMARY)

test-c: $(C_TESTS) ## Run the C programs among them, apart from self-unwinding
	@$(RUN_TESTS) programs $^

test-peers: $(PEER_TESTS) ## Compare with LLVM, GNU and elfutils, and build with Clang
	$(SUMMARY)

test-cross: $(CROSS_TESTS) ## Test on AArch64, under qemu
	$(SUMMARY)

test-safety: $(SAFETY_TESTS) ## Test under the race detector and AddressSanitizer, and on damaged files
	$(SUMMARY)

soak: $(SOAKS) ## Run the long forms of the tests

bench: ## Install the benchmarks' peers, and run every benchmark
	bash .ci/install-packages .ci/packages/*.bench
	$(MAKE) -j1 $(BENCHMARKS)

fixtures: ## Install the cross tools, and remake the committed fixtures
	bash .ci/install-packages .ci/packages/*.fixtures
	$(MAKE) $(FIXTURES)
