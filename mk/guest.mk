# Tests of how the library behaves in its host's process.

GUEST_TESTS   := $(patsubst %.c,$(BUILD)/%,$(wildcard ctests/guest_*_test.c))
GUEST_SUBJECT := $(BUILD)/ctests/st/libsample.so

$(GUEST_TESTS): private CLIENT_CFLAGS += -D_GNU_SOURCE -DST_FIXTURES='"$(BUILD)/ctests/st"'
$(GUEST_TESTS): | $(GUEST_SUBJECT)
