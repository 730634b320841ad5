"""What a teacher may rely on: the lexicon's facts, its readings and its tables."""

import re

import pytest

import oefst
from oefst.compat.former_lemmas import read_former_lemmas
from oefst.compiler.sources.files import SourceFile
from tests.support import PROJECT


def lemmas(word, **options):
    return list(dict.fromkeys(reading.lemma for reading in oefst.analyse(word, **options)))


def test_every_former_lemma_that_was_no_ghost_still_answers_a_query(ang):
    rows = read_former_lemmas(SourceFile.read(PROJECT / "lexc/ang/former-lemmas.tsv"))
    names = [row.name for row in rows if not row.is_dropped]
    assert len(names) >= 5_000
    # One cell of each, or all the forms of a word that lacks it
    cells = {"N": "+Dat", "Prop": "+Dat", "A": "+Pos+Strong+Pl+Gen", "V": "+Inf"}

    def answers(name):
        cell = next((cells[tag] for tag in name.split("+")[1:] if tag in cells), "")
        return ang.generate(name + cell, guess=False) or ang.generate(name, guess=False)

    assert [name for name in names if not answers(name)] == []


def test_a_released_lemma_leads_to_todays_and_keeps_its_own_spelling_first():
    assert oefst.paradigm("stēoran+V")[0].lemma == "stīeran"
    assert oefst.generate("stēoran+V+Pst+Ind+3+Sg") == ["stēorde", "stīerde"]


def test_a_former_lemma_does_not_leak_into_a_current_word():
    assert not any("ginn" in form for form in oefst.generate("āgan+N+Sg+Nom"))


def test_every_word_of_the_dictionary_has_a_gloss_with_no_scrap_of_an_article(ang):
    scrap = re.compile(r"^$|[,;:(]$|\b(?:v|cf|q\.v|Dele)\.|[<>=_]|^[,;.]")
    assert [x.lemma for x in ang.morphology.lexemes if x.id and scrap.search(x.gloss)] == []


def test_a_common_word_has_a_learners_entry():
    fon, beorn, helpan = (oefst.paradigm(x)[0].lexeme for x in ("fōn+V", "beorn+N", "helpan+V"))
    assert "fōn tō rīce" in str(fon.phrases)
    assert beorn.register == "poetic" and "dat." in helpan.governs
    assert "crucify" in oefst.analyse("āhēngon")[0].gloss


@pytest.mark.parametrize(
    ("word", "gloss"),
    [
        ("healfe", "side; half, part"),
        ("hiltsweorde", "hilted sword"),
        ("wīfes", "woman; wife"),
        ("tōles", "tool, instrument"),
        ("Hygelāces", "personal name"),
        ("Ælfflǣde", "personal name"),
    ],
)
def test_glosses(word, gloss):
    assert gloss in [reading.gloss for reading in oefst.analyse(word, strict=True)]


@pytest.mark.parametrize(
    ("query", "forms"),
    [
        ("tōcweþan+V+Pst+Ind+3+Sg", ["tōcwæþ"]),
        ("blandan+V+Pst+Ind+3+Sg", ["blēnd"]),
        ("burgware+N+Sg", []),
        ("burgwaran+N+Sg", []),
        ("hātan+V+Pass+Prs+Ind+Pl", ["hātton"]),
        ("Wulfsige+Prop+Sg+Gen", ["Wulfsiges"]),
        ("Gēatas+Prop+Pl+Gen", ["Gēata"]),
    ],
)
def test_classes(query, forms):
    assert oefst.generate(query, guess=False) == forms


@pytest.mark.parametrize(
    ("word", "lemma"),
    [
        ("geong", "geong"),
        ("hwyrfan", "hwierfan"),
        ("uuiurthit", "weorþan"),
        ("aeththa", "oþþe"),
        ("hefaenricaes", "heofonrīce"),
        ("wēnstu", "wēnan"),
        ("wāstu", "witan"),
        ("Apollonio", "Apollonius"),
        ("merefix", "merefisc"),
        ("entisc", "entisc"),
        ("heahstan", "hēah"),
        ("durste", "durran"),
        ("Humbre", "Humbre"),
        ("huaet", "hwā"),
    ],
)
def test_the_first_reading(word, lemma):
    assert lemmas(word)[0] == lemma


@pytest.mark.parametrize(
    ("word", "lemma"),
    [
        ("entiscne", "entisc"),
        ("heahstan", "hēah"),
        ("durste", "durran"),
        ("waþema", "waþum"),
        ("Humbre", "Humbre"),
        ("aet", "æt"),
        ("huaet", "hwā"),
        ("sue", "swā"),
        ("hiae", "hē"),
        ("genealæhð", "genēalǣcan"),
        ("Byrhtnoðes", "Beorhtnōþ"),
        ("merefixas", "merefisc"),
    ],
)
def test_an_ordinary_form_is_read(word, lemma):
    assert lemma in lemmas(word)


@pytest.mark.parametrize("ghost", ["hreran", "ciellan", "cim", "merefix", "inbrengan", "hrēog"])
def test_a_ghost_or_a_scribes_spelling_is_no_lemma(ang, ghost):
    assert not ang.morphology.lexemes.named(ghost)


def test_noise_is_left_out():
    assert "gōian" not in lemmas("god") and "scieppan" not in lemmas("scip")
    assert "miht" in lemmas("maecti")
    assert lemmas("aer", dialect="Northumbrian") == ["ǣr"]


def test_a_guess_is_a_whole_word_and_adds_no_ending():
    readings = oefst.analyse("neidfaerae")
    assert {reading.lemma for reading in readings} == {"neidfaerae"}
    assert all("Case" in reading.feats for reading in readings)


def test_a_form_that_serves_all_genders_spans_them():
    table = oefst.paradigm("sē+Det")[0].tables[0]
    assert table.columns == ("masc.", "neut.", "fem.")
    assert "─ þāra (þǣra) ─" in str(table) and str(table).count("–") == 1


def test_a_heading_has_the_class_and_one_section():
    assert str(oefst.paradigm("helpan")[0]).splitlines()[1:4] == [
        "strong III: helpan, healp, hulpon, holpen",
        "with dat.; gen.",
        "Bosworth-Toller 18680; Wright § 499",
    ]
    assert oefst.paradigm("stān")[0].inflection == "a-stem"


def test_no_table_declines_a_participle():
    paradigm = oefst.paradigm("willan")[0]
    assert "nolde" in str(paradigm) and "willendum" not in str(paradigm)


@pytest.mark.parametrize(("form", "lemma"), [("wæs", "wesan"), ("hulpon", "helpan")])
def test_the_paradigm_of_a_form_is_its_lemmas(form, lemma):
    first = oefst.paradigm(form)[0]
    assert first.lemma == lemma and str(first).startswith(f"{form} is ")
