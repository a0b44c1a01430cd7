# The tests of libst's C interface, and the ELF files that they read.

ST_SOURCES := ctests/support/testdata/st
ST_TESTS   := $(call ctests_in,libst)
ST_BUILT   := $(addprefix $(ST_FIXTURES)/,sample.o other.o shapes.o libsample.so program stripped mixed.a)
ST_OBJECTS := $(ST_FIXTURES)/sample.o $(ST_FIXTURES)/other.o

# The tests expect gcc's lines, which Clang's are not.
FIXTURE_CC = $(if $(findstring clang,$(CC)),gcc,$(CC))

C_TESTS += $(ST_TESTS)
TESTS   += test-libst

$(ST_TESTS): | $(ST_BUILT)

$(ST_FIXTURES)/%.o: $(ST_SOURCES)/%.c $(ST_SOURCES)/sample.h
	@mkdir -p $(@D)
	$(FIXTURE_CC) -O0 -g -fPIC -c -o $@ $<

$(ST_FIXTURES)/%.o: $(ST_SOURCES)/%.cc
	@mkdir -p $(@D)
	$(CXX) -O0 -g -c -o $@ $<

$(ST_FIXTURES)/libsample.so: $(ST_OBJECTS)
	$(CC) -shared -Wl,-soname,libsample.so.3,-rpath,/opt/one:/opt/two,--no-as-needed -o $@ $^ -lm

$(ST_FIXTURES)/program: $(ST_OBJECTS)
	$(CC) -pie -o $@ $^

# With no dynamic section, no symbol at all is left.
$(ST_FIXTURES)/stripped: $(ST_OBJECTS)
	$(CC) -static -nostdlib -s -Wl,-e,main -o $@ $^

$(ST_FIXTURES)/mixed.a: $(ST_FIXTURES)/sample.o $(ST_SOURCES)/sample.h $(ST_FIXTURES)/other.o
	rm -f $@
	$(AR) rc $@ $^

.PHONY: test-libst
test-libst: examples $(ST_BUILT) $(LIBS) ## Test libst's headers, exports and examples
	@$(RUN_TESTS) python ctests/libst
