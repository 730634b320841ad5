import pytest

import oefst
from tests.support import readings


def lemmas(word, **options):
    return [analysis.lemma for analysis in oefst.analyse(word, **options)]


# Tichý 9.1.4, by his numbers. 6h, an editor's emendation, is with the compounds.
@pytest.mark.parametrize(
    ("word", "reading"),
    [
        ("norþmest", "norþerra+A+Sup+Strong+Masc+Sg+Nom"),  # 1a
        ("gebún", "būan+V+PstPtc"),  # 1b
        ("flotmen", "flotmann+N+Masc+Pl+Nom"),  # 1c
        ("utræsde", "ūtrǣsan+V+Pst+Ind+3+Sg"),  # 2a
        ("sibbegedriht", "sibgedryht+N+Fem+Sg+Nom"),  # 3a
        ("wæpngewrixl", "wǣpengewrixl+N+Neut+Sg+Nom"),  # 3b
        ("gesene", "gesēon+V+PstPtc+Pos+Strong+Masc+Pl+Nom"),  # 4a
        ("huommum", "hwamm+N+Masc+Pl+Dat"),  # 4b
        ("ymbe", "ymb+Prep"),  # 5a
        ("singa", "singan+V+Inf"),  # 5b
        ("symle", "symbel+N+Neut+Sg+Dat"),  # 6a
        ("heolster", "heolstor+N+Neut+Sg+Nom"),  # 6b
        ("before", "beforan+Prep"),  # 6c
        ("wala", "wālā+Interj"),  # 6d
        ("doas", "dōn+V+Prs+Ind+3+Sg"),  # 6e
        ("gearðad", "geweorþian+V+PstPtc"),  # 6f
        ("iuch", "þū+Pron+2+Pl+Dat"),  # 6g
    ],
)
def test_tichys_failures(word, reading):
    assert reading in readings(word)


@pytest.mark.parametrize(
    ("word", "lemma"),
    [
        ("cyngc", "cyning"),
        ("þingc", "þing"),
        ("iung", "geong"),
        ("mæden", "mægden"),
        ("daeg", "dæg"),
        ("doemde", "dēman"),
        ("uuord", "word"),
        ("thing", "þing"),
        ("stanan", "stān"),
        ("gibunden", "gebindan"),
        ("haldas", "healdan"),
        ("eaðmodnisse", "ēaþmōdnes"),
        ("cueðo", "cweþan"),
        ("fixas", "fisc"),
    ],
)
def test_scribes_spellings(word, lemma):
    assert lemma in lemmas(word)[:4]
    assert lemma not in lemmas(word, strict=True)


def test_a_filter_applies_at_each_place_on_its_own(toy):
    assert toy.generate("mann+N+Pl+Dat", variants=True, limit=5) == [
        "mannum",
        "manum",
        "monnum",
        "mannan",
        "monum",
    ]


def test_a_filter_keeps_to_its_context(toy):
    assert toy.analyse("stānos", guess=False) == []
    assert toy.analyse("monnon", guess=False) == []  # filters do not feed one another


def test_a_common_variant_comes_before_a_rare_standard_form():
    assert lemmas("mon")[0] in ("man", "mann")
    assert oefst.analyse("lond")[0].source == "variant"


def test_a_dialect_makes_only_its_own_filters_cheaper(toy):
    plain, anglian, late = (
        toy.analyse("singon", dialect=d)[0].weight for d in (None, "anglian", "late")
    )
    assert anglian < plain == late
    with pytest.raises(oefst.OptionError, match="did you mean Anglian"):
        toy.analyse("mann", dialect="Anglain")


def test_variants_come_cheapest_first_and_analyse_back(ang):
    forms = ang.forms("cyning+N+Pl+Dat", variants=True, limit=12)
    assert len({form.form for form in forms}) == 12 and forms[0].form == "cyningum"
    assert [form.weight for form in forms] == sorted(form.weight for form in forms)
    assert all("cyning+N+Masc+Pl+Dat" in readings(form.form) for form in forms)


def test_explain():
    reading = next(a for a in oefst.analyse("gihaldas") if str(a) == "gehealdan+V+Prs+Ind+Pl")
    explanation = reading.explain()
    assert (explanation.standard, explanation.parts) == ("gehealdaþ", ("ge", "heald", "aþ"))
    assert [(c.filter.name, c.standard, c.written) for c in explanation.changes] == [
        ("PrefixGe", "ge", "gi"),
        ("UnbrokenA", "ea", "a"),
        ("NorthernS", "þ", "s"),
    ]
    assert explanation.paradigm == "like feallan"
    assert "Northumbrian" in str(explanation)


def test_explain_gives_the_standard_form_of_a_listed_variant(toy):
    assert toy.analyse("men")[0].explain().standard == "menn"
