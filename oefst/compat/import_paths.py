"""This module keeps earlier releases' import paths working for programs. Our code uses none."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

# Each module that is gone, and those that now hold its names
MODULES = {
    "analyser": "api morphology.analyser",
    "comparison": "compiler.comparison",
    "paradigms": "morphology.paradigms morphology.forms",
    "query": "morphology.queries",
    "readings": "morphology.readings morphology.forms",
    "server": "web.server",
    "shipped": "files.shipped",
    "tagger.cohorts": "text.tagged tagger.candidates",
    "tagger.habits": "tagger.spelling_profile",
    "tagger.lessons": "tagger.adaptation",
    "tagger.network": "tagger.weights",
    "text.corpus": "formats.documents",
    "text.plain": "text.tokeniser formats.plain",
    "tools": "glossary.glossary concordance.attestation concordance.lemma_lists "
    "concordance.patterns normalising.normaliser",
    "tools.attestation": "concordance.attestation",
    "tools.glossary": "glossary.glossary glossary.entries",
    "tools.lemma_lists": "concordance.lemma_lists",
    "tools.normalising": "normalising.normaliser",
    "tools.passages": "corpus.passages",
    "tools.patterns": "concordance.patterns",
}
_RENAMED = {
    "readings": {"Analysis": "Reading"},
    "tagger.cohorts": {"Reading": "Candidate"},
    "tagger.habits": {"Habits": "SpellingProfile", "NO_HABITS": "NO_PROFILE"},
    "tagger.lessons": {"Lessons": "Adaptation"},
    "tagger.network": {"Network": "NeuralNetwork"},
    "text.corpus": {"CorpusReader": "DocumentReader"},
}


class _Importer:
    """This importer builds the former modules. Python asks it last, after looking for a file."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        package, _, old = name.partition(".")
        if package != "oefst" or old not in MODULES:
            return None
        return ModuleSpec(name, self, is_package=old == "tools")  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        old, names = module.__name__.partition(".")[2], vars(module)
        for new in reversed(MODULES[old].split()):
            defined = vars(import_module(f"oefst.{new}"))
            names.update({name: defined[name] for name in defined if not name.startswith("_")})
        names.update({was: names[name] for was, name in _RENAMED.get(old, {}).items()})
        for inner in MODULES:
            if inner.startswith(f"{old}."):
                import_module(f"oefst.{inner}")


def install() -> None:
    sys.meta_path.append(_Importer())
