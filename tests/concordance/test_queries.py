"""Searches that could go wrong in silence, and frequency tables."""

import pytest

import oefst
from tests.support import run

TEXT = "\nSe cyning com\nto þam cyninge. Þa for\n\nse Cyning ham."


def forms(query, text=TEXT):
    return [hit.form for hit in oefst.search(text, query)]


@pytest.mark.parametrize("format_name", ["conllu", "tsv", "jsonl"])
def test_a_tagged_file_gives_the_lines_of_its_text(tmp_path, format_name):
    (text := tmp_path / "a.txt").write_text(TEXT, "utf-8")
    run("tag", text, "--format", format_name, "-o", tagged := tmp_path / "a.tagged")
    refs = [[hit.ref for hit in oefst.search(path, "cyning")] for path in (text, tagged)]
    assert refs == [["2", "3", "5"]] * 2


def test_places_are_counted_by_some_of_their_fields():
    output = run("search", "cyning", "--by", "form,lemma", "--format", "tsv", stdin=TEXT).stdout
    assert output == "form\tlemma\tcount\ncyning\tcyning\t2\ncyninge\tcyning\t1\n"
    assert "there are form, lemma" in run("search", "a", "--by", "x", stdin=TEXT).stderr


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ('[Case="Dative"]', r"did you mean Dat\?\); it may be Dat, Nom"),
        ('[upos="noun"]', "it may be ADJ, ADP"),
        ('"se"%i', "no flag %i; there are %c"),
        ('"[[:vowel:]]+"', "there are alpha"),
    ],
)
def test_what_can_never_match_is_an_error(query, cause):
    with pytest.raises(oefst.QueryError, match=cause):
        forms(query)


def test_a_form_that_is_given_as_a_lemma_gets_a_hint():
    with pytest.warns(oefst.ReadingWarning, match="cyningas is no lemma, but a form of cyning"):
        assert forms("cyningas") == []


def test_posix_classes_know_our_letters():
    assert forms('"[[:upper:]][[:alpha:]]"') == ["Se", "Þa"]


def test_the_order_of_alternatives_changes_nothing():
    assert forms("(sē cyning | sē)") == forms("(sē | sē cyning)") == ["Se", "þam", "se"]


def test_tagged_words_can_be_searched():
    words = oefst.tag(TEXT)
    assert forms("cyning", words) == ["cyning", "cyninge", "Cyning"]
    assert forms("cyning +Ind", words[:7]) == ["cyning com"]
