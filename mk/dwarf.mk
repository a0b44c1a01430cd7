# Names beside other demanglers, and the cost of large DWARF.

PEER_TESTS += test-peers-names
BENCHMARKS += bench-growth

.PHONY: test-peers-names bench-growth
test-peers-names: ## Compare demangled C++ and Rust names with c++filt and llvm-cxxfilt
	@$(RUN_TESTS) go -tags peers -count=1 -run AgreesWith ./core/internal/names

bench-growth: $(COMMAND) $(BUILD)/bench/symbolize/measure ## Measure four shapes of DWARF at N and 10 N, beside llvm-symbolizer
	python3 -B bench/growth/growth.py $(BUILD)/bench/symbolize/measure $(COMMAND)
