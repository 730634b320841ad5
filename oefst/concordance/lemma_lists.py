"""This module makes lemma lists for AntConc and WordSmith, after Johnson (2009).

The transducer gives the lemma of every word that it knows. The others are grouped by her method:
level the letters, strip the endings, and join what is within a Levenshtein ratio. Each word is
compared with the head of every group, and not only with its neighbour in the sort order.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import islice
from typing import TYPE_CHECKING

from oefst.corpus.passages import Files, Text, as_files, passages
from oefst.errors import OptionError, missing_extra
from oefst.files.decoding import lines_of
from oefst.files.results import MAX_ROWS, dataframe, html_table
from oefst.files.tabular import tsv_line
from oefst.formats.documents import Document, find_documents, read_document
from oefst.formats.word_list import is_word_list, read_word_list
from oefst.morphology.analyser import WordAnalyser
from oefst.morphology.queries import MAX_LETTERS
from oefst.morphology.readings import RECOGNISED
from oefst.tagger.tagger import Tagger
from oefst.text.tagged import USER
from oefst.text.tokens import legible

if TYPE_CHECKING:
    import pandas

DEFAULT_RATIO = 0.3
_MIN_STEM_LETTERS = 3


@dataclass(frozen=True)
class LemmaList:
    """A lemma list gives the forms of a corpus under their lemmas, for a concordancer to load.

    >>> print(oefst.lemmas("cyning cyninges").arrows(), end="")
    cyning -> cyning, cyninges
    """

    lemmas: dict[str, Counter[str]]
    """The forms of each lemma, with their frequencies. A form stands under one lemma."""
    grouped: frozenset[str]
    """The lemmas that are only the commonest spelling of a group of unknown words."""
    compounds: dict[str, tuple[int, str]]
    """The words that were read by their parts, each with its frequency and its parts."""
    unmatched: Counter[str]
    """The unknown words that joined no group, with their frequencies."""

    def _rows(self, frequencies: bool) -> Iterator[list[str]]:
        for lemma, forms in self.lemmas.items():
            items = [(lemma, forms.total()), *forms.most_common()]
            yield [f"{word} ({count})" if frequencies else word for word, count in items]

    def arrows(self, frequencies: bool = False) -> str:
        """Return a line such as `lemma -> form, form` for each lemma."""
        return "".join(
            f"{lemma} -> {', '.join(forms)}\n" for lemma, *forms in self._rows(frequencies)
        )

    def tabs(self, frequencies: bool = False) -> str:
        """Return a line for each lemma, with tabs between the lemma, an arrow and each form."""
        return "".join(
            tsv_line([lemma, "->", *forms]).replace("\t'->\t", "\t->\t", 1) + "\n"
            for lemma, *forms in self._rows(frequencies)
        )

    def __str__(self) -> str:
        return self.arrows()

    def __repr__(self) -> str:
        return f"<LemmaList of {len(self.lemmas):,} lemmas>"

    def to_dict(self) -> dict[str, dict[str, int]]:
        """Return the frequency of each form of each lemma."""
        return {lemma: dict(forms) for lemma, forms in self.lemmas.items()}

    def to_dataframe(self) -> "pandas.DataFrame":
        """Return a row for each form, with its lemma and its count."""
        rows = [
            {"lemma": lemma, "form": form, "count": count}
            for lemma, forms in self.lemmas.items()
            for form, count in forms.most_common()
        ]
        return dataframe(rows)

    def _repr_html_(self) -> str:
        rows = list(islice(self.lemmas.items(), MAX_ROWS))
        records = [{"lemma": x, "count": forms.total(), "forms": list(forms)} for x, forms in rows]
        return html_table(records, len(self.lemmas) - MAX_ROWS)


def _is_word_list(document: Document, files: Files) -> bool:
    if files.input_format or not document.path.is_file():
        return files.input_format == "wordlist"
    return is_word_list(lines_of(islice(read_document(document, files.encoding), 1)))


def _count_lemmas(text: Text, tagger: Tagger) -> dict[str, Counter[tuple[str, str]]]:
    """Count how often each lower-cased form was taken for each lemma, and by what source."""
    counts: dict[str, Counter[tuple[str, str]]] = defaultdict(Counter)
    if not isinstance(text, str):
        files = as_files(text)
        documents = find_documents(files.paths)
        lists = [document for document in documents if _is_word_list(document, files)]
        for document in lists:
            lines = lines_of(read_document(document, files.encoding))
            for form, count in read_word_list(lines, document.name):
                reading = tagger.look_up(form).readings[0]
                counts[form.lower()][reading.lemma, reading.source] += count
        text = replace(files, paths=[d.path for d in documents if d not in lists])
    for passage in passages(text, tagger):
        for word in passage.words:
            if word.is_word:
                counts[(legible(word.token) or word.form).lower()][word.lemma, word.source] += 1
    return {form: readings for form, readings in counts.items() if any(map(str.isalpha, form))}


def _stem(form: str, analyser: WordAnalyser) -> str:
    """Return a word's key, without doubled letters or the longest ending that the guesser knows."""
    stems = [stem for stem in analyser.stems(form[:MAX_LETTERS]) if len(stem) >= _MIN_STEM_LETTERS]
    key = analyser.morphology.alphabet.key(min(stems, key=len, default=form))
    return re.sub(r"(.)\1", r"\1", key)


