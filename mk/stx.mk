# The tests of the extensions in st_ext.h.

STX_LOOKUP   := $(BUILD)/ctests/stx/lookup_test
STX_FIXTURES := $(BUILD)/ctests/stx/split

C_TESTS += $(call ctests_in,stx)

# This test looks up addresses in itself, and in a copy of itself whose debugging information lies apart.
$(STX_LOOKUP): ctests/stx/lookup_test.c $(TEST_HEADERS) | $(LIBS)
	@mkdir -p $(STX_FIXTURES)/.build-id/01
	$(CC) $(TEST_CFLAGS) -g -Wl,--build-id=0x0123006789 -DSTX_FIXTURES='"$(STX_FIXTURES)"' -o $@ $< $(CLIENT_LDFLAGS) -lst
	$(OBJCOPY) --only-keep-debug $@ $(STX_FIXTURES)/.build-id/01/23006789.debug
	$(OBJCOPY) --strip-all $@ $(STX_FIXTURES)/stripped
