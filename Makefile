# Every target installs what it needs into .venv. PYTHON names the interpreter, 3.11 or newer.
PYTHON ?= python3
# Processes that run tests. Each starts an OpenSearch, so one that is given cannot be shared.
WORKERS ?= $(if $(ANYLIPI_TEST_URL),0,2)
BIN := .venv/bin
UV := $(BIN)/uv
# Tests that between them use every dependency. Two are left out: the Compose checker needs a newer
# click, and an older pydantic leaves some docstrings out of the API's description.
LOWEST_TESTS := -k "not (2.19 or elasticsearch-9 or compose or field_is_described)" \
	$(addprefix tests/,analyzer cli files names linkage test_async_index.py) \
	$(addprefix tests/cluster/test_,adapter.py connection.py faults.py) \
	$(addprefix tests/engine/test_,archives.py container.py java.py) \
	$(addprefix tests/web/test_,api.py api_docs.py serve.py writes.py) \
	tests/similarity/test_lexicon.py tests/transliteration/test_model.py
# Tests start many commands, and each would compile all that it imports.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test test-quick test-lowest lint relevance relevance-quick generated model clean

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

# The oldest version that pyproject.toml allows of each dependency, but for Spark's 300 MB.
test-lowest: .venv/lowest/installed
	.venv/lowest/bin/pytest --numprocesses $(WORKERS) $(LOWEST_TESTS)

# DATA is the folder that benchmarks/README.md describes. ARGS=--store accepts the results.
relevance: .venv/installed-for-benchmarks
	$(if $(DATA),,$(error name the data folder: make $(MAKECMDGOALS) DATA=FOLDER))
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m benchmarks.relevance "$(DATA)" $(QUICK) $(ARGS)

relevance-quick: QUICK = --quick
relevance-quick: relevance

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
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m training $(DATA) $(ARGS)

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
		--editable '.[aws,docker,documents,elasticsearch,engine,parquet,spark]'
	@touch $@ .venv/installed

.venv/installed-for-benchmarks: .venv/installed
	$(UV) pip install --quiet --python .venv --group benchmark
	@touch $@

# Only our own dependencies are held back. The test tools are the newest that suit them.
.venv/lowest/installed: pyproject.toml | $(UV)
	$(UV) venv --quiet --clear --python $(BIN)/python .venv/lowest
	$(UV) pip compile --quiet --python .venv/lowest --resolution lowest-direct pyproject.toml \
		$(addprefix --extra ,aws docker documents elasticsearch engine parquet) \
		--output-file .venv/lowest/versions.txt > /dev/null
	$(UV) pip install --quiet --python .venv/lowest --group test --editable . \
		--requirements .venv/lowest/versions.txt
	@touch $@
