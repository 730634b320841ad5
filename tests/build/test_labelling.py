"""The corpus's labels: sheets, corrections, and joining the labels to their texts."""

import re

import pytest

from build.labelling import choosing
from build.labelling.corpus import conllu_lines
from build.labelling.labels import corpus_files, label_of, read_labels
from build.labelling.rounds import sheet_sentences, sheet_word, tagged_words
from build.labelling.sheets import submit_sheet, write_sheet
from build.labelling.texts import SourceSentence
from oefst.errors import FileError

SENTENCE = SourceSentence(
    "A1:1", "verse", "A1", ("Se", "god", "lufað", "þæt", "word", ",", "amen", ".")
)
TEXTS = {SENTENCE.id: SENTENCE}


@pytest.fixture
def correct(ang, tmp_path):
    words = [sheet_word(x, label_of(x.reading)) for x in tagged_words(ang.tagger(), SENTENCE)]
    write_sheet("round1", list(sheet_sentences([(SENTENCE, words)], TEXTS)), tmp_path)

    def corrected(*lines):
        (tmp_path / "round1.corrections").write_text("\n".join(lines), "utf-8")
        submit_sheet("round1", tmp_path, tmp_path)
        (sentence,) = read_labels(TEXTS, [tmp_path / "round1.tsv"])
        return sentence

    return corrected


def test_a_correction_changes_some_tags_or_the_whole_reading(correct):
    labels = correct("1.2 god gōd A.strong.m.sg.nom", "1.5 word n.pl.nom", "1.6 amen _").labels
    assert labels[1] == "gōd+A+Pos+Strong+Masc+Sg+Nom"
    assert labels[4:] == ("word+N+Neut+Pl+Nom", "_")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("1.2 gold acc", "that word is god"),
        ("2.1 Se acc", "no such word"),
        ("1.5 word gen", "not offered"),
        ("1.5 word genitive", "no tag genitive"),
    ],
)
def test_a_faulty_correction_is_named_and_nothing_is_written(correct, tmp_path, line, cause):
    with pytest.raises(FileError, match=f"round1.corrections:2: .*{cause}"):
        correct("1.6 amen _", line)
    assert not (tmp_path / "round1.tsv").exists()


def test_labels_join_their_text_as_conllu(correct, ang):
    sentence = correct("1.5 word word N.n.sg.gen!", "1.6 amen _")
    rows = [line.split("\t") for line in conllu_lines([sentence], ang.tagger()) if "\t" in line]
    assert [row[3] for row in rows[4:]] == ["NOUN", "PUNCT", "X", "PUNCT"]
    assert rows[4][4:6] == ["+N+Neut+Sg+Gen", "Case=Gen|Gender=Neut|Number=Sing"]


def test_labels_refuse_a_text_that_has_changed(correct, tmp_path):
    correct()
    other = SourceSentence("A1:1", "verse", "A1", ("Se", "mann"))
    with pytest.raises(FileError, match=r"round1\.tsv:1: the sources lack the text of A1:1"):
        list(read_labels({other.id: other}, [tmp_path / "round1.tsv"]))


def test_a_sentence_that_shares_five_words_with_a_measured_one_is_barred():
    exclusion = choosing.Exclusion()
    exclusion.add("Þā cōm se cyning tō þǣre byrig".split())
    assert not exclusion.allows("and ða com se cyning to us".split())
    assert exclusion.allows("and ða com se biscop to us".split())


def test_the_corpus_has_each_sentence_once_and_none_of_the_examples():
    lines = [line for path in corpus_files() for line in path.read_text("utf-8").splitlines()]
    ids = [line.partition("\t")[0] for line in lines]
    assert len(set(ids)) == len(ids) and not any(re.match(r"A32\.[12]:|A4\.1:", x) for x in ids)
    assert sum(len(line.split("\t")[2].split()) for line in lines) > 150_000
