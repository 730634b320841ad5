PYTHON ?= python3
VENV   ?= .venv
BIN    := $(VENV)/bin
# The folder with score.py, gold/ and corpus/, which are not part of the project
SHARED ?= ../shared

# An install compiles these, so it is done again when they change.
KERNEL := $(wildcard oefst/lookup/kernel/*.py oefst/lookup/kernel/*.pxd)

.PHONY: run test lint fst lexicon costs model eval bench bench-quick

run: $(VENV)/.base
	$(BIN)/oefst tag --format table examples/caedmon.txt

test: $(VENV)/.dev
	$(BIN)/pytest -q --numprocesses auto --maxprocesses 4 --dist loadfile

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

fst: $(VENV)/.pynini
	for language in $(notdir $(wildcard lexc/*)); do $(BIN)/oefst compile --lang $$language || exit; done

lexicon: $(VENV)/.pynini
	$(BIN)/python -m build.lexicon

costs: $(VENV)/.pynini
	$(BIN)/python -m build.costs $(SHARED)/gold/prose-train.conllu

model: $(VENV)/.base
	$(BIN)/oefst train $(SHARED)/gold/prose-train.conllu --output fst/ang.model \
	    --note "Trained on the ISWOC treebank (Bech and Eide 2014). CC BY-NC-SA 4.0."

eval: $(VENV)/.base
	@export PATH="$(abspath $(BIN)):$$PATH"; \
	score() { printf '%-9s%-22s' $$1 $$2; python $(SHARED)/score.py $$1 $(SHARED)/gold/$$2; }; \
	score analyse prose-dev.conllu && score analyse verse-dev.conllu && score analyse class3.conllu && \
	score generate inflection-dev.tsv && score tag prose-dev.conllu && score tag verse-dev.conllu

bench: $(VENV)/.bench
	$(BIN)/python -m bench $(SHARED)/corpus/plain --gold $(SHARED)/gold/prose-train.conllu

bench-quick: $(VENV)/.base
	$(BIN)/python -m bench $(SHARED)/corpus/plain --quick

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.base: pyproject.toml $(KERNEL) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.dev $(VENV)/.pynini $(VENV)/.bench: $(VENV)/.%: pyproject.toml $(KERNEL) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	touch $@
