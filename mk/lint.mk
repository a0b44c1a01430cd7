# Formatting and static checks. .ci/run installs the tools.

GOLANGCI_LINT ?= golangci-lint
PYTHON_FILES   = $(shell git ls-files --cached --others --exclude-standard '*.py')
PYTHON_SOURCE  = $(foreach file,$(PYTHON_FILES),$(if $(findstring /tests/,$(file))$(findstring ctests/install/,$(file))$(filter %_test.py,$(file)),,$(file)))

# The linters follow the absolute paths in cgo's output, which Go's cache would share among checkouts.
IN_THIS_CHECKOUT = CGO_CPPFLAGS='-DCHECKOUT_SUM=$(firstword $(shell pwd -P | cksum))'

.PHONY: lint lint-go lint-golangci lint-python
lint: lint-go lint-python lint-golangci ## Run all the linters

lint-go: ## Run gofmt and go vet, and look for unused functions in cgo files
	@files=$$(gofmt -l .) && test -z "$$files" || { echo "gofmt would change: $$files"; exit 1; }
	$(IN_THIS_CHECKOUT) $(GO) vet -trimpath -tags peers ./...
	$(GO) run -trimpath ./tools/unusedcgo

lint-golangci: ## Run golangci-lint
	$(IN_THIS_CHECKOUT) $(GOLANGCI_LINT) run --build-tags peers

# mypy takes a directory at a time, because scripts in two of them may have the same name.
lint-python: ## Run flake8 and mypy
	flake8 $(PYTHON_FILES)
	$(foreach directory,$(sort $(dir $(PYTHON_SOURCE))),$(call mypy_directory,$(directory)))

define mypy_directory
	MYPYPATH=python:tools mypy --strict --cache-dir=$(BUILD)/mypy $(filter $(wildcard $(1)*.py),$(PYTHON_SOURCE))

endef
