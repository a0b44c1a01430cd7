# Builds by other toolchains than the default ones.

CLANG    ?= clang-22
OTHER_GO ?= go1.27.3

# A distribution's usual flags. The last of each leaves a mark that shows that it was honoured.
PACKAGER_FLAGS := CPPFLAGS='-D_FORTIFY_SOURCE=2 -DMARK_OF_CPPFLAGS' \
	CFLAGS='-O2 -g -fstack-protector-strong -frecord-command-line' LDFLAGS='-Wl,-z,relro -Wl,-rpath,/mark/of/ldflags'

.PHONY: test-clang test-other-go
test-clang: ## Build with Clang and a packager's flags, and run the C tests
	$(MAKE) all static test-c test-self BUILD=$(BUILD)/clang CC=$(CLANG) CXX=$(CLANG:clang%=clang++%) $(PACKAGER_FLAGS) \
		SELF_TESTS='$(addprefix $(BUILD)/clang/self/cc-O2-pie/,walk signals crash)'
	readelf -p .GCC.command.line $(BUILD)/clang/lib/$(SONAME) | grep -q 'clang.*MARK_OF_CPPFLAGS'
	readelf -d $(BUILD)/clang/lib/$(SONAME) | grep -q /mark/of/ldflags

test-other-go: ## Run the guest tests under the Go release OTHER_GO, which is downloaded
	GOTOOLCHAIN=$(OTHER_GO) $(MAKE) test-guest BUILD=$(BUILD)/$(OTHER_GO)
