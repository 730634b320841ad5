import pytest

import oefst
from tests.support import readings


@pytest.mark.parametrize(
    ("word", "reading", "members"),
    [
        ("þurhhealp", "þurhhelpan+V+Pst+Ind+3+Sg", ["þurh", "helpan"]),
        ("embhulpon", "ymbhelpan+V+Pst+Ind+Pl", ["ymb", "helpan"]),
        ("ūpþurhhealp", "ūpþurhhelpan+V+Pst+Ind+3+Sg", ["ūp", "þurh", "helpan"]),
        ("unholpenum", "unholpen+A+Pos+Strong+Masc+Sg+Dat", ["un", "helpan"]),
        ("stāncyningas", "stāncyning+N+Masc+Pl+Nom", ["stān", "cyning"]),
        ("hondcyningas", "handcyning+N+Masc+Pl+Nom", ["hand", "cyning"]),
        ("foxlēasne", "foxlēas+A+Pos+Strong+Masc+Sg+Acc", ["fox", "lēas"]),
        ("foxlīce", "foxlīce+Adv+Pos", ["fox", "līce"]),
        ("blindfullra", "blindfull+A+Pos+Strong+Masc+Pl+Gen", ["blind", "full"]),
        ("foxlēasnesse", "foxlēasnes+N+Fem+Sg+Dat", None),
        ("macunge", "macung+N+Fem+Sg+Dat", None),
        ("nelǣdde", "lǣdan+V+Neg+Pst+Ind+3+Sg", ["", "lǣdan"]),
    ],
)
def test_word_formation(word, reading, members):
    (analysis,) = [a for a in oefst.analyse(word) if str(a) == reading]
    if members:
        assert analysis.source == "compound"
        assert [lexeme.lemma for lexeme in analysis.explain().members] == members


def test_an_editors_emendation_is_read_as_a_compound():
    assert any(a.lemma.endswith("sceaþa") for a in oefst.analyse("scynscaþa"))  # Tichý 9.1.4, 6h


@pytest.mark.parametrize("word", ["cynxinges", "cyninqes", "ælmhtigne", "middqngeqrdes"])
def test_a_slip_is_found_by_edit_distance(word):
    wanted = {"c": "cyning", "æ": "ælmihtig", "m": "middangeard"}[word[0]]
    assert wanted in [a.lemma for a in oefst.analyse(word)]
    assert oefst.analyse("cyninqes")[0].source == "edit"


def test_a_guess_goes_by_the_ending():
    best = oefst.analyse("zqarpodon")[0]
    assert (str(best), best.source) == ("zqarpian+V+Pst+Ind+Pl", "guess")
    assert best.explain().parts == ("zqarp", "odon")
    assert oefst.analyse("zqarpodon", guess=False) == oefst.analyse("zqarpodon", strict=True) == []


def test_a_capitalised_unknown_is_a_name_with_its_case():
    assert readings("Zarqwulfes")[0] == "Zarqwulf+Prop+Masc+Sg+Gen"
    assert "Apollonius+Prop+Masc+Sg+Dat" in readings("Apollonio")


@pytest.mark.parametrize("numeral", ["xii", "XXXIIII", "dcclxxvj", "uiii", "mcm"])
def test_roman_numerals(numeral):
    assert oefst.analyse(numeral)[0].upos == "NUM"


@pytest.mark.parametrize("text", ["", " ", "123", "?!", "two words", "*", "+N", "\0"])
def test_what_is_not_a_word_has_no_reading(text):
    assert oefst.analyse(text) == []


def test_a_lemma_may_be_given_in_a_variant_spelling_or_a_citation_form():
    assert oefst.generate("hīeran+V+Pst+Ind+Pl") == ["hīerdon"]
    assert oefst.generate("lond+N+Pl+Dat") == ["londum", "landum"]
    assert oefst.paradigm("lond")[0].lemma == "land"
    assert oefst.generate("nabban+V+Prs+Ind+3+Sg")[0] == "næfþ"
    assert oefst.generate("wē+Pron+Pl+Dat") == ["ūs"]


def test_an_unknown_lemma_inflects_by_its_last_part_or_its_shape(ang):
    assert oefst.generate("foxmann+N+Pl+Nom") == ["foxmenn", "foxmen"]
    assert oefst.generate("þurhhelpan+V+Pst+Ind+Pl") == ["þurhhulpon"]
    assert oefst.generate("zarpian+V+Pst+Ind+3+Sg") == ["zarpode"]
    assert {form.source for form in ang.forms("zarpian+V+Pst")} == {"guess"}
    assert "a guess" in str(oefst.paradigm("zarpung")[0])
    assert oefst.generate("zarpian+V+Pst", guess=False) == []


def test_a_word_in_another_script_is_not_guessed_at():
    assert oefst.analyse("λόγος") == oefst.analyse("Слово") == []
