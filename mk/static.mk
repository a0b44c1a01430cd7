# The static library: Go's archive, joined into one object that shows only the public functions.
# It costs a second compilation of capi, so it is not part of `all`.

STATIC      := $(BUILD)/lib/libst.a
STATIC_LIBS := $(STATIC) $(BUILD)/lib/libuwx.a
OBJCOPY     ?= $(shell $(CC) -print-prog-name=objcopy)

# The wrapping is done here, once, so that it never reaches a program's own calls.
WRAP_FLAGS     = $(sort $(shell sed -n '/\#cgo .*LDFLAGS/p' capi/internal/guest/*.go | grep -o -e '--wrap=[A-Za-z0-9_]*'))
PUBLIC_SYMBOLS = $(subst ;, ,$(shell sed -n 's/.*global://p' capi/exports.map))

.PHONY: static
static: $(STATIC_LIBS) ## Build the static library

# Built after the shared library, whose compiled packages it reuses. The constructors get a priority
# so that, as with the shared library, they run before the program's own.
$(STATIC): $(SOURCES) mk/static.mk | $(SHARED)
	$(LIBRARY_BUILD) -buildmode=c-archive -ldflags='$(GUEST_LINK_FLAGS)' -o $(BUILD)/obj/go.a ./capi
	$(CC) -r -nostdlib $(WRAP_FLAGS:%=-Wl,%) -Wl,-d,--force-group-allocation,--whole-archive \
		-o $(BUILD)/obj/libstuwx.o $(BUILD)/obj/go.a
	$(OBJCOPY) --localize-hidden --wildcard $(PUBLIC_SYMBOLS:%=--keep-global-symbol='%') \
		--rename-section .init_array=.init_array.00100 $(BUILD)/obj/libstuwx.o
	rm -f $@
	$(AR) rcsD $@ $(BUILD)/obj/libstuwx.o

$(BUILD)/lib/libuwx.a: | $(STATIC)
	ln -sf libst.a $@
