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
from build.sources.corpora import Labelled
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
_RUNNING_WORTH = 2
_LABELLED_WORTH = 4
_LONGEST_WORD = 40
_SHORTEST_PHRASE = 3  # words; many shorter ones are the editors' English or Latin
_ROUNDS = 8
_UNSEEN = 0.3  # the labels that a form is taken to have beyond those of our corpus
# A lemma may claim this many words for each citation, and no more. Without a limit, a rare word
# would claim a common one's unlisted spellings, and the Latin that is not in italics.
_WORDS_PER_CITATION = 60
_CITATION_WORTH = 1.5  # what a citation adds to a lemma's count, however few words it claims
_CERTAIN_WORTH = 40  # how many more words a lemma may claim for each that our corpus labels with it
_USUAL_WORDS_PER_CITATION = 10
# The first estimate of a prior falls from the rarest by the logarithm of the citations, times this.
_RAREST, _FIRST_SLOPE = 11.5, 1.5
_LATER_GENDER = 1.0  # how much rarer a noun is taken to be in each gender after its first
_COMMONEST_WORD = ("and", "ond")

# A noun that has several genders is one word, and its lexemes share these facts.
WordId = tuple[str, str, int, str]
_Shares = list[tuple[float, dict[WordId, float]]]
Uses = Mapping[str, Counter[WordId]]
"""How often our corpus labels a form with each word, by the form's key."""


def word_of(lexeme: Lexeme) -> WordId:
    return lexeme.lemma, "".join(tags_in(lexeme.tags)[:1]), lexeme.homograph, lexeme.gloss


def counted_words(articles: Iterable[Article], folder: Path) -> Counter[Labelled]:
    """Count the words of the quotations and the open texts, with any lemma that is given."""
    quoted = (re.findall(r"[^\s,;]+", phrase) for own in articles for phrase in own.phrases())
    words = Counter(Labelled(x, "") for own in quoted if len(own) >= _SHORTEST_PHRASE for x in own)
    for word in corpora.running_words(folder):
        words[Labelled(word, "")] += _RUNNING_WORTH
    for labelled in corpora.labelled_words(folder):
        words[labelled] += _LABELLED_WORTH
    return Counter({word: n for word, n in words.items() if len(word.form) < _LONGEST_WORD})


def labelled_uses(folder: Path, tagger: Tagger) -> Uses:
    """Count the labels of our corpus's training part."""
    sentences = read_labels(read_sentences(folder), corpus_files())
    training = (own for own in sentences if own.split == "train")
    pairs = Counter(x for own in training for x in zip(own.sentence.words, own.labels, strict=True))
    alphabet, uses = tagger.analyser.morphology.alphabet, defaultdict[str, Counter[WordId]](Counter)
    for (form, label), count in pairs.items():
        readings = tagger.look_up(form).readings
        if any(is_named := named_readings(label, readings, alphabet)):
            uses[alphabet.key(form)][word_of(readings[is_named.index(True)].lexeme)] += count
    return uses


def _rated(analyser: Analyser, prior: Callable[[Lexeme], float]) -> Analyser:
    """Return an analyser like the one given, but with other priors."""
    lexemes = (replace(lexeme, prior=prior(lexeme)) for lexeme in analyser.morphology.lexemes)
    return Analyser(replace(analyser.morphology, lexemes=LexemeTable.of(lexemes)))


