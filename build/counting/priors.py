"""`make priors`: count how rare each lemma is, and write that into its line in `lexc/ang/stems/`.

A form that several lemmas have is shared among them by expectation-maximisation, starting from
the number of citations in the dictionary. A form that our own corpus labels is shared as it is
there. Where a treebank gives a word's lemma, that settles it.

The count does not depend on the priors that it replaces, and nothing else in a file changes.

Usage: python -m build.counting.priors FOLDER, which `make data` fills.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from pathlib import Path

from build.command import PROJECT, current_analyser, run_on_folder, say
from build.counting.citations import citations_of
from build.labelling.labels import corpus_files, named_readings, read_labels
from build.labelling.texts import read_sentences
from build.sources import bosworth_toller, corpora
from build.sources.bosworth_toller import Article
from build.sources.corpora import LemmatisedWord
from oefst import Analyser, Lexeme
from oefst.files.decoding import read_source
from oefst.files.writing import write_whole
from oefst.garbage import without_collection
from oefst.lookup.lexemes import LexemeTable
from oefst.lookup.tagset import tags_in
from oefst.tagger.tagger import Tagger

_STEMS = PROJECT / "lexc/ang/stems"
# A stem's line: its name, what stands before its prior, the prior, and the rest
_LINE = re.compile(r'^([^:!\s]+)(:.*"[^"]*\bprior: )([\d.]+)([^"]*".*)$', re.MULTILINE)
_FIXED = "! fixed"  # the comment that keeps a line's prior as it is

# What a word of running text counts, where a quoted one, picked for its rarity, counts 1
_RUNNING_WEIGHT = 2
_LABELLED_WEIGHT = 4
_WORD_LENGTH_LIMIT = 40
_MIN_PHRASE_WORDS = 3  # many shorter phrases are the editors' English or Latin
_EM_ITERATIONS = 8
_UNSEEN_COUNT = 0.3  # the labels that a form is taken to have beyond those of our corpus
# A lemma may claim this many words for each citation, and no more. Without a limit, a rare word
# would claim a common one's unlisted spellings, and the Latin that is not in italics.
_WORDS_PER_CITATION = 60
_CITATION_WEIGHT = 1.5  # what a citation adds to a lemma's count, however few words it claims
_WORDS_PER_LABEL = 40  # how many more words a lemma may claim for each label in our corpus
_USUAL_WORDS_PER_CITATION = 10
# A prior starts at the maximum, less the slope times the logarithm of the citations.
_MAX_INITIAL_PRIOR, _INITIAL_SLOPE = 11.5, 1.5
_LATER_GENDER_COST = 1.0  # how much rarer a noun is taken to be in each gender after its first
_COMMONEST_WORD = ("and", "ond")

# A noun that has several genders is one word, and its lexemes share these facts.
WordId = tuple[str, str, int, str]
_Shares = list[tuple[float, dict[WordId, float]]]
Uses = Mapping[str, Counter[WordId]]
"""How often our corpus labels a form with each word, by the form's key."""


def word_of(lexeme: Lexeme) -> WordId:
    """Return the id that a lexeme shares with the same word's other genders."""
    return lexeme.lemma, "".join(tags_in(lexeme.tags)[:1]), lexeme.homograph, lexeme.gloss


def counted_words(articles: Iterable[Article], folder: Path) -> Counter[LemmatisedWord]:
    """Count the words of the quotations and the open texts, with any lemma that is given."""
    phrases = (re.findall(r"[^\s,;]+", x) for article in articles for x in article.phrases())
    quoted = (form for forms in phrases if len(forms) >= _MIN_PHRASE_WORDS for form in forms)
    words = Counter(LemmatisedWord(form, "") for form in quoted)
    for word in corpora.running_words(folder):
        words[LemmatisedWord(word, "")] += _RUNNING_WEIGHT
    for labelled in corpora.labelled_words(folder):
        words[labelled] += _LABELLED_WEIGHT
    return Counter({word: n for word, n in words.items() if len(word.form) < _WORD_LENGTH_LIMIT})


def labelled_uses(folder: Path, tagger: Tagger) -> Uses:
    """Count the labels of our corpus's training part."""
    pairs = Counter[tuple[str, str]]()
    for labelled in read_labels(read_sentences(folder), corpus_files()):
        if labelled.split == "train":
            pairs.update(zip(labelled.sentence.words, labelled.labels, strict=True))
    alphabet, uses = tagger.analyser.morphology.alphabet, defaultdict[str, Counter[WordId]](Counter)
    for (form, label), count in pairs.items():
        readings = tagger.look_up(form).readings
        is_named = named_readings(label, readings, alphabet)
        if any(is_named):
            uses[alphabet.key(form)][word_of(readings[is_named.index(True)].lexeme)] += count
    return uses


def _analyser_with_priors(analyser: Analyser, prior: Callable[[Lexeme], float]) -> Analyser:
    """Return an analyser like the one given, but with other priors."""
    lexemes = (replace(lexeme, prior=prior(lexeme)) for lexeme in analyser.morphology.lexemes)
    return Analyser(replace(analyser.morphology, lexemes=LexemeTable.of(lexemes)))


