"""`make irish`: hold the Old Irish grammar to its sources, and estimate its costs and priors.

The forms that are not read under their lemma are printed.

Usage: python -m build.counting.irish FOLDER, which `make data` fills.
"""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from build.command import PROJECT, current_analyser, run_on_folder, say
from build.counting.estimation import estimate, write_costs
from build.sources import wiktionary, wurzburg
from oefst import Analyser, Lexeme, Reading
from oefst.compiler import Sources, find_sources
from oefst.files.writing import write_whole

_LANGUAGE = "sga"
_LATER_PERIOD = "Middle"  # of which the Old Irish forms say nothing
# An entry's line: its flags, its lexeme's name, what stands before its prior, and the prior
_ENTRY = re.compile(r'^((?:@[^@]*@)*)((?:%.|[^:!\s])+)(:.*"[^"]*\bprior: )[\d.]+', re.MULTILINE)
_SAME_CLASS = {"PROPN": "NOUN", "AUX": "VERB", "DET": "PRON", "NUM": "PRON", "SCONJ": "CCONJ"}
_COMMONEST = 350  # the count that has the prior 0, which is the copula's
_UNSEEN = 0.3  # what a word counts that the glosses lack
_PER_FORM = 0.04  # what a verb counts for each form in Wiktionary, which lists the attested ones


def readings_under(analyser: Analyser, headword: str, form: str) -> list[Reading]:
    """Return a form's readings under a headword, which the grammar may spell otherwise."""
    key = analyser.morphology.alphabet.key
    cited = [x for x in analyser.analyse(headword, guess=False) if not x.filters]
    lemmas = {key(headword), *(key(x.lemma) for x in cited if x.tags.endswith("+Sg+Nom"))}
    return [
        reading
        for reading in analyser.analyse(form, guess=False)
        if lemmas & {key(x.partition("+")[0]) for x in (reading.lemma, *reading.lexeme.former)}
    ]


def _check(
    analyser: Analyser, title: str, words: Sequence[tuple[str, Iterable[str]]]
) -> list[list[Reading]]:
    """Print the forms that are not read under their headword, and return each form's readings."""
    readings: list[list[Reading]] = []
    for headword, forms in words:
        found = {form: readings_under(analyser, headword, form) for form in forms}
        if misses := [form for form in found if not found[form]]:
            print(f"{headword}: {' '.join(misses)}")
        readings += found.values()
    standard = sum(any(x.source == "lexicon" for x in found) for found in readings)
    say(
        f"{title}: of {len(readings):,} forms of {len(words):,} words, "
        f"{sum(map(bool, readings)) / len(readings):.1%} are read under their lemma, "
        f"and {standard / len(readings):.1%} are standard"
    )
    return readings


def _lexemes_of(analyser: Analyser, lemma: wurzburg.Lemma) -> set[Lexeme]:
    """Return the grammar's words for one of the glosses: those so named, or else the best fit."""
    key, wanted = analyser.morphology.alphabet.key, _SAME_CLASS.get(lemma.upos, lemma.upos)
    forms = lemma.headword, lemma.forms.most_common(1)[0][0]
    found = [
        x for form in forms for x in analyser.analyse(form, guess=False) if "+VN" not in x.tags
    ]
    found.sort(key=lambda x: (round(x.weight - x.lexeme.prior, 2), str(x)))
    readings = [x for x in found if _SAME_CLASS.get(x.upos, x.upos) == wanted]
    choices = (
        [x for x in readings if x.lemma == lemma.headword],
        [x for x in readings if key(x.lemma) == key(lemma.headword)],
        # The glosses' lexicon takes the demonstratives for particles.
        [x for x in found if x.lemma == lemma.headword and (lemma.upos, x.upos) == ("PART", "DET")],
        readings[:1],
    )
    return {reading.lexeme for reading in next(filter(None, choices), [])}


def estimate_priors(
    analyser: Analyser,
    lemmas: Iterable[wurzburg.Lemma],
    verbs: Iterable[wiktionary.WiktionaryEntry],
) -> dict[str, float]:
    """Return each lexeme's prior by its name. Homographs share a count."""
    counts, key = defaultdict[Lexeme, float](float), analyser.morphology.alphabet.key
    for lemma in lemmas:
        for lexeme in (lexemes := _lexemes_of(analyser, lemma)):
            counts[lexeme] += lemma.forms.total() / len(lexemes)
    attested = {key(verb.headword): len(verb.forms) for verb in verbs}
    priors = {}
    for lexeme in analyser.morphology.lexemes:
        forms = attested.get(key(lexeme.lemma), 0) * (lexeme.tags == "+V")
        count = counts[lexeme] + _UNSEEN + _PER_FORM * forms
        priors[lexeme.name] = max(0.0, math.log(_COMMONEST / count))
    return priors


def write_priors(sources: Sources, priors: Mapping[str, float]) -> None:
    def rewritten(line: re.Match[str]) -> str:
        prior = priors.get(line[2].replace("%", ""))
        return line[0] if prior is None else f"{line[1]}{line[2]}{line[3]}{prior:.1f}"

    for source in sources.lexc:
        if (text := _ENTRY.sub(rewritten, source.text)) != source.text:
            write_whole(Path(source.name), text.encode())


def main(folder: Path) -> None:
    analyser, sources = current_analyser(_LANGUAGE), find_sources(PROJECT, _LANGUAGE)
    articles, lemmas = list(wiktionary.read_articles(folder)), list(wurzburg.read_lemmas(folder))
    verbs, nominals = ([x for x in articles if x.is_verb == kind] for kind in (True, False))
    glossed = [(x.headword, x.forms) for x in lemmas if x.upos in ("NOUN", "ADJ")]
    # Wiktionary's declensions are filled in by rule, so they say nothing of how scribes spelt.
    _check(analyser, "Wiktionary's nouns and adjectives", [(x.headword, x.forms) for x in nominals])
    attested = _check(analyser, "Wiktionary's verbs", [(x.headword, x.forms) for x in verbs])
    attested += _check(analyser, "the Würzburg nouns and adjectives", glossed)
    later = {x.name for x in analyser.morphology.filters if _LATER_PERIOD in x.dialects}
    estimated = estimate(sources, ((found, 1.0) for found in attested))
    write_costs(sources, costs := {name: estimated[name] for name in estimated.keys() - later})
    write_priors(sources, priors := estimate_priors(analyser, lemmas, verbs))
    say(f"estimated {len(costs)} costs and {len(priors):,} priors; now run `make fst`")


if __name__ == "__main__":
    run_on_folder(main, __doc__)
