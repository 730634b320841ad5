"""Old Irish nouns, adjectives and small words, and the Latin among them."""

import pytest

import oefst
from tests.support import PROJECT

SGA = oefst.load("sga")
PLURAL_ONLY = {"genti", "anai", "Bretain", "Laigin", "Ulaid", "Saxain", "Connachta"}


def tagged(text):
    return [(word.lemma, word.upos) for word in SGA.tag(text)]


def test_a_nominal_lemma_is_its_own_nominative():
    lexemes = [x for x in SGA.morphology.lexemes if x.tags.split("+")[1] in ("N", "A", "Prop")]
    assert len(lexemes) > 1700
    for lexeme in (x for x in lexemes if x.lemma not in PLURAL_ONLY):
        forms = SGA.forms(lexeme.name, guess=False)
        cited = {x.form for x in forms if x.tags.endswith("+Sg+Nom") or x.tags == lexeme.tags}
        assert lexeme.lemma in cited, lexeme.name
        assert lexeme.gloss and not set("".join(x.form for x in forms)) & set("~ʲ†{^")


@pytest.mark.parametrize(
    ("word", "reading"),
    [
        ("chenéul", "cenél+N+Neut+Len+Sg+Dat"),
        ("n-anmae", "ainm+N+Neut+Nas+Sg+Gen"),
        ("ṁbréithir", "bríathar+N+Fem+Nas+Sg+Dat"),
        ("hirisse", "iress+N+Fem+Sg+Gen"),
        ("recto", "recht+N+Masc+Sg+Gen"),
        ("Chríst", "Críst+Prop+Masc+Len"),
        ("fer-sin", "fer+N+Masc+Sg+Nom+Dist"),
        ("ferr", "maith+A+Cmp"),
        ("siniu", "sen+A+Cmp"),
        ("dúib-si", "do+Adp+2+Pl+Emph2Pl"),
        ("isnaib", "i+Adp+Art+Pl+Dat"),
        ("foraib", "for+Adp+Dat+3+Pl"),
        ("dia", "do+Adp+Poss3SgM"),
        ("téoraib", "trí+Num+Fem+Pl+Dat"),
        ("inna", "in+Det+Fem+Sg+Gen"),
    ],
)
def test_readings(word, reading):
    assert reading in map(str, SGA.analyse(word))


@pytest.mark.parametrize("word", ["fer", "túath", "ingen", "cenn", "rí", "guth"])
def test_a_common_noun_is_not_first_read_as_a_verb(word):
    assert SGA.analyse(word)[0].upos == "NOUN"


def test_an_article_or_a_preposition_does_not_make_a_verb_of_its_noun():
    assert tagged("as·beir in rí") == [("as·beir", "VERB"), ("in", "DET"), ("rí", "NOUN")]
    assert tagged("do ḟiur") == [("do", "ADP"), ("fer", "NOUN")]


def test_latin_is_marked_in_a_gloss_even_one_word_of_it():
    words = SGA.tag("ní fil fer isin tig .i. non est homo; as·beir dominus fris")
    foreign = [word.form for word in words if word.feats.get("Foreign")]
    assert foreign == ["non", "est", "homo", "dominus"]
    assert (".i.", "ADV") in [(word.lemma, word.upos) for word in words]


def test_the_transducer_stays_small():
    assert (PROJECT / "fst/sga.fst").stat().st_size < 10_000_000