def _shares(analyser: Analyser, words: Mapping[LemmatisedWord, int], uses: Uses) -> _Shares:
    """Return each word's count, and how well the paradigm of each lemma fits it."""
    key, shares = analyser.morphology.alphabet.key, _Shares()
    for (form, lemma), count in words.items():
        readings, wanted = analyser.analyse(form, guess=False), key(lemma).removeprefix("ge")
        labelled = [x for x in readings if lemma and key(x.lemma).removeprefix("ge") == wanted]
        lexeme_fits: dict[Lexeme, float] = defaultdict(float)
        for reading in labelled or readings:
            lexeme_fits[reading.lexeme] += math.exp(reading.lexeme.prior - reading.weight)
        fits: dict[WordId, float] = defaultdict(float)
        for lexeme, fit in lexeme_fits.items():
            fits[word_of(lexeme)] = max(fits[word_of(lexeme)], fit)
        seen = {x: n for x, n in uses.get(key(form), {}).items() if not lemma or x in fits}
        per_use = count / (sum(seen.values()) + _UNSEEN_COUNT)
        shares += [(per_use * n, {word: 1.0}) for word, n in seen.items()]
        if fits:
            shares.append((per_use * _UNSEEN_COUNT, fits))
    return shares


def estimate_priors(
    analyser: Analyser,
    citations: Mapping[WordId, float],
    words: Counter[LemmatisedWord],
    uses: Uses,
) -> dict[WordId, float]:
    """Estimate the prior of each word that has `citations`. The others keep the analyser's."""
    initial = {x: _MAX_INITIAL_PRIOR - _INITIAL_SLOPE * math.log1p(n) for x, n in citations.items()}
    analyser = _analyser_with_priors(analyser, lambda x: max(initial.get(word_of(x), x.prior), 0.0))
    max_count = sum(n for (form, _), n in words.items() if form.lower() in _COMMONEST_WORD)
    shares = _shares(analyser, words, uses)
    certain = Counter[WordId]()
    for form_uses in uses.values():
        certain.update(form_uses)
    counts = defaultdict[WordId, float](lambda: 1.0)
    counts |= {word_of(x): max_count * math.exp(-x.prior) for x in analyser.morphology.lexemes}
    cited = {word: max(n / _USUAL_WORDS_PER_CITATION, 1) for word, n in counts.items()}
    cited |= {word: n + 1 for word, n in citations.items()}
    counts |= {word: cited[word] for word in citations}
    # The lemma that each word most likely belongs to, before any has been counted
    favourites = [max(fits, key=lambda x: fits[x] * cited.get(x, 1)) for _, fits in shares]
    for _ in range(_EM_ITERATIONS):
        clear, contested = defaultdict[WordId, float](float), defaultdict[WordId, float](float)
        for (count, fits), favourite in zip(shares, favourites, strict=True):
            total = sum(counts[word] * fit for word, fit in fits.items())
            for word, fit in fits.items():
                claims = clear if word == favourite else contested
                claims[word] += count * counts[word] * fit / total
        for word in citations:
            # Or gōian, which has hardly a form of its own, would grow common on gode.
            claim = clear[word] + min(contested[word], clear[word] + cited[word])
            max_claim = _WORDS_PER_CITATION * cited[word] + certain[word] * _WORDS_PER_LABEL
            granted = max(min(claim, max_claim), certain[word])
            counts[word] = granted + _CITATION_WEIGHT * cited[word]
    return {word: max(0.0, math.log(max_count / counts[word])) for word in citations}


def counted_names(text: str) -> list[str]:
    """Return the names of the entries of a stem file whose priors are not fixed."""
    return [line[1] for line in _LINE.finditer(text) if _FIXED not in line[4]]


def with_priors(text: str, words: Mapping[str, WordId], priors: Mapping[WordId, float]) -> str:
    """Return a stem file's text with new priors. `words` has the word of each entry's name."""
    genders: Counter[WordId] = Counter()

    def rewritten(line: re.Match[str]) -> str:
        word = words.get(line[1])
        if _FIXED in line[4] or word is None or word not in priors:
            return line[0]
        genders[word] += 1
        prior = priors[word] + (_LATER_GENDER_COST if genders[word] > 1 else 0)
        return f"{line[1]}{line[2]}{prior:.1f}{line[4]}"

    return _LINE.sub(rewritten, text)


@without_collection()
def main(folder: Path) -> None:
    analyser = current_analyser()
    texts = {path: read_source(path) for path in sorted(_STEMS.glob("*.lexc"))}
    words = {lexeme.name: word_of(lexeme) for lexeme in analyser.morphology.lexemes}
    say("reading the dictionary and the texts")
    articles = list(bosworth_toller.read_articles(bosworth_toller.read_lines()))
    counted = [words[x] for text in texts.values() for x in counted_names(text) if x in words]
    cited = citations_of(articles, _analyser_with_priors(analyser, lambda _: 0.0), word_of)
    citations = {word: cited.get(word, 0.0) for word in counted}
    say(f"counting the forms of {len(citations):,} lemmas")
    uses = labelled_uses(folder, Tagger(analyser))
    priors = estimate_priors(analyser, citations, counted_words(articles, folder), uses)
    for path, text in texts.items():
        write_whole(path, with_priors(text, words, priors).encode())
    say("now run `make fst`")


if __name__ == "__main__":
    run_on_folder(main, __doc__)
