# st-stack, and the tests and the benchmark of other processes and cores.

STACK_COMMAND := $(BUILD)/bin/st-stack

# It needs cgo for the stepper, which is the library's own.
all: $(STACK_COMMAND)
$(STACK_COMMAND): $(COMMAND_SOURCES) $(HEADERS)
	$(WITH_CGO) $(GO) build -trimpath -ldflags='-X main.version=$(VERSION)' -o $@ ./cmd/st-stack
	@touch $@

SUBJECT_DIR    := $(BUILD)/process
SUBJECT_CFLAGS := -O2 -g $(WARNINGS) -Wno-unused-parameter -D_GNU_SOURCE -Ictests/support -pthread
SUBJECT_PLUGINS := $(patsubst %,$(SUBJECT_DIR)/%.so,small large small-no-id large-no-id small-joined)

subject_shape_static      = -static -DNO_PLUGINS
subject_shape_debug-frame = $(self_shape_debugframe)
self_plugin_joined        = -Wl,-z,noseparate-code

$(SUBJECT_DIR)/subject $(SUBJECT_DIR)/subject-static $(SUBJECT_DIR)/subject-debug-frame: ctests/process/subject.c ctests/support/generated_code.h
	@mkdir -p $(@D)
	$(CC) $(SUBJECT_CFLAGS) $(subject_shape_$(@F:subject-%=%)) -Wl,--build-id -o $@ $<

$(SUBJECT_DIR)/subject-stripped: $(SUBJECT_DIR)/subject
	@mkdir -p $(@D)/debug
	$(OBJCOPY) --only-keep-debug $< $(@D)/debug/subject.debug
	$(OBJCOPY) -S --add-gnu-debuglink=$(@D)/debug/subject.debug $< $@

$(SUBJECT_DIR)/subject-cxx: ctests/process/subject.cc
	@mkdir -p $(@D)
	$(CXX) $(SUBJECT_CFLAGS) -o $@ $<

$(SUBJECT_DIR)/busy: ctests/process/busy.c
	@mkdir -p $(@D)
	$(CC) $(SUBJECT_CFLAGS) -o $@ $<

$(SUBJECT_DIR)/%.so: ctests/self/plugin.c
	@mkdir -p $(@D)
	$(CC) $(SUBJECT_CFLAGS) -shared -fPIC -Wl,--build-id $(foreach word,$(subst -, ,$*),$(self_plugin_$(word))) -o $@ $<

.PHONY: test-process test-process-peers test-process-cross test-process-emulated soak-process bench-process
ifneq ($(CAN_UNWIND),)
TESTS      += test-process
PEER_TESTS += test-process-peers
SOAKS      += soak-process
BENCHMARKS += bench-process
endif
CROSS_TESTS += test-process-cross

test-process: $(STACK_COMMAND) $(SUBJECT_PLUGINS) $(addprefix $(SUBJECT_DIR)/,subject subject-static subject-debug-frame subject-stripped subject-cxx busy) ## Test st-stack on processes and cores
	@$(RUN_TESTS) python ctests/process

test-process-peers: $(STACK_COMMAND) $(SUBJECT_DIR)/subject $(SUBJECT_DIR)/subject-cxx ## Compare st-stack with eu-stack and gdb
	@$(RUN_TESTS) python ctests/process/peers

test-process-cross: ## Test st-stack on an AArch64 core
	$(MAKE) test-process-emulated $(FOR_AARCH64)

test-process-emulated: $(STACK_COMMAND) $(SUBJECT_DIR)/subject-static
	@$(RUN_TESTS) python ctests/process static_core_test.py

soak-process: $(STACK_COMMAND) $(SUBJECT_DIR)/busy ## Attach 1,000 times to a busy process
	@ATTACHMENTS=1000 $(RUN_TESTS) python ctests/process attach_test.py

$(BUILD)/bench/process/batch: bench/process/batch.c $(HEADERS) | $(LIBS)
	@mkdir -p $(@D)
	$(CC) $(CLIENT_CFLAGS) -o $@ $< $(CLIENT_LDFLAGS) -lst

bench-process: $(STACK_COMMAND) $(SUBJECT_DIR)/subject $(SUBJECT_DIR)/subject-cxx $(BUILD)/bench/process/batch ## Time st-stack beside eu-stack, and batches of run-time addresses
	BUILD='$(BUILD)' PYTHONPATH=tools python3 -B bench/process/compare.py
