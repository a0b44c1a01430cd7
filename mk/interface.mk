# What is derived from the headers and committed, and the checks that no interface has changed.

ABI   := abi/libstuwx.txt
TOOLS  = CC='$(CC)' GO='$(GO)' python3 -B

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

# The latest release, against which programs may have been written.
RELEASED := 0adfb4c
APIDIFF  ?= golang.org/x/exp/cmd/apidiff@v0.0.0-20261121134650-e1094eeca1b5

.PHONY: test-released
test-released: $(SHARED) ## Check the C interface and the Go packages against the released commit
	rm -rf $(BUILD)/released && mkdir $(BUILD)/released
	git archive $(RELEASED) | tar -x -C $(BUILD)/released --exclude=testdata
	$(TOOLS) tools/abi.py check $(SHARED) $(BUILD)/released/$(ABI)
	GOBIN=$(abspath $(BUILD)/tools) $(GO) install -ldflags='-s -w' $(APIDIFF)
	tools/go_api.sh $(abspath $(BUILD)/tools/apidiff) $(BUILD)/released
