"""`make lexicon`: derive `lexc/ang/stems/` from the dictionaries and the corrections.

Usage: python -m build.lexicon FOLDER, which holds the open sources that docs/data.md lists.
"""

from collections import Counter
from dataclasses import replace
from pathlib import Path

from build import corpora, source
from build.citation import settle_citation_forms
from build.clark_hall import read_articles
from build.classes import assign_classes
from build.command import run_on_folder, say
from build.corpora import Labelled
from build.corrections import correct
from build.entries import Entry, read_entries
from build.glossing import check_glosses, settle_glosses
from build.lemmas import Lemma, gather_lemmas, merge_doubles
from build.names import settle_names, with_personal_names
from build.overlaps import repeated, without_closed
from build.priors import estimate_priors
from build.released import heirs, note_former_names, number_homographs, read_released
from build.roots import settle_genders, standardise
from build.segments import segment
from build.spelling import joined, standard
from build.stems import entries_of, stem_files
from build.trial import STEMS, compile_with, continuation_classes
from build.variants import drop_filtered_variants, settle_participles
from build.verdicts import consult
from build.wordlist import read_listed_words, read_word_list
from oefst.compiler.gc_pause import without_collection
from oefst.files.writing import write_whole

# What a word of running text counts, where a quoted one, picked for its rarity, counts 1
_RUNNING_WORTH = 2
_LABELLED_WORTH = 4


def counted_words(entries: list[Entry], folder: Path) -> Counter[Labelled]:
    words = Counter(Labelled(word, "") for entry in entries for word in entry.quoted)
    for word in corpora.running_words(folder):
        words[Labelled(word, "")] += _RUNNING_WORTH
    for labelled in (*corpora.treebank(folder), *corpora.beowulf(folder)):
        words[labelled] += _LABELLED_WORTH
    return Counter({word: count for word, count in words.items() if len(word.form) < 40})


def first_witness(entries: list[Entry]) -> list[Lemma]:
    """The lemmas of Bosworth-Toller."""
    rows = list(read_word_list(source.read_lines(source.WORD_LIST)))
    listed = list(read_listed_words(source.read_lines(source.LISTED_FORMS)))
    lemmas = gather_lemmas(entries, rows, listed)
    settle_citation_forms(lemmas)
    return lemmas


def settled(lemmas: list[Lemma], folder: Path) -> list[Lemma]:
    """With Clark Hall and the corrections: each lemma with its spelling, gloss and class."""
    classes, articles = list(continuation_classes()), read_articles(corpora.clark_hall(folder))
    lemmas = correct(lemmas, classes, names="1-*")
    marked = {standard(joined(word.lemma)) for word in corpora.beowulf(folder)}
    lemmas = consult(lemmas, articles, marked)
    segment(lemmas)
    standardise(lemmas)
    settle_genders(lemmas)
    lemmas = correct(lemmas, classes, names="[2-9]-*")
    lemmas = without_closed(lemmas, compile_with([]))
    settle_glosses(lemmas, articles)
    settle_names(lemmas)
    say(f"settling the classes of {len(lemmas):,} lemmas")
    assign_classes(lemmas)
    return with_personal_names(merge_doubles([lemma for lemma in lemmas if lemma.inflections]))


def counted(lemmas: list[Lemma], words: Counter[Labelled]) -> list[Lemma]:
    """With what needs the grammar at work: overlaps, variants and priors."""
    heir = heirs(lemmas, list(read_released()))
    number_homographs(lemmas, heir)
    say("finding the spellings that the filters give")
    plain = (line for lemma in lemmas for line in entries_of(replace(lemma, variants=[])))
    analyser = compile_with(plain, variation=True)
    dropped = repeated(lemmas, analyser) - set(heir.values())
    dropped |= {lemma for lemma in lemmas if not lemma.gloss} - set(heir.values())
    drop_filtered_variants(lemmas, analyser)
    say("counting their forms")
    forms: Counter[str] = Counter()
    for word, count in words.items():
        forms[word.form] += count
    settle_participles(lemmas, analyser, forms)
    estimate_priors(lemmas, analyser, words, dropped)
    lemmas = [lemma for lemma in lemmas if lemma not in dropped]
    number_homographs(lemmas, heir)
    note_former_names(heir)
    return lemmas


def write_stems(lemmas: list[Lemma]) -> None:
    for name, text in stem_files(lemmas).items():
        write_whole(STEMS / name, text.encode())
    bases = Counter(lemma.inflections[0].basis for lemma in lemmas)
    decided = ", ".join(f"{basis} {count:,}" for basis, count in bases.most_common())
    say(f"wrote {len(lemmas):,} lemmas; class decided by {decided}")


@without_collection()
def main(folder: Path) -> None:
    say("reading the dictionaries")
    entries = list(read_entries(source.read_lines(source.DICTIONARY)))
    lemmas = counted(settled(first_witness(entries), folder), counted_words(entries, folder))
    check_glosses(lemmas)
    write_stems(lemmas)


if __name__ == "__main__":
    run_on_folder(main, __doc__)