def group_spellings(
    counts: Mapping[str, int], analyser: WordAnalyser, ratio: float = DEFAULT_RATIO
) -> dict[str, list[str]]:
    """Group the spellings whose stems are alike, and return each group under its commonest.

    Two stems join if their distance, as a share of the longer, is below `ratio`.
    """
    try:
        from rapidfuzz import process
        from rapidfuzz.distance import Levenshtein
    except ImportError:
        raise missing_extra("lemmas") from None
    groups: dict[str, list[str]] = {}
    heads: dict[str, str] = {}
    for form in sorted(counts, key=lambda form: (-counts[form], len(form), form)):
        stem = _stem(form, analyser)
        nearest = process.extractOne(
            stem, heads, scorer=Levenshtein.normalized_distance, score_cutoff=ratio
        )
        if nearest and (nearest[1] < ratio or not nearest[1]):  # it is (stem, distance, head)
            groups[nearest[2]].append(form)
        else:
            heads[form], groups[form] = stem, [form]
    return groups


def lemmas(text: Text, tagger: Tagger, ratio: float = DEFAULT_RATIO) -> LemmaList:
    """Return the lemma list of a corpus, or of a word list that AntConc saved."""
    if not 0 <= ratio <= 1:
        raise OptionError(f"the ratio must be from 0 to 1, not {ratio}")
    analyser = tagger.analyser
    group_spellings({}, analyser)  # a missing extra is reported before the work
    by_lemma: dict[str, Counter[str]] = defaultdict(Counter)
    compounds, unknown = {}, Counter[str]()
    for form, readings in _count_lemmas(text, tagger).items():
        (lemma, source), _ = readings.most_common(1)[0]
        if source not in (*RECOGNISED, USER):
            unknown[form] = readings.total()
            continue
        by_lemma[lemma][form] = readings.total()
        if source == "compound":
            analyses = analyser.analyse(tagger.tokeniser.spelt_out(form))
            members = next((reading.members for reading in analyses if reading.lemma == lemma), ())
            parts = " + ".join(member.lexeme.lemma for member in members if member.lexeme.lemma)
            compounds[form] = readings.total(), parts
    groups = group_spellings(unknown, analyser, ratio)
    groups = {head: forms for head, forms in groups.items() if len(forms) > 1}
    for head, forms in groups.items():
        by_lemma[head].update({form: unknown.pop(form) for form in forms})
    order = analyser.morphology.alphabet.sort_key
    return LemmaList(
        {lemma: by_lemma[lemma] for lemma in sorted(by_lemma, key=order)},
        frozenset(groups),
        {form: compounds[form] for form in sorted(compounds, key=order)},
        Counter({form: unknown[form] for form in sorted(unknown, key=order)}),
    )
