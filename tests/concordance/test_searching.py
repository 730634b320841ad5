"""`oefst search`."""

import pytest

import oefst
from tests.support import records, run
from tests.tagger.test_corrections import conllu

TEXT = "1 He com mid his þegnum to þam huse.\n2 Þa eode he mid hine and mid þam oðrum mannum."


@pytest.mark.parametrize(
    ("query", "forms"),
    [
        ("mid +Acc", ["mid hine"]),
        ("+N+Dat+Pl", ["þegnum", "mannum"]),
        ("þegn+Pl", ["þegnum"]),
        ('[lemma="mid"] [Case="Acc"]', ["mid hine"]),
        (
            '[lemma="mid"] []{0,2} [upos="NOUN" & feats="Case=Dat"]',
            ["mid his þegnum", "mid þam oðrum mannum"],
        ),
        ('"to" []* [pos="NOUN"] within s;', ["to þam huse"]),
        ('[lemma="hus|ðegn"]', ["þegnum", "huse"]),
        ('[lemma="hūs" | (word="ÐA"%c & !upos="DET")]', ["huse", "Þa"]),
        ('("com" | "eode") [tags="+Pron"]? mid', ["com mid", "eode he mid"]),
        ('[word="m.*" & lemma!="mid"]', ["mannum"]),
        ('"huse" "." "Þa"', []),
    ],
)
def test_queries(query, forms):
    assert [hit.form for hit in oefst.search(TEXT, query)] == forms


@pytest.mark.parametrize("format_name", ["conllu", "tsv", "jsonl", "vertical", "tei"])
def test_a_tagged_file_is_searched_as_it_stands(tmp_path, format_name):
    tagged = run("tag", "--format", format_name, stdin=TEXT).stdout.replace("þegn", "cniht")
    (tmp_path / "a").write_text(tagged.replace("cnihtum", "þegnum"), "utf-8")
    (hit,) = oefst.search(tmp_path / "a", "cniht+Dat+Pl", context=2)
    assert (hit.left, hit.form, hit.right) == ("mid his", "þegnum", "to þam")


def test_the_command_gives_references():
    tagged = run("tag", stdin=TEXT).stdout
    done = run("search", "mid +Acc", stdin=tagged)
    assert done.stdout == "stdin:2  Þa eode he [mid hine] and mid þam oðrum mannum\n"
    assert (
        records(run("search", "mid", "--format", "jsonl", "--limit", 1, stdin=tagged))[0]["ref"]
        == "1"
    )


def test_a_broken_row_is_named():
    done = run("search", "mid", stdin=conllu("mid mid ADP") + "# a\n1\tmid\tmid\n")
    assert done.returncode == 1 and ":4: CoNLL-U has 10 columns" in done.stderr


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ('[lema="a"]', "did you mean lemma"),
        ("[lemma=a]", "in quotes"),
        ('[lemma="a"', "needs ]"),
        ('"("', "not a regular expression"),
        ("+Datt", "did you mean +Dat"),
        ("([]*)* mid", "too freely"),
        ("(" * 50 + "mid", "too"),
        ("", "needs a word"),
    ],
)
def test_a_bad_query_is_explained(query, cause):
    with pytest.raises(oefst.QueryError) as error:
        oefst.search(TEXT, query)
    assert cause in str(error.value)


def test_attest_heeds_the_tags_of_its_query():
    text = "Se cyning geaf þam cyninge þæs cyninges sweord."
    assert [a.form for a in oefst.attest(text, "cyning+N+Sg+Gen").forms] == ["cyninges"]
