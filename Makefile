PYTHON ?= python3
VENV   ?= .venv
BIN    := $(VENV)/bin
# The folder with score.py, gold/ and corpus/, which are not part of the project
SHARED ?= ../shared
# The folder into which `make data` fetches the open sources, or which has them already
DATA   ?= .cache/data
# The texts that the benchmark reads, and the treebank on which it trains UDPipe
TEXTS  ?= $(DATA)/aelfric.txt $(DATA)/ASPR.xml
GOLD   ?= $(DATA)/oedt.conllu

# An install compiles these, so it is done again when they change.
KERNEL := $(wildcard $(addprefix oefst/lookup/kernel/*.,py pxd c h))

.PHONY: run test npm lint package fst data priors costs irish irish-model corpus model eval learning score bench bench-quick

run: $(VENV)/.base
	$(BIN)/oefst tag --format table examples/caedmon.txt

test: $(VENV)/.dev
	@$(BIN)/python -m compileall -q oefst
	$(BIN)/pytest -q --numprocesses auto --maxprocesses 4 --dist loadfile

# What the tests of the site and of accessibility need. Without these they are skipped.
npm: $(VENV)/.dev
	npm install --silent --no-save --ignore-scripts --prefix .cache/npm axe-core@4.14.1 \
	    pyodide@$$($(BIN)/python -c 'from oefst.web.site import PYODIDE_VERSION; print(PYODIDE_VERSION)')

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

# The sdist and a wheel, checked, in dist/
package: $(VENV)/.package
	PYTHON=$(PYTHON) .ci/package dist

fst: $(VENV)/.pynini
	for language in $(notdir $(wildcard lexc/*)); do $(BIN)/oefst compile --lang $$language || exit; done

data: $(VENV)/.base
	$(BIN)/python -m build.sources.fetching $(DATA)

priors: data
	$(BIN)/python -m build.counting.priors $(DATA)

costs: $(VENV)/.pynini data
	$(BIN)/python -m build.counting.costs $(DATA)

irish: data
	$(BIN)/python -m build.counting.irish $(DATA)

corpus: data
	$(BIN)/python -m build.labelling.corpus $(DATA)

model: $(VENV)/.model data
	$(BIN)/python -m build.training.model $(DATA)

irish-model: $(VENV)/.model data
	$(BIN)/python -m build.training.irish $(DATA)

# On our corpus's test part, the Martyrology 1-48 and Beowulf 1591-2000, from which nothing is learnt
eval: corpus
	$(BIN)/oefst evaluate --exact-lemmas .cache/corpus/test.conllu
	@for lemmas in --exact-lemmas ''; do \
	    echo "The Martyrology $$lemmas"; \
	    $(BIN)/oefst evaluate $$lemmas $(DATA)/oedt.conllu --only 'MART\.0([0-3].|4[0-8])' || exit; \
	    echo "Beowulf $$lemmas"; \
	    $(BIN)/oefst evaluate $$lemmas $(DATA)/brunetti-length.txt --only '(159[1-9]|1[6-9]..|2000)$$' || exit; \
	done

learning: data
	$(BIN)/python -m bench.learning Martyrology=$(DATA)/oedt.conllu:MART \
	    'Beowulf=$(DATA)/brunetti-length.txt:(159[1-9]|1[6-9]..|2000)$$' \
	    Apollonius=$(SHARED)/gold/prose-dev.conllu

score: $(VENV)/.base
	@export PATH="$(abspath $(BIN)):$$PATH"; \
	score() { printf '%-9s%-24s' $$1 $$2; python $(SHARED)/score.py $$1 $(SHARED)/gold/$$2 || exit; }; \
	for task in analyse tag; do for text in sample prose martyrology verse; do \
	    score $$task $$text-dev.conllu; done; done; \
	score analyse class3.conllu; score generate inflection-dev.tsv; \
	score macrons macrons-prose-dev.txt; score macrons macrons-verse-dev.txt; \
	score dots dots-dev.txt; score irish irish-dev.conllu

bench bench-quick: $(VENV)/.bench $(if $(filter $(DATA)/%,$(TEXTS) $(GOLD)),data)
	$(BIN)/python -m bench $(TEXTS) --gold $(GOLD) $(if $(filter bench-quick,$@),--quick)

$(BIN)/python:
	@echo "Making a virtual environment in $(VENV)"
	@$(PYTHON) -m venv $(VENV)

$(VENV)/.base: pyproject.toml $(KERNEL) | $(BIN)/python
	@echo "Installing oefst and compiling its kernel, which takes about half a minute"
	@$(BIN)/python -m pip install --quiet --editable .
	@touch $@

$(VENV)/.dev $(VENV)/.pynini $(VENV)/.bench $(VENV)/.model $(VENV)/.package: $(VENV)/.%: pyproject.toml $(KERNEL) | $(BIN)/python
	@echo "Installing oefst with its $* extra, which may take a few minutes"
	@$(BIN)/python -m pip install --quiet --editable '.[$*]'
	@touch $@
