# ELF and DWARF in the shapes in which they ship: fixtures, and comparisons with other symbolizers.

.PHONY: test-peers-elf fixtures-elf
test-peers: test-peers-elf
fixtures: fixtures-elf

fixtures-elf:
	testdata/elf/build.sh

$(BUILD)/peers/describe: peers/describe.c $(HEADERS) | $(LIBS)
	@mkdir -p $(@D)
	$(CC) $(CLIENT_CFLAGS) -o $@ $< $(CLIENT_LDFLAGS) -lst

test-peers-elf: $(BUILD)/peers/describe $(COMMAND)
	BUILD='$(BUILD)' PYTHONPATH=tools python3 -B -m unittest discover -v -s peers -p '*_test.py'
