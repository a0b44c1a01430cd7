# Tests. Each ctests/NAME_test.c or .cc is a program linked with the built library. Other files
# in mk/ add prerequisites to test, test-peers, test-cross, soak, fixtures and bench.

CTESTS   := $(patsubst ctests/%,$(BUILD)/ctests/%,$(basename $(wildcard ctests/*_test.c ctests/*_test.cc)))
EXAMPLES := $(patsubst %.c,$(BUILD)/%,$(wildcard examples/*.c))

.PHONY: test test-go test-c test-peers test-cross soak fixtures bench examples
test: test-go test-c examples

test-go: all
	$(GO) test -trimpath ./...

test-c: $(CTESTS)
	@failed=0; for test in $^; do printf '%s: ' $${test##*/}; $$test || failed=1; done; exit $$failed

examples: $(EXAMPLES)

$(BUILD)/ctests/%: ctests/%.c $(wildcard ctests/*.h) $(HEADERS) | $(LIBS)
	@mkdir -p $(@D)
	$(CC) $(CLIENT_CFLAGS) -o $@ $< $(CLIENT_LDFLAGS) -lst

$(BUILD)/ctests/%: ctests/%.cc $(wildcard ctests/*.h) $(HEADERS) | $(LIBS)
	@mkdir -p $(@D)
	$(CXX) $(CLIENT_CFLAGS) -o $@ $< $(CLIENT_LDFLAGS) -lst

$(BUILD)/examples/%: examples/%.c $(HEADERS) | $(LIBS)
	@mkdir -p $(@D)
	$(CC) $(CLIENT_CFLAGS) -o $@ $< $(CLIENT_LDFLAGS) -lst
