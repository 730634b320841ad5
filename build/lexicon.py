"""`make lexicon`: derive `lexc/ang/stems/` from the dictionary and the corrections."""

import sys
from collections import Counter

from build import source
from build.citation import settle_citation_forms
from build.classes import assign_classes
from build.corrections import correct
from build.entries import Entry, read_entries
from build.lemmas import Lemma, gather_lemmas, merge_doubles
from build.overlaps import repeated, without_closed
from build.priors import estimate_priors
from build.segments import segment
from build.stems import entries_of, number_homographs, stem_files
from build.trial import STEMS, compile_with, continuation_classes
from build.wordlist import read_listed_words, read_word_list
from oefst import OefstError
from oefst.compiler.gc_pause import without_collection
from oefst.files.writing import write_whole


def _say(step: str) -> None:
    print(step, file=sys.stderr, flush=True)


def quoted_words(entries: list[Entry]) -> Counter[str]:
    return Counter(word for entry in entries for word in entry.quoted if len(word) < 40)


@without_collection()
def derive_lemmas(entries: list[Entry]) -> list[Lemma]:
    rows = list(read_word_list(source.read_lines(source.WORD_LIST)))
    listed = list(read_listed_words(source.read_lines(source.LISTED_FORMS)))
    lemmas = gather_lemmas(entries, rows, listed)
    settle_citation_forms(lemmas)
    lemmas = correct(lemmas, list(continuation_classes()))
    lemmas = without_closed(lemmas, compile_with([]))
    segment(lemmas)
    _say(f"settling the classes of {len(lemmas):,} lemmas")
    assign_classes(lemmas)
    lemmas = merge_doubles([lemma for lemma in lemmas if lemma.inflections])
    _say("counting their forms in the quotations")
    numbered = number_homographs(lemmas).items()
    lines = (line for lemma, number in numbered for line in entries_of(lemma, number))
    analyser = compile_with(lines, variation=True)
    dropped = repeated(lemmas, analyser)
    estimate_priors(lemmas, analyser, quoted_words(entries), dropped)
    return [lemma for lemma in lemmas if lemma not in dropped]


def write_stems(lemmas: list[Lemma]) -> None:
    for name, text in stem_files(lemmas).items():
        write_whole(STEMS / name, text.encode())
    bases = Counter(lemma.inflections[0].basis for lemma in lemmas)
    decided = ", ".join(f"{basis} {count:,}" for basis, count in bases.most_common())
    _say(f"wrote {len(lemmas):,} lemmas; class decided by {decided}")


def main() -> None:
    try:
        _say("reading the dictionary")
        write_stems(derive_lemmas(list(read_entries(source.read_lines(source.DICTIONARY)))))
    except OefstError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
