# Tests and the benchmark of self-unwinding. The programs are in ctests/self.

SELF         := $(BUILD)/self
SELF_HEADERS := $(wildcard ctests/self/*.h) ctests/support/check.h $(HEADERS)
SELF_CFLAGS   = $(WARNINGS) -Iinclude -Ictests/support -D_GNU_SOURCE -g
SELF_LDFLAGS  = $(CLIENT_LDFLAGS) -luwx -ldl -lrt
SELF_RUN      = @$(RUN_TESTS) programs $(filter-out %.so,$^)

# A shape is a way to compile, named by the words of its directory: $(SELF)/cc-O2-pie/walk.
self_shape_cc         = $(CC)
self_shape_clang      = $(CLANG)
self_shape_O0         = -O0
self_shape_O2         = -O2
self_shape_pie        = -fPIE -pie
self_shape_fixed      = -fno-pie -no-pie
self_shape_realign    = -mstackrealign
self_shape_signed     = -mbranch-protection=standard
self_shape_debugframe = -fno-asynchronous-unwind-tables -fno-unwind-tables
self_programs         = $(foreach shape,$(1),$(addprefix $(SELF)/$(shape)/,$(2)))
self_matrix           = $(foreach level,O0 O2,$(1)-$(level)-pie $(1)-$(level)-fixed)

SELF_SHAPED := walk names signals callbacks
SELF_OTHERS := generated damage modules crash profile allocator trace
SELF_MAIN   := $(SELF)/cc-O2-pie

define self_program_rule
$(SELF)/%/$(1): ctests/self/$(1).c $(SELF_HEADERS) | $(LIBS)
	@mkdir -p $$(@D)
	$$(foreach word,$$(subst -, ,$$*),$$(self_shape_$$(word))) $$(SELF_CFLAGS) -o $$@ $$< $$(SELF_LDFLAGS)
endef
$(foreach program,$(SELF_SHAPED) $(SELF_OTHERS),$(eval $(call self_program_rule,$(program))))

# Here the program's own code lies next to Go's, and neither is in .eh_frame.
$(SELF)/static/names: ctests/self/names.c $(SELF_HEADERS) $(BUILD)/lib/libst.a
	@mkdir -p $(@D)
	$(CC) -O2 $(self_shape_debugframe) $(SELF_CFLAGS) -o $@ $< $(BUILD)/lib/libst.a -pthread -ldl

$(SELF)/class: ctests/self/class.cc $(SELF_HEADERS) | $(LIBS)
	@mkdir -p $(@D)
	$(CXX) -O0 -pedantic $(SELF_CFLAGS) -o $@ $< $(SELF_LDFLAGS)

# The libraries that the tests load, again named by their words.
self_plugin_large      = -DLARGE
self_plugin_id         = -Wl,--build-id=none
self_plugin_header     = -Wl,--no-eh-frame-hdr
self_plugin_frame      = $(self_shape_debugframe)
self_plugin_compressed = $(self_shape_debugframe) -gz
self_plugin_separate   = $(self_shape_debugframe)
self_plugin_tables     = $(self_shape_debugframe) -g0
SELF_PLUGINS := $(patsubst %,$(SELF_MAIN)/%.so,expressions rare-rules small large small-no-id large-no-id small-debug-frame \
	large-debug-frame small-compressed small-separate small-no-header small-no-tables)

$(SELF_MAIN)/%.so: ctests/self/plugin.c
	@mkdir -p $(@D)
	$(CC) -O2 -shared -fPIC -Wl,--build-id $(SELF_CFLAGS) $(foreach word,$(subst -, ,$*),$(self_plugin_$(word))) -o $@ $<
	$(if $(findstring separate,$*),$(OBJCOPY) --only-keep-debug $@ $@.debug && $(OBJCOPY) -S --add-gnu-debuglink=$@.debug $@)

$(SELF_MAIN)/expressions.so $(SELF_MAIN)/rare-rules.so: $(SELF_MAIN)/%.so: ctests/self/%.S ctests/self/plugin_frame.h
	@mkdir -p $(@D)
	$(CC) -shared -o $@ $<

ifneq ($(CAN_UNWIND),)
TESTS       += test-self test-self-examples
PEER_TESTS  += test-self-peers
SOAKS       += soak-self
BENCHMARKS  += bench-self
endif
CROSS_TESTS += test-self-cross

.PHONY: test-self test-self-examples test-self-peers test-self-cross test-self-aarch64 soak-self bench-self
SELF_TESTS := $(call self_programs,cc-O2-pie,$(SELF_SHAPED) $(SELF_OTHERS)) \
	$(call self_programs,cc-O0-fixed,$(SELF_SHAPED)) $(call self_programs,cc-O2-pie-debugframe,names crash) \
	$(if $(EMULATOR),,$(SELF)/class)
test-self: $(SELF_TESTS) $(SELF_PLUGINS) ## Test self-unwinding
	$(SELF_RUN)

test-self-examples: $(BUILD)/examples/crash_reporter $(BUILD)/examples/leak_tracer ## Check the crash reporter and the leak tracer
	@printf 'self/examples: '; ctests/self/examples.sh $(BUILD)/examples

SELF_PEERS := $(call self_programs,$(call self_matrix,cc) $(call self_matrix,clang),$(SELF_SHAPED)) \
	$(call self_programs,clang-O2-pie-debugframe,names) $(call self_programs,clang-O2-pie,trace) $(SELF)/static/names \
	$(if $(filter x86_64-%,$(MACHINE)),$(call self_programs,cc-O2-pie-realign,walk))
test-self-peers: $(SELF_PEERS) ## Test it in every shape, by gcc and Clang
	$(SELF_RUN)

test-self-cross: ## Test it on AArch64
	$(MAKE) test-self test-self-aarch64 $(FOR_AARCH64)

test-self-aarch64: $(call self_programs,cc-O0-pie cc-O2-fixed cc-O2-pie-signed,$(SELF_SHAPED))
	$(SELF_RUN)

soak-self: $(SELF_MAIN)/crash $(SELF_MAIN)/profile $(SELF_PLUGINS) ## Run 200 crashes and 100,000 profiler samples
	$(SELF_MAIN)/crash 200
	$(SELF_MAIN)/profile 100000

bench-self: $(LIBS) ## Measure a step beside glibc and libunwind
	@mkdir -p $(SELF)
	$(CC) $(CLIENT_CFLAGS) -shared -fPIC -o $(SELF)/frames.so bench/self/frames.c
	$(CC) $(CLIENT_CFLAGS) -D_GNU_SOURCE -fno-optimize-sibling-calls -o $(SELF)/bench bench/self/*.c $(SELF_LDFLAGS) -lunwind
	$(SELF)/bench $(SELF)/frames.so
