# How test programs are built and run. ctests/SUBJECT/NAME.c or .cc becomes $(BUILD)/ctests/SUBJECT/NAME.

ST_FIXTURES  := $(BUILD)/ctests/st
TEST_HEADERS := $(wildcard ctests/*/*.h) $(HEADERS)
TEST_CFLAGS   = $(CLIENT_CFLAGS) -Ictests/support -DST_FIXTURES='"$(ST_FIXTURES)"'

# The stepper knows these machines.
MACHINE    := $(shell $(CC) -dumpmachine)
CAN_UNWIND := $(filter x86_64-% aarch64-%,$(MACHINE))

# The programs made from a folder's NAME_test sources.
ctests_in = $(addprefix $(BUILD)/,$(basename $(wildcard ctests/$(1)/*_test.c ctests/$(1)/*_test.cc)))

# Test programs that skip everything are noted here, in one file for each run of make.
SKIP_LOG := $(BUILD)/skipped.$(shell echo $$PPID)

# Follow this with `programs PROGRAM...`, `python DIRECTORY [PATTERN]` or `go ARGUMENT...`.
RUN_TESTS = BUILD='$(BUILD)' CC=$(call quoted,$(CC)) CXX=$(call quoted,$(CXX)) GO='$(GO)' EMULATOR='$(EMULATOR)' \
	PYTHONPATH=tools:python python3 -B tools/run_tests.py $(SKIP_LOG)

$(BUILD)/ctests/%: ctests/%.c $(TEST_HEADERS) | $(LIBS)
	@mkdir -p $(@D)
	$(CC) $(TEST_CFLAGS) -o $@ $< $(CLIENT_LDFLAGS) -lst

$(BUILD)/ctests/%: ctests/%.cc $(TEST_HEADERS) | $(LIBS)
	@mkdir -p $(@D)
	$(CXX) $(TEST_CFLAGS) -o $@ $< $(CLIENT_LDFLAGS) -lst

# Arguments with which make builds for AArch64, and runs the tests there.
AARCH64_EMULATOR := qemu-aarch64 -L /usr/aarch64-linux-gnu
FOR_AARCH64      := GOARCH=arm64 BUILD=$(BUILD)/aarch64 CC=aarch64-linux-gnu-gcc EMULATOR='$(AARCH64_EMULATOR)' SKIP_LOG=$(SKIP_LOG)
