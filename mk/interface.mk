# What is derived from the headers and committed: the ABI description and libst.raw.

ABI   := abi/libstuwx.txt
TOOLS  = CC='$(CC)' python3 -B

.PHONY: interface test-abi test-tools
test: test-abi test-tools

interface: $(SHARED)
	$(TOOLS) tools/abi.py describe $(SHARED) >$(BUILD)/abi.txt
	$(TOOLS) tools/raw_module.py >$(BUILD)/raw.py
	mv $(BUILD)/abi.txt $(ABI)
	mv $(BUILD)/raw.py python/libst/raw.py

test-abi: $(SHARED)
	$(TOOLS) tools/abi.py check $(SHARED) $(ABI)

test-tools: all
	BUILD='$(BUILD)' PYTHONPATH=tools $(TOOLS) -m unittest discover -s tools/tests -p '*_test.py'
