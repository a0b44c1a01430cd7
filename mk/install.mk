# Installing, and the packages that `make dist` leaves in dist/.

PREFIX     ?= /usr/local
BINDIR     ?= $(PREFIX)/bin
LIBDIR     ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
MANDIR     ?= $(PREFIX)/share/man
DOCDIR     ?= $(PREFIX)/share/doc/libstuwx
DIST       ?= dist

# What the shared library is linked with, and so whatever holds the static one must be: no lazy
# binding on small signal stacks, no unloading of the Go runtime, and an index of the unwind tables.
STATIC_FLAGS := -pthread -Wl,-z,now -Wl,-z,nodelete -Wl,--eh-frame-hdr

MANUAL := $(BUILD)/man

# The script takes its settings from the environment, where no quoting can go wrong.
INSTALL_SETTINGS := DESTDIR PREFIX BINDIR LIBDIR INCLUDEDIR MANDIR DOCDIR BUILD SONAME VERSION STATIC_FLAGS
quoted            = '$(subst ','\'',$(1))'
INSTALLER         = $(foreach name,$(INSTALL_SETTINGS),$(name)=$(call quoted,$($(name)))) bash packaging/install.sh

.PHONY: man installable install uninstall dist deb wheel test-install
man: $(MANUAL)/man1/st-addr2line.1
installable: all static man

$(MANUAL)/man1/st-addr2line.1: $(HEADERS) $(COMMAND) tools/manual.py tools/headers.py
	rm -rf $(MANUAL)
	python3 -B tools/manual.py write $(MANUAL) $(COMMAND) $(VERSION)

install: installable
	@$(INSTALLER) install

uninstall:
	@$(INSTALLER) uninstall

dist: deb wheel

deb: installable
	MAKE='$(MAKE)' bash packaging/deb.sh $(VERSION) $(call quoted,$(DIST))

wheel: $(SHARED)
	python3 -B python/build_backend.py $(call quoted,$(DIST))

test-install: installable
	python3 -B -m unittest discover -v -s packaging/tests -p '*_test.py'
