# st-addr2line beside the tools that it stands in for, under their clients, and on real logs.

PEER_TESTS += test-peers-command
BENCHMARKS += bench-command

PPROF := $(BUILD)/tools/pprof

.PHONY: test-peers-command bench-command
test-peers-command: all $(PPROF) ## Test the command with real clients, logs and a debuginfod server
	@$(RUN_TESTS) python ctests/command

bench-command: $(COMMAND) $(BUILD)/bench/command/empty ## Time the log filter, and the command's start
	PYTHONPATH=tools python3 -B bench/command/timing.py $(BUILD)

# Built without optimization, since compiling it takes far longer than running it.
$(PPROF):
	GOBIN=$(abspath $(@D)) $(GO) install -trimpath -ldflags='-s -w' -gcflags='github.com/...=-N -l -dwarf=false' \
		github.com/google/pprof@v0.0.0-20251114195745-4902fdda35c8

$(BUILD)/bench/command/empty: bench/command/testdata/empty.go
	CGO_ENABLED=0 $(GO) build -trimpath -o $@ $<
