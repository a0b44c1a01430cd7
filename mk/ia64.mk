# The Itanium unwinder: its example, its fixtures and its benchmark.

IA64_BENCH_FILE ?= ../shared/samples/linux-ia64/bash
IA64_BENCH      := $(BUILD)/bench/ia64

$(BUILD)/examples/ia64_trace: examples/ia64_image.h

TESTS      += test-ia64-example
BENCHMARKS += bench-ia64
FIXTURES   += fixtures-ia64

.PHONY: test-ia64-example bench-ia64 fixtures-ia64
test-ia64-example: $(BUILD)/examples/ia64_trace ## Check the Itanium cross-unwinder's trace
	for order in le be; do \
		$< testdata/ia64/walk-$$order testdata/ia64/walk.stack >$<.out && \
		diff -u testdata/ia64/walk.trace $<.out || exit 1; \
	done

# A process can hold one Go runtime, so the empty call is laid over a second build of the library.
$(IA64_BENCH)/step: bench/ia64/step.c bench/ia64/_overlay/bench_empty.go examples/ia64_image.h $(SOURCES)
	@mkdir -p $(@D)
	echo '{"Replace": {"capi/bench_empty.go": "bench/ia64/_overlay/bench_empty.go"}}' >$(@D)/overlay.json
	GOFLAGS="$$GOFLAGS -overlay=$(@D)/overlay.json" $(MAKE) BUILD=$(@D) $(@D)/lib/$(SONAME)
	$(CC) $(CLIENT_CFLAGS) -o $@ $< $(@D)/lib/$(SONAME) -Wl,-rpath,$(abspath $(@D)/lib)

bench-ia64: $(IA64_BENCH)/step ## Measure a warm Itanium step
	@if [ -f $(IA64_BENCH_FILE) ]; then $< $(IA64_BENCH_FILE); \
	else echo "skipped: $(IA64_BENCH_FILE) is absent; set IA64_BENCH_FILE to a Linux Itanium program"; fi

fixtures-ia64: ## Remake testdata/ia64
	testdata/ia64/build.sh
