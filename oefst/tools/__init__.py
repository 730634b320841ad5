"""Jobs on whole texts, each a thin layer on the analyser and the tagger."""

from oefst.tools.attestation import Attestation, attest
from oefst.tools.glossary import Glossary, gloss
from oefst.tools.lemma_lists import LemmaList, lemmas
from oefst.tools.normalising import normalise
from oefst.tools.patterns import pattern

__all__ = [
    "Attestation",
    "Glossary",
    "LemmaList",
    "attest",
    "gloss",
    "lemmas",
    "normalise",
    "pattern",
]
