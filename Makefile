PYTHON ?= python3
BIN := .venv/bin
FOLDERS := $(filter-out pumpsel,$(patsubst %/__init__.py,%,$(wildcard */__init__.py)))
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
LOWEST := build/lowest
PYTEST := pytest --numprocesses auto --dist worksteal
COMPILE := $(BIN)/python -m compileall -q -j 0 pumpsel $(FOLDERS)

.PHONY: demo test pytest test-lowest bench docs lint tree

demo: .venv/.product
	$(BIN)/pumpsel select examples/acid-water.toml

test: lint pytest

pytest: .venv/.tools
	$(BIN)/$(PYTEST)

# The product's libraries are held at their lower bounds, and the test tools are the newest that go with them.
test-lowest: $(LOWEST)/.installed
	$(LOWEST)/bin/$(PYTEST) $(ARGS)

bench: .venv/.tools
	$(COMPILE)
	$(BIN)/python benchmarks/speed.py
	$(BIN)/python benchmarks/documents.py
	$(BIN)/python benchmarks/logger.py

docs: .venv/.tools
	$(BIN)/python -m mkdocs build --strict

lint: .venv/.tools tree
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	MYPYPATH=build/tree $(BIN)/mypy --strict --package pumpsel
	cd build/tree && ../../$(BIN)/lint-imports --no-cache ../../pyproject.toml

# mypy and import-linter need the folders in the shape in which they are installed.
tree:
	mkdir -p build/tree/pumpsel
	for name in pumpsel/*.py pumpsel/py.typed $(FOLDERS); do \
	  ln -sfn ../../../$$name build/tree/pumpsel/$${name#pumpsel/}; done

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.product: pyproject.toml | $(BIN)/python
	$(PIP) --editable .
	$(COMPILE)
	touch $@

.venv/.tools: pyproject.toml | $(BIN)/python
	$(PIP) --editable '.[all,dev]'
	$(COMPILE)
	touch $@ .venv/.product

build/uv/bin/uv:
	$(PYTHON) -m venv build/uv
	build/uv/bin/python -m pip install --quiet --disable-pip-version-check uv

$(LOWEST)/.installed: pyproject.toml | build/uv/bin/uv
	$| venv --quiet --clear --seed --no-python-downloads --python $(PYTHON) $(LOWEST)
	$| pip compile --quiet --python $(LOWEST) --resolution lowest-direct --extra all pyproject.toml -o $(LOWEST)/pins.txt
	$| pip install --quiet --python $(LOWEST) --compile-bytecode --constraints $(LOWEST)/pins.txt --editable '.[all,test]'
	$(LOWEST)/bin/python -m compileall -q -j 0 pumpsel $(FOLDERS)
	touch $@
