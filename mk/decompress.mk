# The decompressors: their fixtures, and their speed beside other libraries'.

BENCHMARKS += bench-decompress
FIXTURES   += fixtures-decompress

debug_file_of = $(1)=$$(PYTHONPATH=tools python3 -B -c 'import inputs; print(inputs.debug_file(inputs.installed("$(1)")))')

.PHONY: bench-decompress fixtures-decompress
bench-decompress: ## Measure inflating beside libdeflate and klauspost/compress, and zstd and xz
	$(GO) run -trimpath -tags libdeflate ./bench/decompress $(call debug_file_of,libc) $(call debug_file_of,libjvm)

fixtures-decompress: ## Remake internal/decompress/testdata
	internal/decompress/testdata/build.sh
