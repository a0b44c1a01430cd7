# `make run`: a first look. FILE= names another object, and ADDR= addresses in it.

FILE := $(BUILD)/examples/uwx_inline_chain
ADDR :=

$(BUILD)/examples/uwx_inline_chain: private CLIENT_CFLAGS += -O2 -g -ffile-prefix-map='$(CURDIR)'=.

.PHONY: run
run: all examples
	@set -e; addresses=$(if $(ADDR),$(call quoted,$(ADDR)),$$($(WITH_LIBST) tools/pick_addresses.py $(call quoted,$(FILE)))); \
	echo st-addr2line -afipC -e $(call quoted,$(FILE)) $$addresses; \
	$(COMMAND) -afipC -e $(call quoted,$(FILE)) $$addresses
