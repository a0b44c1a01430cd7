# The examples, and `make run`: a first look. FILE= names another object, and ADDR= addresses in it.

EXAMPLES := $(patsubst %.c,$(BUILD)/%,$(wildcard examples/*.c))
FILE     := $(BUILD)/examples/uwx_inline_chain
ADDR     :=

TESTS += examples

$(BUILD)/examples/uwx_inline_chain: private CLIENT_CFLAGS += -O2 -g -ffile-prefix-map='$(CURDIR)'=.

$(BUILD)/examples/%: examples/%.c $(HEADERS) | $(LIBS)
	@mkdir -p $(@D)
	$(CC) $(CLIENT_CFLAGS) -o $@ $< $(CLIENT_LDFLAGS) -lst

.PHONY: examples run
examples: $(EXAMPLES) ## Build the examples

run: all examples ## Print the source positions of a few addresses, or of ADDR in FILE
	@set -e; addresses=$(if $(ADDR),$(call quoted,$(ADDR)),$$($(WITH_LIBST) tools/pick_addresses.py $(call quoted,$(FILE)))); \
	echo st-addr2line -afipC -e $(call quoted,$(FILE)) $$addresses; \
	$(COMMAND) -afipC -e $(call quoted,$(FILE)) $$addresses
