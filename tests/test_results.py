"""Results in notebooks, pandas and spaCy; English; and slips in a query."""

import json
from pathlib import Path

import pytest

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


def test_a_dataframe_says_where_each_word_is(tmp_path):
    for name in "ab":
        (tmp_path / f"{name}.txt").write_text("5 He com.\n6 He for.\n")
    frame = oefst.tag([tmp_path / "a.txt", tmp_path / "b.txt"]).to_dataframe()
    verbs = frame[frame.upos == "VERB"]
    assert [Path(name).stem for name in verbs.file] == ["a", "a", "b", "b"]
    assert list(verbs.ref) == ["5", "6", "5", "6"] and verbs.sentence.nunique() == 4


def test_a_glossary_and_a_lemma_list_give_dataframes():
    assert {"cyning", "cuman"} <= set(oefst.gloss(TEXT).to_dataframe().lemma)
    assert ["cuman", "com", 1] in oefst.lemmas(TEXT).to_dataframe().values.tolist()


@pytest.mark.parametrize(
    ("text", "advice"),
    [(__file__, "to read the file"), (["He com.", "Se cyning for."], "each sentence as a string")],
)
def test_what_is_likely_no_text_is_not_tagged_in_silence(text, advice):
    with pytest.warns(oefst.ReadingWarning, match=advice):
        oefst.tag(text)


@pytest.mark.parametrize("wrong", [None, 7, b"he com", [1, 2], {"he": "com"}])
@pytest.mark.parametrize(
    "function", "load analyse generate paradigm english tag gloss lemmas normalise pattern".split()
)
def test_a_wrong_type_raises_our_error(function, wrong):
    with pytest.raises(oefst.OefstError):
        getattr(oefst, function)(wrong)


def test_an_empty_table_of_words_gets_a_warning(tmp_path):
    (table := tmp_path / "mine.tsv").write_text("lemma\tlike\tgloss\n")
    assert "the table has no words" in run("analyse", "--lexicon", table, "com").stderr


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
