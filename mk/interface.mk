# What is derived from the headers and committed: the ABI description and libst.raw.

ABI   := abi/libstuwx.txt
TOOLS  = CC='$(CC)' python3 -B

TESTS += test-abi test-tools

.PHONY: interface test-abi test-tools
interface: $(SHARED) ## Rewrite the ABI description and libst.raw after a header has grown
	$(TOOLS) tools/abi.py describe $(SHARED) >$(BUILD)/abi.txt
	$(TOOLS) tools/raw_module.py >$(BUILD)/raw.py
	mv $(BUILD)/abi.txt $(ABI)
	mv $(BUILD)/raw.py python/libst/raw.py

test-abi: $(SHARED) ## Check the C interface against its description
	$(TOOLS) tools/abi.py check $(SHARED) $(ABI)

test-tools: all ## Test the scripts in tools/
	@$(RUN_TESTS) python tools/tests
