# The tests of libuwx's C interface. Those of self-unwinding are in self.mk.

C_TESTS += $(call ctests_in,libuwx)

$(BUILD)/ctests/libuwx/find_test: private TEST_CFLAGS += -g
$(BUILD)/ctests/libuwx/samples_test: examples/ia64_image.h
