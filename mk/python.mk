# The Python package's tests and benchmark.

WITH_LIBST = PYTHONPATH=python python3 -B

TESTS      += test-python
BENCHMARKS += bench-python

.PHONY: test-python bench-python
test-python: $(LIBS) ## Test the Python package
	@$(RUN_TESTS) python python/tests

bench-python: $(LIBS) ## Measure a batch from Python beside a pipe through GNU addr2line
	$(WITH_LIBST) bench/python/batch.py /usr/bin/python3.11d