def _shares(analyser: Analyser, words: Mapping[Labelled, int], uses: Uses) -> _Shares:
    """Return each word's count, and how well the paradigm of each lemma fits it."""
    key, shares = analyser.morphology.alphabet.key, _Shares()
    for (form, label), count in words.items():
        readings, wanted = analyser.analyse(form, guess=False), key(label).removeprefix("ge")
        labelled = [x for x in readings if label and key(x.lemma).removeprefix("ge") == wanted]
        cells: dict[Lexeme, float] = defaultdict(float)
        for reading in labelled or readings:
            cells[reading.lexeme] += math.exp(reading.lexeme.prior - reading.weight)
        fits: dict[WordId, float] = defaultdict(float)
        for lexeme, fit in cells.items():
            fits[word_of(lexeme)] = max(fits[word_of(lexeme)], fit)
        seen = {own: n for own, n in uses.get(key(form), {}).items() if not label or own in fits}
        each = count / (sum(seen.values()) + _UNSEEN)
        shares += [(each * n, {own: 1.0}) for own, n in seen.items()]
        shares += [(each * _UNSEEN, fits)] * bool(fits)
    return shares


def estimate_priors(
    analyser: Analyser, citations: Mapping[WordId, float], words: Counter[Labelled], uses: Uses
) -> dict[WordId, float]:
    """Estimate the prior of each word that has `citations`. The others keep the analyser's."""
    first = {own: _RAREST - _FIRST_SLOPE * math.log1p(n) for own, n in citations.items()}
    analyser = _rated(analyser, lambda x: max(first.get(word_of(x), x.prior), 0.0))
    top = sum(count for (form, _), count in words.items() if form.lower() in _COMMONEST_WORD)
    shares = _shares(analyser, words, uses)
    certain = Counter[WordId]()
    for own_uses in uses.values():
        certain.update(own_uses)
    counts = defaultdict[WordId, float](lambda: 1.0)
    counts |= {word_of(x): top * math.exp(-x.prior) for x in analyser.morphology.lexemes}
    cited = {own: max(n / _USUAL_WORDS_PER_CITATION, 1) for own, n in counts.items()}
    cited |= {own: n + 1 for own, n in citations.items()}
    counts |= {own: cited[own] for own in citations}
    # The lemma that each word most likely belongs to, before any has been counted
    favourites = [max(fits, key=lambda x: fits[x] * cited.get(x, 1)) for _, fits in shares]
    for _ in range(_ROUNDS):
        clear, contested = defaultdict[WordId, float](float), defaultdict[WordId, float](float)
        for (count, fits), favourite in zip(shares, favourites, strict=True):
            total = sum(counts[own] * fit for own, fit in fits.items())
            for own, fit in fits.items():
                (clear if own == favourite else contested)[own] += count * counts[own] * fit / total
        for own in citations:
            # Or gōian, which has hardly a form of its own, would grow common on gode.
            claim = clear[own] + min(contested[own], clear[own] + cited[own])
            most = _WORDS_PER_CITATION * cited[own] + certain[own] * _CERTAIN_WORTH
            counts[own] = max(min(claim, most), certain[own]) + _CITATION_WORTH * cited[own]
    return {own: max(0.0, math.log(top / counts[own])) for own in citations}


def counted_names(text: str) -> list[str]:
    """Return the names of the entries of a stem file whose priors are not fixed."""
    return [line[1] for line in _LINE.finditer(text) if _FIXED not in line[4]]


def with_priors(text: str, words: Mapping[str, WordId], priors: Mapping[WordId, float]) -> str:
    """Return a stem file's text with new priors. `words` has the word of each entry's name."""
    genders: Counter[WordId] = Counter()

    def rewritten(line: re.Match[str]) -> str:
        if _FIXED in line[4] or (word := words.get(line[1])) not in priors or word is None:
            return line[0]
        genders[word] += 1
        prior = priors[word] + _LATER_GENDER * (genders[word] > 1)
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
    cited = citations_of(articles, _rated(analyser, lambda _: 0.0), word_of)
    citations = {word: cited.get(word, 0.0) for word in counted}
    say(f"counting the forms of {len(citations):,} lemmas")
    uses = labelled_uses(folder, Tagger(analyser))
    priors = estimate_priors(analyser, citations, counted_words(articles, folder), uses)
    for path, text in texts.items():
        write_whole(path, with_priors(text, words, priors).encode())
    say("now run `make fst`")


if __name__ == "__main__":
    run_on_folder(main, __doc__)
