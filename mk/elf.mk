# ELF and DWARF in the shapes in which they ship: fixtures, and comparisons with other symbolizers.

PEER_TESTS += test-peers-elf
FIXTURES   += fixtures-elf

.PHONY: test-peers-elf fixtures-elf
test-peers-elf: all $(BUILD)/ctests/peers/describe ## Run the comparisons in ctests/peers
	@$(RUN_TESTS) python ctests/peers

fixtures-elf: ## Remake testdata/elf
	testdata/elf/build.sh
	testdata/elf/trace/build.sh
