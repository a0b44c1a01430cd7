# The Python package's tests and benchmark.

WITH_LIBST = PYTHONPATH=python python3 -B

.PHONY: test-python bench-python
test: test-python
bench: bench-python

test-python: $(LIBS)
	CC='$(CC)' CXX='$(CXX)' $(WITH_LIBST) -m unittest discover -s python/tests -p '*_test.py'

bench-python: $(LIBS)
	$(WITH_LIBST) bench/python/batch.py /usr/bin/python3.11d
