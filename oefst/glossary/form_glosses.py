"""This module inflects a gloss to suit a form: "is not" for nis, "kings" for cyningas."""

import re

from oefst.lookup.lexemes import Lexeme
from oefst.lookup.tagset import Tagset, tags_in
from oefst.morphology import modern_english as english

# What follows the head of a noun phrase, as in "guardian of heaven"
_AFTER_HEAD = re.compile(r" (?=(?:of|in|for|on|at|with|from|to|by|who|that|which) )")
_AUXILIARIES = ("be", "have")


def _listed_gloss(lexeme: Lexeme, tags: list[str], tagset: Tagset) -> str:
    """Return the first of the lexeme's `[form_glosses]` whose tags the cell has, if any."""
    table = tagset.settings.form_glosses.get(lexeme.name, {})
    return next((gloss for cell, gloss in table.items() if {*tags_in(cell)} <= {*tags}), "")


def _finite(verb: str, feats: dict[str, str]) -> str:
    """Return the finite form of an English verb that suits the features."""
    is_singular = feats.get("Number") == "Sing" and feats.get("Mood") == "Ind"
    person = feats.get("Person") if is_singular else None
    if feats.get("Tense") in ("Past", "Imp"):
        return "were" if verb == "be" and person not in ("1", "3") else english.past_forms(verb)[0]
    if verb == "be" and feats.get("Mood") == "Ind":
        return {"1": "am", "3": "is"}.get(person or "", "are")
    if person == "3":
        return "has" if verb == "have" else english.with_s(verb)
    return verb


def _verb_phrase(verb: str, feats: dict[str, str]) -> str:
    """Return the English words that stand for a verb's cell."""
    participle = english.past_forms(verb)[1]
    negation = " not" if feats.get("Polarity") == "Neg" else ""
    match feats.get("VerbForm"):
        case "Part" if feats.get("Tense") != "Pres":
            return f"{negation} {participle}".lstrip()
        case "Part" | "Vnoun":
            return f"{negation} {english.present_participle(verb)}".lstrip()
        case "Gdv":
            return f"to be {participle}"
        case "Inf" | None:
            return f"{negation} to {verb}".lstrip()
    if feats.get("Voice") == "Pass" and verb != "be":
        return f"{_verb_phrase('be', feats)} {participle}"
    if feats.get("Tense") == "Fut" or feats.get("Mood") == "Cnd":
        return f"{'would' if feats.get('Mood') == 'Cnd' else 'will'}{negation} {verb}"
    if negation and verb not in _AUXILIARIES:
        return f"{_finite('do', feats)} not {verb}"
    return _finite(verb, feats) + negation


def _plural(phrase: str) -> str:
    """Return an English noun phrase with its head in the plural."""
    head, *rest = _AFTER_HEAD.split(phrase, maxsplit=1)
    match = re.fullmatch(r"(.*?)([A-Za-z]+)", head)
    return " ".join([match[1] + english.plural(match[2]), *rest]) if match else phrase


def form_gloss(lexeme: Lexeme, cell: str, tagset: Tagset, is_teachers_gloss: bool = False) -> str:
    """Return the first equivalent in a lexeme's gloss, inflected to suit one of its cells.

    The grammar's table of form glosses decides, unless the gloss is the teacher's own.
    """
    tags, gloss = tags_in(cell), lexeme.short_gloss.strip()
    if not is_teachers_gloss and (listed := _listed_gloss(lexeme, tags, tagset)):
        return listed
    feats, word_class = tagset.feats(tags), tagset.upos(tags_in(lexeme.tags))
    if word_class == "VERB" and (infinitive := re.fullmatch(r"to ([a-z-]+)(.*)", gloss)):
        return _verb_phrase(infinitive[1], feats) + infinitive[2]
    if feats.get("Polarity") == "Neg" and word_class == "VERB" and gloss:
        return f"{gloss} not"
    if word_class == "NOUN" and feats.get("Number") in ("Plur", "Dual"):
        return _plural(gloss)
    if feats.get("Degree") in ("Cmp", "Sup") and gloss:
        return english.compared(gloss)[feats["Degree"] == "Sup"]
    return gloss
