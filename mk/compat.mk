# The packages libst-tru64 and libuwx-hpux: the objects that hold the old names, and their tests.

COMPAT_HEADERS := $(sort $(shell find compat -name '*.h'))
COMPAT_OBJECTS := $(BUILD)/obj/libst-tru64.o $(BUILD)/obj/libuwx-hpux.o
COMPAT_CFLAGS  := -isystem compat/tru64 -isystem compat/hpux

$(BUILD)/obj/libst-tru64.o: compat/tru64.c
$(BUILD)/obj/libuwx-hpux.o: compat/hpux.c

# These go into users' programs. Some of their calls must be tail calls, whatever CFLAGS says.
$(COMPAT_OBJECTS): $(COMPAT_HEADERS) $(HEADERS)
	@mkdir -p $(@D)
	$(CC) $(CLIENT_CFLAGS) $(COMPAT_CFLAGS) -Wno-unused-parameter -O2 -foptimize-sibling-calls -g0 -fPIC -fno-plt -fno-lto \
		-fno-sanitize=all -fno-stack-protector -c -o $@ $(filter %.c,$^)

installable: $(COMPAT_OBJECTS)

# The library lays out a descriptor by this header.
SOURCES += compat/hpux/dlfcn.h
$(SHARED): compat/hpux/dlfcn.h

# A test's directory is its optimization level.
COMPAT_TESTS := $(foreach level,O0 O2,$(addprefix $(BUILD)/compat/$(level)/,walks unwind_context)) $(BUILD)/compat/O2/modules

define compat_test_rule
$(BUILD)/compat/$(1)/%: ctests/compat/%.c $(COMPAT_OBJECTS) $(TEST_HEADERS) | $(LIBS)
	@mkdir -p $$(@D)
	$$(CC) $$(TEST_CFLAGS) $(COMPAT_CFLAGS) -D_GNU_SOURCE -g -$(1) -o $$@ $$< $(COMPAT_OBJECTS) $$(CLIENT_LDFLAGS) -lst -ldl
endef
$(foreach level,O0 O2,$(eval $(call compat_test_rule,$(level))))

COMPAT_EXAMPLES := $(BUILD)/examples/tru64_tracer $(BUILD)/examples/hpux_tracer
$(COMPAT_EXAMPLES): $(COMPAT_OBJECTS)
$(COMPAT_EXAMPLES): private CLIENT_CFLAGS += $(COMPAT_CFLAGS) -no-pie $(COMPAT_OBJECTS)

ifneq ($(CAN_UNWIND),)
TESTS += test-compat
endif
CROSS_TESTS += test-compat-cross

.PHONY: test-compat test-compat-cross
test-compat: $(COMPAT_TESTS) ## Test stx_backtrace, libexc, and HP-UX's module calls and unwind contexts
	@$(RUN_TESTS) programs $^

test-compat-cross: | test-self-cross ## Test them on AArch64
	$(MAKE) test-compat $(FOR_AARCH64)
