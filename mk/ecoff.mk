# Tru64 objects, archives and names.

ALPHA    := alpha-linux-gnu-
ALPHA_LD := $(ALPHA)ld -n -Ttext=0x120001000 -Tdata=0x140000000 -e first
LLVM_AR  ?= llvm-ar-22
AR_FILES := one.o notes.txt fifteen_letters a_member_with_a_long_name.o

PEER_TESTS += test-peers-ecoff
BENCHMARKS += bench-ecoff
FIXTURES   += fixtures-ecoff

.PHONY: test-peers-ecoff bench-ecoff fixtures-ecoff
test-peers-ecoff: ## Compare a Tru64 program's answers with GNU's
	@$(RUN_TESTS) go -tags peers -count=1 -run Tru64Sample ./core

bench-ecoff: $(COMMAND) ## Measure lookups in a Tru64 program
	python3 bench/ecoff/lookups.py $(COMMAND) ../shared/samples/tru64/gettext

fixtures-ecoff: ## Remake testdata/ecoff and testdata/archive
	rm -f testdata/archive/*.a
	python3 -B testdata/ecoff/generate.py
	cd testdata/ecoff && $(ALPHA)as -mdebug -o mdebug.o first.s && \
	$(ALPHA)as -mdebug -o stabs.o stabs.s && mips-linux-gnu-as -mdebug -o mips.o mips.s && \
	$(ALPHA)as -mdebug -o second.o second.s && $(ALPHA)as -o foreign.o foreign.s && \
	$(ALPHA_LD) -o mdebug mdebug.o second.o foreign.o && \
	$(ALPHA_LD) -x --oformat ecoff-littlealpha -o gnu-ld mdebug.o second.o && \
	chmod -x mdebug gnu-ld && rm second.o foreign.o
	cd testdata/archive && for member in $(filter-out notes.txt,$(AR_FILES)); do cp ../ecoff/mdebug.o $$member; done && \
	$(ALPHA)ar rcD gnu.a $(AR_FILES) && $(ALPHA)ar rcDT thin.a $(AR_FILES) && $(ALPHA)ar rcDT nested.a gnu.a && \
	$(ALPHA)ar rcD empty.a && $(ALPHA)ar rcD --target=ecoff-littlealpha gnu-ecoff.a ../ecoff/program.o && \
	SYM64_THRESHOLD=0 $(LLVM_AR) rcD --format=gnu gnu64.a $(AR_FILES) && $(LLVM_AR) rcD --format=bsd bsd.a $(AR_FILES)
