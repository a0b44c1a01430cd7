# Installing, and the packages that `make dist` leaves in dist/.

PREFIX     ?= /usr/local
BINDIR     ?= $(PREFIX)/bin
LIBDIR     ?= $(PREFIX)/lib
LIBEXECDIR ?= $(PREFIX)/libexec
INCLUDEDIR ?= $(PREFIX)/include
MANDIR     ?= $(PREFIX)/share/man
DOCDIR     ?= $(PREFIX)/share/doc/libstuwx
DIST       ?= dist

# What the shared library is linked with, and so whatever holds the static one must be: no lazy
# binding on small signal stacks, no unloading of the Go runtime, and an index of the unwind tables.
STATIC_FLAGS := -pthread -Wl,-z,now -Wl,-z,nodelete -Wl,--eh-frame-hdr

MANUAL   := $(BUILD)/man
LICENCES := $(BUILD)/third-party-licences.txt

# The script takes its settings from the environment, where no quoting can go wrong.
INSTALL_SETTINGS := DESTDIR PREFIX BINDIR LIBDIR LIBEXECDIR INCLUDEDIR MANDIR DOCDIR BUILD LICENCES SONAME VERSION STATIC_FLAGS
INSTALLER         = $(foreach name,$(INSTALL_SETTINGS),$(name)=$(call quoted,$($(name)))) bash packaging/install.sh

.PHONY: man installable install uninstall dist deb wheel test-install
man: $(MANUAL)/man1/st-addr2line.1 ## Make the manual pages
installable: all static man $(LICENCES) ## Build all that is installed

$(MANUAL)/man1/st-addr2line.1: $(HEADERS) $(COMPAT_HEADERS) $(wildcard docs/*.md examples/*.c tools/*.py)
	rm -rf $(MANUAL)
	python3 -B tools/manual.py write $(MANUAL) $(VERSION)

$(LICENCES): $(SOURCES) $(COMMAND_SOURCES) tools/licences.py
	@mkdir -p $(@D)
	GO='$(GO)' python3 -B tools/licences.py ./capi ./cmd/... >$@

install: installable ## Install under PREFIX
	@$(INSTALLER) install

uninstall: ## Remove what was installed there
	@$(INSTALLER) uninstall

dist: deb wheel ## Make both packages in DIST

deb: installable ## Make the Debian package
	MAKE='$(MAKE)' bash packaging/deb.sh $(VERSION) $(call quoted,$(DIST))

wheel: all $(LICENCES) ## Make the Python wheel and source archive
	python3 -B python/build_backend.py $(call quoted,$(DIST))

test-install: installable ## Test the installed forms and the manual's samples, outside the checkout
	@$(RUN_TESTS) python ctests/install
	$(SUMMARY)
