# Builds the library and the commands. The other targets are in mk/, a file for each subject, and
# `make help` lists them. CC, CPPFLAGS, CFLAGS and LDFLAGS have their usual meanings.

VERSION := $(shell sed -n 's/^.define STX_VERSION_[A-Z]* \([0-9]*\)$$/\1/p' include/st_ext.h | paste -sd .)
GO      ?= go
BUILD   ?= build
CFLAGS  ?= -O2 -g

SONAME   := libstuwx.so.1
SHARED   := $(BUILD)/lib/$(SONAME)
LIBS     := $(SHARED) $(BUILD)/lib/libst.so $(BUILD)/lib/libuwx.so
COMMAND  := $(BUILD)/bin/st-addr2line
WARNINGS := -Wall -Wextra -Werror

sources_in = $(shell find $(wildcard $(1)) -name testdata -prune -o -name '*_test.go' -o -type f -print)
quoted     = '$(subst ','\'',$(1))'

HEADERS         := $(sort $(shell find include -name '*.h'))
ENGINE_SOURCES  := go.mod $(call sources_in,core ia64 internal process)
SOURCES         := $(ENGINE_SOURCES) $(HEADERS) $(call sources_in,capi)
COMMAND_SOURCES := $(ENGINE_SOURCES) $(call sources_in,cmd)

# How a program in this tree is compiled against the built library; add -lst or -luwx.
CLIENT_CFLAGS  = -Iinclude $(CPPFLAGS) $(CFLAGS) $(WARNINGS)
CLIENT_LDFLAGS = -L$(BUILD)/lib -Wl,-rpath,$(abspath $(BUILD)/lib) $(LDFLAGS) -pthread

# Go's build cache does not see headers outside a package, so their checksum goes into the flags.
HEADERS_SUM   = $(firstword $(shell cat $(sort $(filter %.h,$(SOURCES))) | cksum))
WITH_CGO      = CGO_ENABLED=1 CC=$(call quoted,$(CC)) CGO_CPPFLAGS=$(call quoted,$(CPPFLAGS) -DHEADERS_SUM=$(HEADERS_SUM)) \
	CGO_CFLAGS=$(call quoted,$(CFLAGS)) CGO_LDFLAGS=$(call quoted,$(CFLAGS) $(LDFLAGS))
LIBRARY_BUILD = $(WITH_CGO) $(GO) build -trimpath $(GUEST_BUILD_FLAGS)

.DELETE_ON_ERROR:
.PHONY: all clean help
all: $(LIBS) $(COMMAND) ## Build the shared library and the commands

$(SHARED): $(SOURCES)
	$(LIBRARY_BUILD) -buildmode=c-shared -o $(BUILD)/obj/$(SONAME) \
		-ldflags='$(GUEST_LINK_FLAGS) -extldflags "-Wl,-soname,$(SONAME),--version-script=$(CURDIR)/capi/exports.map"' ./capi
	install -D $(BUILD)/obj/$(SONAME) $@

$(BUILD)/lib/libst.so $(BUILD)/lib/libuwx.so: | $(SHARED)
	ln -sf $(SONAME) $@

# Without cgo the command is static, and starts in a fraction of the time.
$(COMMAND): $(COMMAND_SOURCES)
	CGO_ENABLED=0 $(GO) build -trimpath -ldflags='-X main.version=$(VERSION)' -o $@ ./cmd/st-addr2line
	@touch $@

clean: ## Remove what was built
	rm -rf $(BUILD)

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z][a-z0-9-]*:.*## / { if (FILENAME != file) print (file ? "\n" : "") (file = FILENAME); \
		printf "  %-22s %s\n", $$1, $$2 }' Makefile mk/suites.mk $(SUBJECTS)

# The subjects use the first file's rules, and fill the lists that the last one reads.
SUBJECTS := $(filter-out mk/ctests.mk mk/suites.mk,$(sort $(wildcard mk/*.mk)))
include mk/ctests.mk $(SUBJECTS) mk/suites.mk
