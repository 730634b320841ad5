import unicodedata

import pytest

import oefst
from tests.support import readings


def test_a_reading_has_what_the_contract_says():
    best = oefst.analyze("cyninges")[0]
    assert (best.lemma, best.tags, best.upos, best.source) == (
        "cyning",
        "+N+Masc+Sg+Gen",
        "NOUN",
        "lexicon",
    )
    assert best.feats == {"Case": "Gen", "Gender": "Masc", "Number": "Sing"}
    assert best.gloss.startswith("king") and best.lexeme.model == "stān"


@pytest.mark.parametrize(
    ("word", "reading"),
    [
        ("KYNINGES", "cyning+N+Masc+Sg+Gen"),
        ("ċẏninġeſ", "cyning+N+Masc+Sg+Gen"),
        ("cininᵹes", "cyning+N+Masc+Sg+Gen"),
        ("stánum", "stān+N+Masc+Pl+Dat"),
        (unicodedata.normalize("NFD", "stānum"), "stān+N+Masc+Pl+Dat"),
        ("ƿearð", "weorþan+V+Pst+Ind+3+Sg"),
        ("hierde", "hīeran+V+Pst+Ind+3+Sg"),
        ("ȝeholpen", "helpan+V+PstPtc"),
        ("nolde", "willan+V+Neg+Pst+Ind+3+Sg"),
        ("næs", "wesan+V+Neg+Pst+Ind+3+Sg"),
        ("nāt", "witan+V+Neg+Prs+Ind+3+Sg"),
        ("nabban", "habban+V+Neg+Inf"),
        ("forluron", "forlēosan+V+Pst+Ind+Pl"),
        ("forþgefēred", "forþfēran+V+PstPtc"),
        ("lufiendrum", "lufian+V+PrsPtc+Cmp+Weak+Masc+Pl+Dat"),
        ("unc", "ic+Pron+1+Du+Dat"),
        ("flotmen", "flotmann+N+Masc+Pl+Nom"),
    ],
)
def test_standard_readings(word, reading):
    assert reading in readings(word, strict=True)


def test_length_marks_raise_the_reading_that_fits():
    assert oefst.analyse("gōd")[0].lemma == "gōd"
    assert oefst.analyse("god")[0].lemma == "god"
    assert {"god", "gōd"} <= {a.lemma for a in oefst.analyse("god")}
    assert oefst.analyse("cȳning")[0].lemma == "cyning"


def test_a_query_may_reorder_or_omit_tags_and_marks():
    assert oefst.generate("stān+N+Pl+Dat") == oefst.generate("stan+Dat+Pl") == ["stānum"]
    assert oefst.generate("ċēosan+V+Pst+Ind+Pl") == ["curon"]
    assert oefst.generate("helpan+V+Pst+Ind+Pl+3") == ["hulpon"]
    assert oefst.generate("eald+A+Weak+Masc+Sg+Nom") == ["ealda", "ieldra", "ieldesta"]
    assert oefst.generate("helpan+V+PstPtc")[:2] == ["geholpen", "holpen"]
    assert oefst.generate("stān+N+Pst") == []


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("stān+N+Dative", "unknown tag +Dative (did you mean +Dat?)"),
        ("stān+Sg+Pl", "+Sg and +Pl exclude each other"),
        ("+N", "has no lemma"),
    ],
)
def test_a_bad_query_says_why(query, message):
    with pytest.raises(oefst.QueryError) as error:
        oefst.generate(query)
    assert message in str(error.value)


def test_a_word_may_have_100_letters():
    assert oefst.analyse("a" * 100) is not None
    with pytest.raises(oefst.WordError, match="101 letters"):
        oefst.analyse("a" * 101)
