# Tests of how the library behaves in its host's process and on damaged files.

GUEST         := $(BUILD)/ctests/guest
GUEST_TESTS   := $(patsubst %.c,$(BUILD)/%,$(wildcard ctests/guest_*_test.c))
GUEST_SUBJECT := $(BUILD)/ctests/st/libsample.so
GUEST_BUILT   := $(GUEST_SUBJECT) $(BUILD)/ctests/st/mixed.a $(BUILD)/ctests/st/shapes.o
GUEST_SCRATCH := $(BUILD)/damaged

DAMAGE_FIRST ?= 0
DAMAGE_COUNT ?= 5000
FUZZ_TIME    ?= 10m
FUZZ_JOBS    ?= $(shell nproc)
FUZZ_ONLY    ?= .

$(GUEST_TESTS) $(GUEST)_damage $(GUEST)_loading $(GUEST)_fork_static $(GUEST)_fork_emulated: private CLIENT_CFLAGS += -D_GNU_SOURCE -DST_FIXTURES='"$(BUILD)/ctests/st"'
$(GUEST_TESTS) $(GUEST)_loading $(GUEST)_fork_emulated: | $(GUEST_SUBJECT)
$(GUEST)_damage: examples/ia64_image.h

$(GUEST)_loading: ctests/guest_loading.c $(wildcard ctests/*.h) $(HEADERS) | $(LIBS)
	$(CC) $(CLIENT_CFLAGS) -DLIBRARY_DIRECTORY='"$(BUILD)/lib"' -o $@ $< -pthread -ldl

.PHONY: test-guest test-loading test-safety test-race test-sanitized test-damage test-fork-static soak-guest fuzz bench-guest
test: test-guest
soak: soak-guest
bench: bench-guest

test-guest: test-loading $(LIBS) $(GUEST_SUBJECT)
	BUILD='$(BUILD)' python3 -B -m unittest discover -s ctests -p 'guest_*_test.py'

# The fork test again, linked with the static library.
$(GUEST)_fork_static: ctests/guest_fork_test.c $(wildcard ctests/*.h) $(BUILD)/lib/libst.a | $(GUEST_SUBJECT)
	$(CC) $(CLIENT_CFLAGS) -o $@ $< $(BUILD)/lib/libst.a -pthread -ldl

test-fork-static: $(GUEST)_fork_static
	@printf 'guest_fork_static: '; $<

test-loading: $(GUEST)_loading
	@printf 'guest_loading: '; $<

test-safety: test-race test-sanitized test-damage test-fork-static

test-race: all
	$(GO) test -trimpath -race ./...

# The library's C and the tests get AddressSanitizer, and every pointer that Go stores is checked.
test-sanitized:
	GOEXPERIMENT=cgocheck2 $(MAKE) test-c test-loading test-damage DAMAGE_FIRST=$(DAMAGE_COUNT) DAMAGE_COUNT=1000 \
		BUILD=$(BUILD)/sanitized CFLAGS='-O1 -g -fsanitize=address' CGO_LDFLAGS=-fsanitize=address

test-damage: $(GUEST)_damage $(GUEST_BUILT)
	@rm -rf $(GUEST_SCRATCH) && mkdir -p $(GUEST_SCRATCH) && cp -R testdata $(GUEST_BUILT) $(GUEST_SCRATCH)
	@printf 'guest_damage: '; $< $(GUEST_SCRATCH) $(DAMAGE_FIRST) $(DAMAGE_COUNT)

soak-guest: $(GUEST)_fork_test $(GUEST)_memory_test
	$(GUEST)_fork_test 1000
	$(GUEST)_memory_test 10000
	$(MAKE) test-damage DAMAGE_COUNT=100000

fuzz:
	GO='$(GO)' ctests/guest_fuzz.sh $(FUZZ_TIME) $(FUZZ_JOBS) '$(FUZZ_ONLY)'

bench-guest: $(LIBS) $(GUEST_SUBJECT)
	$(CC) $(CLIENT_CFLAGS) -o $(BUILD)/host_costs bench/guest/host_costs.c -pthread -ldl
	$(BUILD)/host_costs $(SHARED) $(GUEST_SUBJECT)

# After the self-unwinding tests, whose AArch64 library it reuses.
.PHONY: test-guest-cross
test-cross: test-guest-cross
test-guest-cross: | test-self-cross
	GOARCH=arm64 $(MAKE) $(BUILD)/aarch64/ctests/guest_fork_emulated BUILD=$(BUILD)/aarch64 CC=aarch64-linux-gnu-gcc
	@printf 'aarch64/guest_fork_emulated: '; qemu-aarch64 -L /usr/aarch64-linux-gnu $(BUILD)/aarch64/ctests/guest_fork_emulated
