"""Results in notebooks, pandas and spaCy; English; and slips in a query."""

import json

import pytest
import spacy

import oefst
from tests.support import PROJECT, records, run

TEXT = "Se cyning <i> com."


def results():
    yield from (oefst.analyse("cyninges")[0], oefst.tag(TEXT)[2], oefst.paradigm("fōt")[0])
    yield from (oefst.load().forms("fōt")[0], oefst.english("dog")[0], oefst.lemmas(TEXT))
    yield from (oefst.gloss(TEXT), oefst.gloss(TEXT).entries[0], oefst.attest(TEXT, "cuman"))
    yield oefst.search(TEXT, "cyning")[0]


def test_each_result_has_a_dict_a_short_repr_and_a_table():
    for result in results():
        assert json.loads(json.dumps(result.to_dict())) and len(repr(result)) < 70
        assert "<table" in result._repr_html_()
    assert "<td>&lt;</td>" in oefst.tag(TEXT)._repr_html_()


def test_a_file_is_tagged_into_a_dataframe():
    frame = oefst.tag(PROJECT / "examples" / "caedmon.txt").to_dataframe()
    assert list(frame.loc[3, ["form", "lemma", "Case"]]) == ["heofonrīces", "heofonrīce", "Gen"]
    assert list(oefst.tag("").to_dataframe()) == ["form", "lemma"]


def test_spacy_gets_lemma_part_of_speech_and_morphology(tmp_path):
    nlp = spacy.blank("xx")
    nlp.add_pipe("oefst")
    nlp.to_disk(tmp_path)
    doc = spacy.load(tmp_path)("Þa com se cyning.\n\n Hi comon to þam huse.")
    assert [t.lemma_ for t in doc if t.pos_ in ("NOUN", "VERB")] == [
        "cuman",
        "cyning",
        "cuman",
        "hūs",
    ]
    assert doc[-2].morph.get("Case") == ["Dat"] and doc[5].pos_ == "SPACE"


def test_english_gives_the_commonest_word_first():
    assert [x.lemma for x in oefst.english("Dog")] == ["hund", "docga"]
    assert oefst.english("kings")[0].lemma == "cyning" and not oefst.english(".*")
    assert oefst.english("to love")[0].lemma == "lufian"
    assert len(oefst.english("dog", phrases=True)) > 2
    assert records(run("english", "dog", "--format", "jsonl"))[0]["words"][0]["lemma"] == "hund"


@pytest.mark.parametrize(
    "arguments",
    [["stan N Pl Dat"], ["stan", "N", "Pl", "Dat"], ["stan+n+pl+dat"], ["stan+NOUN+plur+dat"]],
)
def test_a_slip_in_the_tags_is_mended(arguments):
    assert run("generate", *arguments).stdout.split()[-2] == "stānum"


def test_a_slip_in_the_lemma_gets_a_suggestion():
    assert "did you mean singan?" in run("generate", "sing+V").stderr
    assert len(records(run("generate", "--format", "jsonl", "stān", "fōt"))) == 2


def test_help_helps():
    assert run("help").stdout == run("--help").stdout
    assert run("help", "gloss").stdout == run("gloss", "--help").stdout
    assert "did you mean gloss" in run("help", "glos").stderr
