# How the library behaves in its host's process and on damaged files: the flags for that, and the tests.

# The assembler renames these, so that capi/internal/guest/runtime_calls.go can take their place.
REPLACED_CALLS    := futex usleep rtsigprocmask sigaltstack
GUEST_LINK_FLAGS  := -checklinkname=0
GUEST_BUILD_FLAGS := -tags=libst_guest \
	-asmflags='runtime=$(foreach name,$(REPLACED_CALLS),-D=runtime·$(name)=runtime·unused_$(name)) -D=runtime·args=runtime·guestArgs'

GUEST         := $(BUILD)/ctests/guest
GUEST_TESTS   := $(call ctests_in,guest)
GUEST_LOADERS := $(addprefix $(GUEST)/,loading handlers limits unnoticed)
GUEST_SUBJECT := $(ST_FIXTURES)/libsample.so
GUEST_PADDED  := $(ST_FIXTURES)/libsample-padded.so
GUEST_BUILT   := $(GUEST_SUBJECT) $(ST_FIXTURES)/mixed.a $(ST_FIXTURES)/shapes.o
GUEST_SCRATCH := $(BUILD)/damaged

DAMAGE_FIRST ?= 0
DAMAGE_COUNT ?= 5000

TESTS        += test-guest
SAFETY_TESTS += test-sanitized test-damage test-fork-static
CROSS_TESTS  += test-guest-cross
SOAKS        += soak-guest
BENCHMARKS   += bench-guest

$(GUEST)/%: private TEST_CFLAGS += -D_GNU_SOURCE
$(GUEST_TESTS) $(GUEST_LOADERS) $(GUEST)/fork_emulated: | $(GUEST_PADDED)
$(GUEST)/damage: examples/ia64_image.h

$(GUEST_PADDED): $(GUEST_SUBJECT)
	cp $< $@ && truncate --size=+128K $@

# These load the library by themselves.
$(GUEST_LOADERS): $(GUEST)/%: ctests/guest/%.c $(TEST_HEADERS) | $(LIBS)
	@mkdir -p $(@D)
	$(CC) $(TEST_CFLAGS) -DLIBRARY_DIRECTORY='"$(BUILD)/lib"' -o $@ $< $(LDFLAGS) -pthread -ldl

$(GUEST)/deferred_test: private CLIENT_LDFLAGS += -Wl,--defsym=stx_deferred_start=1

# Without rustc, the test says that it skips this.
ifneq ($(shell command -v rustc),)
$(GUEST)/unnoticed: | $(GUEST)/overflow
endif
$(GUEST)/overflow: ctests/guest/overflow.rs
	@mkdir -p $(@D)
	MAKEFLAGS= rustc -o $@ $<

# The fork test again, linked with the static library.
$(GUEST)/fork_static: ctests/guest/fork_test.c $(TEST_HEADERS) $(BUILD)/lib/libst.a | $(GUEST_PADDED)
	@mkdir -p $(@D)
	$(CC) $(TEST_CFLAGS) -o $@ $< $(BUILD)/lib/libst.a $(LDFLAGS) -pthread -ldl

.PHONY: test-guest test-guest-c test-guest-cross test-sanitized test-damage test-fork-static soak-guest bench-guest
test-guest: test-guest-c ## Test loading, threads, signals and forks
	@$(RUN_TESTS) python ctests/guest

test-guest-c: $(GUEST_TESTS) $(GUEST_LOADERS)
	@$(RUN_TESTS) programs $^

test-fork-static: $(GUEST)/fork_static ## Test forks with the static library
	@$(RUN_TESTS) programs $^

test-sanitized: ## Run the C tests under AddressSanitizer, checking every pointer that Go stores
	GOEXPERIMENT=cgocheck2 $(MAKE) test-c test-guest-c test-damage DAMAGE_FIRST=$(DAMAGE_COUNT) DAMAGE_COUNT=1000 \
		BUILD=$(BUILD)/sanitized CFLAGS='-O1 -g -fsanitize=address'

test-damage: $(GUEST)/damage $(GUEST_BUILT) ## Try DAMAGE_COUNT damaged copies of the fixtures, from DAMAGE_FIRST
	@rm -rf $(GUEST_SCRATCH) && mkdir -p $(GUEST_SCRATCH) && cp -R testdata $(GUEST_BUILT) $(GUEST_SCRATCH)
	@printf '$<: '; $< $(GUEST_SCRATCH) $(DAMAGE_FIRST) $(DAMAGE_COUNT)

# After the self-unwinding tests, whose AArch64 library it reuses.
test-guest-cross: | test-self-cross ## Test a fork on AArch64
	$(MAKE) $(BUILD)/aarch64/ctests/guest/fork_emulated $(FOR_AARCH64)
	@printf 'aarch64/fork_emulated: '; $(AARCH64_EMULATOR) $(BUILD)/aarch64/ctests/guest/fork_emulated

soak-guest: $(GUEST)/fork_test $(GUEST)/memory_test $(GUEST)/helpers_test ## Run 1,000 forks, 10,000 cycles and rounds, and 100,000 damaged copies
	$(GUEST)/fork_test 1000
	$(GUEST)/memory_test 10000
	$(GUEST)/helpers_test 10000
	$(MAKE) test-damage DAMAGE_COUNT=100000

bench-guest: $(LIBS) $(GUEST_SUBJECT) ## Measure what the library adds to a fork and to start-up
	$(CC) $(CLIENT_CFLAGS) -o $(BUILD)/host_costs bench/guest/host_costs.c $(LDFLAGS) -ldl
	CGO_ENABLED=1 $(GO) build -trimpath -buildmode=c-shared -o $(BUILD)/obj/libempty.so ./bench/guest/_empty
	$(BUILD)/host_costs $(SHARED) $(BUILD)/obj/libempty.so $(GUEST_SUBJECT)
