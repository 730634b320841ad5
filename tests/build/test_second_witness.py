"""Reading Clark Hall, and what is settled by him. The articles are made up in his manner."""

import pytest

from build.clark_hall import read_articles
from build.glossing import check_glosses
from build.lemmas import Lemma
from build.names import with_personal_names
from build.verdicts import consult
from oefst.errors import GrammarError

ARTICLES = """
A

±glapan^6 _to stare, gape_, _Rd_.

glōp (a) I. adj. _dull, blunt_, Æ. II. f. _edge_, _Æ, Chr_: _rim_, Gl, Mt.

glupan = glapan

smēorn m. _ladle_, _Lcd_.

smēornling m. _small spoon_, WW.

smēornlingas = smēornling
""".split("\n")


def consulted(*lemmas):
    return {(x.headword, x.word_class): x for x in consult([*lemmas], read_articles(ARTICLES), ())}


def test_his_words_are_added_with_class_gender_and_gloss():
    found = consulted()
    assert found["glapan", "V"].strong_class == found["ge-glapan", "V"].strong_class == 6
    assert (found["glōp", "N"].genders, found["glōp", "N"].gloss) == (["Fem"], "edge, rim")
    assert found["glōp", "A"].gloss == "dull, blunt"
    assert found["glapan", "V"].variants == ["glupan"]


def test_he_settles_length_and_gender():
    ours = Lemma("smeorn", "N", ["Neut"], gloss="a ladle", id=7)
    assert consulted(ours)["smēorn", "N"] is ours
    assert ours.genders == ["Masc"] and ("smeorn", 7) in ours.history


def test_the_quotations_can_outweigh_him():
    ours = Lemma("smēorn", "N", ["Neut"], gloss="ladle", quoted=["þis", "smeorn"] * 2)
    assert consulted(ours)["smēorn", "N"].genders == ["Neut"]


@pytest.mark.parametrize("gloss", ["", "f Turning", "adj. with dat.", "reeve of a"])
def test_the_build_fails_on_a_label_or_a_note(gloss):
    with pytest.raises(GrammarError, match="glōp\\+N needs a gloss"):
        check_glosses([Lemma("glōp", "N", gloss=gloss)])


def test_a_name_takes_its_gender_and_class_from_its_second_element():
    known = Lemma("Ælfrēd", "Prop", gloss="Alfred", id=5)
    names = {x.headword: x for x in with_personal_names([known])}
    assert names["Ælf-rǣd"] is known and known.gloss == "personal name"
    assert names["Ælf-flǣd"].inflections[0].gender == "Fem" and "Wulf-wulf" not in names
