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
_MAX_COUNT = 350  # the count that has the prior 0, which is the copula's
_UNSEEN_COUNT = 0.3  # what a word counts that the glosses lack
_FORM_COUNT = 0.04  # what a verb counts for each form in Wiktionary, which lists attested ones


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


def _coverage(
    analyser: Analyser, title: str, words: Sequence[tuple[str, Iterable[str]]]
) -> list[list[Reading]]:
    """Print the forms that are not read under their headword, and return each form's readings."""
    cohorts: list[list[Reading]] = []
    for headword, forms in words:
        by_form = {form: readings_under(analyser, headword, form) for form in forms}
        if misses := [form for form in by_form if not by_form[form]]:
            print(f"{headword}: {' '.join(misses)}")
        cohorts += by_form.values()
    standard = sum(any(x.source == "lexicon" for x in cohort) for cohort in cohorts)
    say(
        f"{title}: of {len(cohorts):,} forms of {len(words):,} words, "
        f"{sum(map(bool, cohorts)) / len(cohorts):.1%} are read under their lemma, "
        f"and {standard / len(cohorts):.1%} are standard"
    )
    return cohorts


def _lexemes_of(analyser: Analyser, lemma: wurzburg.Lemma) -> set[Lexeme]:
    """Return the lexemes spelt like a lemma of the glosses, or else the one that fits best."""
    key, upos = analyser.morphology.alphabet.key, _SAME_CLASS.get(lemma.upos, lemma.upos)
    forms = lemma.headword, lemma.forms.most_common(1)[0][0]
    analysed = (reading for form in forms for reading in analyser.analyse(form, guess=False))
    readings = [reading for reading in analysed if "+VN" not in reading.tags]
    readings.sort(key=lambda x: (round(x.weight - x.lexeme.prior, 2), str(x)))
    in_class = [x for x in readings if _SAME_CLASS.get(x.upos, x.upos) == upos]
    is_particle = lemma.upos == "PART"
    choices = (
        [x for x in in_class if x.lemma == lemma.headword],
        [x for x in in_class if key(x.lemma) == key(lemma.headword)],
        # The glosses' lexicon takes the demonstratives for particles.
        [x for x in readings if x.lemma == lemma.headword and is_particle and x.upos == "DET"],
        in_class[:1],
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
        lexemes = _lexemes_of(analyser, lemma)
        for lexeme in lexemes:
            counts[lexeme] += lemma.forms.total() / len(lexemes)
    attested = {key(verb.headword): len(verb.forms) for verb in verbs}
    priors = {}
    for lexeme in analyser.morphology.lexemes:
        forms = attested.get(key(lexeme.lemma), 0) if lexeme.tags == "+V" else 0
        count = counts[lexeme] + _UNSEEN_COUNT + _FORM_COUNT * forms
        priors[lexeme.name] = max(0.0, math.log(_MAX_COUNT / count))
    return priors


def write_priors(sources: Sources, priors: Mapping[str, float]) -> None:
    """Write the priors, which are keyed by lexeme name, into the lexc files."""

    def rewritten(line: re.Match[str]) -> str:
        prior = priors.get(line[2].replace("%", ""))
        return line[0] if prior is None else f"{line[1]}{line[2]}{line[3]}{prior:.1f}"

    for source in sources.lexc:
        if (text := _ENTRY.sub(rewritten, source.text)) != source.text:
            write_whole(Path(source.name), text.encode())


def main(folder: Path) -> None:
    analyser, sources = current_analyser(_LANGUAGE), find_sources(PROJECT, _LANGUAGE)
    articles, lemmas = list(wiktionary.read_entries(folder)), list(wurzburg.read_lemmas(folder))
    verbs = [article for article in articles if article.is_verb]
    nominals = [(x.headword, x.forms) for x in articles if not x.is_verb]
    glossed = [(x.headword, x.forms) for x in lemmas if x.upos in ("NOUN", "ADJ")]
    # Wiktionary's declensions are filled in by rule, so they say nothing of how scribes spelt.
    _coverage(analyser, "Wiktionary's nouns and adjectives", nominals)
    attested = _coverage(analyser, "Wiktionary's verbs", [(x.headword, x.forms) for x in verbs])
    attested += _coverage(analyser, "the Würzburg nouns and adjectives", glossed)
    later = {x.name for x in analyser.morphology.filters if _LATER_PERIOD in x.dialects}
    estimated = estimate(sources, ((cohort, 1.0) for cohort in attested))
    costs = {name: estimated[name] for name in estimated.keys() - later}
    write_costs(sources, costs)
    priors = estimate_priors(analyser, lemmas, verbs)
    write_priors(sources, priors)
    say(f"estimated {len(costs)} costs and {len(priors):,} priors; now run `make fst`")


if __name__ == "__main__":
    run_on_folder(main, __doc__)
