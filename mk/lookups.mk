# The tests that look up addresses in their own programs.

STX_FIXTURES := $(BUILD)/ctests/stx

$(BUILD)/ctests/uwx_find_test: private CLIENT_CFLAGS += -g
$(BUILD)/ctests/stx_test: private CLIENT_CFLAGS += -g -Wl,--build-id=0x0123006789 -DSTX_FIXTURES='"$(STX_FIXTURES)"'

test-c: | $(STX_FIXTURES)/stripped

$(STX_FIXTURES)/stripped: $(BUILD)/ctests/stx_test
	mkdir -p $(@D)/.build-id/01
	objcopy --only-keep-debug $< $(@D)/.build-id/01/23006789.debug
	objcopy --strip-all $< $@
