import pytest

import oefst
from oefst.concordance.lemma_lists import group_spellings
from tests.support import run


def test_johnsons_problem_cases():
    found = oefst.lemmas("dryhten drihten drihtne drihtnes dryhtnes drigten dryhtum dryht drihð")
    lemma_of = {form: lemma for lemma, forms in found.lemmas.items() for form in forms}
    assert {lemma_of[form] for form in lemma_of if "n" in form} == {"dryhten"}
    assert lemma_of["dryhtum"] == lemma_of["dryht"] == "dryht"
    assert lemma_of.get("drihð") not in ("dryht", "dryhten")


def test_unknown_words_are_grouped_wherever_they_sort(ang):
    counts = {"kalvaristes": 3, "calvaristum": 1, "galvarista": 1, "ezechias": 1}
    groups = group_spellings(counts, ang)
    assert sorted(groups["kalvaristes"]) == ["calvaristum", "galvarista", "kalvaristes"]
    assert groups["ezechias"] == ["ezechias"]
    assert "galvarista" in group_spellings(counts, ang, ratio=0.05)


@pytest.mark.parametrize(
    "content",
    [
        "#Word Types: 4\n1\t5\tstanas\n2\t2\tstanum\n3\t1\tisenbycgende\n4\t1\tqxqxqz\n",
        "My list\n\nfreq;WORD\n5,0;stanas\n2;stanum\n1;isenbycgende\n1;qxqxqz\n",
        "Type\tRank\tFreq\nstanas\t1\t5\nstanum\t2\t2\nisenbycgende\t3\t1\nqxqxqz\t4\t1\n",
    ],
)
def test_an_antconc_word_list_becomes_a_lemma_list(tmp_path, content):
    (tmp_path / "words.txt").write_text(content, "utf-8")
    lists = ("--compounds", "compounds.txt", "--unmatched", "unmatched.txt")
    assert "stān -> stanas, stanum\n" in run("lemmas", "words.txt", *lists, cwd=tmp_path).stdout
    assert (tmp_path / "compounds.txt").read_text("utf-8").startswith("isenbycgende\t")
    assert (tmp_path / "unmatched.txt").read_text("utf-8") == "qxqxqz\n"
    done = run("lemmas", "words.txt", "--format", "tabs", "--frequencies", cwd=tmp_path)
    assert "stān (7)\t->\tstanas (5)\tstanum (2)\n" in done.stdout
