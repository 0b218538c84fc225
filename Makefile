# Every target installs what it needs into .venv. PYTHON names the interpreter, 3.11 or newer.
PYTHON ?= python3
# Processes that run tests. Each starts an OpenSearch, so one that is given cannot be shared.
WORKERS ?= $(if $(ANYLIPI_TEST_URL),0,2)
BIN := .venv/bin
UV := $(BIN)/uv
# Tests start many commands, and each would compile all that it imports.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test test-quick lint generated model clean

demo: .venv/installed
	@$(BIN)/anylipi index examples/sample.jsonl --index demo --field title --field text
	@for query in lakshmi madurai "mahatma gandhi" school कोलकाता; do \
		echo; echo "$$ anylipi search \"$$query\" --index demo"; \
		$(BIN)/anylipi search "$$query" --index demo --size 3 || exit; \
	done
	@echo; echo "The engine runs until: $(BIN)/anylipi engine stop"
	@echo "To open the search page: $(BIN)/anylipi serve --index demo"

test: .venv/installed-for-tests
	$(BIN)/python -m tests.browser
	$(BIN)/pytest --numprocesses $(WORKERS) $(TESTS)

test-quick: .venv/installed-for-tests
	$(BIN)/pytest --numprocesses auto -m "not server" $(TESTS)

lint: .venv/installed-for-tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

generated: .venv/installed
	$(BIN)/anylipi mappings analysis > analyzer/analysis.json
	$(BIN)/anylipi mappings index-template > mappings/index-template.json
	$(BIN)/anylipi mappings search-template > mappings/search-template.json
	$(BIN)/python -m reference > docs/reference.md

# DATA is a folder of the public lists that docs/models.md names.
model: .venv/installed
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m training $(DATA)

clean:
	rm -rf .venv .mypy_cache .pytest_cache .ruff_cache dist

$(UV):
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check uv

.venv/installed: pyproject.toml | $(UV)
	$(UV) pip install --quiet --compile-bytecode --python .venv --editable .
	@touch $@

.venv/installed-for-tests: pyproject.toml | $(UV)
	$(UV) pip install --quiet --python .venv --group test \
		--editable '.[aws,docker,elasticsearch,parquet,spark]'
	@touch $@ .venv/installed
