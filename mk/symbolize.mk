# The symbolizer beside its peers. BENCH_FLAGS go to compare.py, whose --help lists them.

SYMBOLIZE := $(BUILD)/bench/symbolize
DRIVERS   := $(addprefix $(SYMBOLIZE)/,batch uwx gimli libbacktrace libdw)
CARGO     ?= cargo

BENCHMARKS += bench-symbolize

.PHONY: bench-symbolize
bench-symbolize: $(COMMAND) $(DRIVERS) $(SYMBOLIZE)/measure ## Measure lookups beside gimli, libbacktrace, libdw, LLVM and GNU
	PYTHONPATH=tools python3 -B bench/symbolize/compare.py --build $(BUILD) $(BENCH_FLAGS)

$(SYMBOLIZE)/batch $(SYMBOLIZE)/uwx: private BACKEND_LIBS = $(CLIENT_LDFLAGS) -lst
$(SYMBOLIZE)/libbacktrace: private BACKEND_LIBS = -static -lbacktrace
$(SYMBOLIZE)/libdw: private BACKEND_LIBS = -ldw

$(SYMBOLIZE)/%: bench/symbolize/%.c bench/symbolize/driver.c bench/symbolize/backend.h $(HEADERS) | $(LIBS)
	@mkdir -p $(@D)
	$(CC) $(CLIENT_CFLAGS) -o $@ $(filter %.c,$^) -pthread $(BACKEND_LIBS)

$(SYMBOLIZE)/measure: bench/symbolize/measure.c
	@mkdir -p $(@D)
	$(CC) $(CLIENT_CFLAGS) -o $@ $<

# Built from a copy, so that Cargo's lock file stays out of the tree, and from Debian's crates alone.
$(SYMBOLIZE)/gimli: bench/symbolize/driver.c bench/symbolize/backend.h $(wildcard bench/symbolize/gimli/*)
	mkdir -p $@-crate/.cargo && cp bench/symbolize/gimli/* $@-crate
	printf '[source.crates-io]\nreplace-with = "debian"\n[source.debian]\ndirectory = "/usr/share/cargo/registry"\n' > $@-crate/.cargo/config.toml
	cd $@-crate && $(CARGO) build --quiet --release --offline --target-dir target
	$(CC) $(CLIENT_CFLAGS) -o $@ $< $@-crate/target/release/libgimli_backend.a -Wl,--gc-sections -pthread -ldl
