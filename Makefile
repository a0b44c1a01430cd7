# Builds the library and the command. The other targets are in mk/, one file per subject.

VERSION := 0.1.0
GO      ?= go
BUILD   ?= build
CFLAGS  ?= -O2 -g

SONAME   := libstuwx.so.1
SHARED   := $(BUILD)/lib/$(SONAME)
LIBS     := $(SHARED) $(BUILD)/lib/libst.so $(BUILD)/lib/libuwx.so
COMMAND  := $(BUILD)/bin/st-addr2line
WARNINGS := -Wall -Wextra -Werror
HEADERS  := $(shell find include -name '*.h')
SOURCES  := go.mod $(HEADERS) $(shell find . -name testdata -prune -o -name '*_test.go' -o -type f \
	\( -path './capi/*' -o -path './cmd/*' -o -path './core/*' -o -path './ia64/*' -o -path './internal/*' \) -print)

# How a program in this tree is compiled against the built library; add -lst or -luwx.
CLIENT_CFLAGS  = $(CFLAGS) $(WARNINGS) -Iinclude
CLIENT_LDFLAGS = -L$(BUILD)/lib -Wl,-rpath,$(abspath $(BUILD)/lib) -pthread

# Go's preemption signal would land on a host's alternate signal stack while it is in use. Stacks keep
# room for the host's handlers. Following the cgroup's processor limit would hold descriptors open.
LIBRARY_LDFLAGS := -X runtime.godebugDefault=asyncpreemptoff=1,gcshrinkstackoff=1,containermaxprocs=0,updatemaxprocs=0
# Go's build cache does not see headers outside a package, so their checksum goes into the flags.
LIBRARY_BUILD = CGO_ENABLED=1 CC='$(CC)' CGO_CFLAGS='$(CFLAGS) -DHEADERS_SUM=$(firstword $(shell cat $(HEADERS) | cksum))' \
	$(GO) build -trimpath

.DELETE_ON_ERROR:
.PHONY: all clean
all: $(LIBS) $(COMMAND)

$(SHARED): $(SOURCES)
	$(LIBRARY_BUILD) -buildmode=c-shared -o $(BUILD)/obj/$(SONAME) \
		-ldflags='$(LIBRARY_LDFLAGS) -extldflags "-Wl,-soname,$(SONAME),--version-script=$(CURDIR)/capi/exports.map"' ./capi
	install -D $(BUILD)/obj/$(SONAME) $@

$(BUILD)/lib/libst.so $(BUILD)/lib/libuwx.so: | $(SHARED)
	ln -sf $(SONAME) $@

# Without cgo the command is static, and starts in a fraction of the time.
$(COMMAND): $(SOURCES)
	CGO_ENABLED=0 $(GO) build -trimpath -ldflags='-X main.version=$(VERSION)' -o $@ ./cmd/st-addr2line
	@touch $@

clean:
	rm -rf $(BUILD)

include $(sort $(wildcard mk/*.mk))
