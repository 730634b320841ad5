"""What a teacher may rely on: the lexicon's facts, its readings and its tables."""

import pytest
from build.glosses import is_gloss
from build.released import LIST

import oefst


def lemmas(word, **options):
    return list(dict.fromkeys(reading.lemma for reading in oefst.analyse(word, **options)))


def test_every_released_lemma_still_answers_a_query(ang):
    lines = LIST.read_text("utf-8").splitlines()
    names = [line.split()[0] for line in lines if line and line[0] != "!"]
    assert len(names) >= 32_312
    # One cell of each, or all the forms of a word that lacks it
    cells = {"N": "+Dat", "Prop": "+Dat", "A": "+Pos+Strong+Pl+Gen", "V": "+Inf"}

    def answers(name):
        cell = next((cells[tag] for tag in name.split("+")[1:] if tag in cells), "")
        return ang.generate(name + cell, guess=False) or ang.generate(name, guess=False)

    assert [name for name in names if not answers(name)] == []


def test_a_released_lemma_leads_to_todays_and_keeps_its_own_spelling_first():
    assert oefst.paradigm("stēoran+V")[0].lemma == "stīeran"
    assert oefst.generate("stēoran+V+Pst+Ind+3+Sg") == ["stēorde", "stīerde"]


def test_every_word_of_the_dictionary_has_a_gloss(ang):
    assert [x.lemma for x in ang.morphology.lexemes if x.basis and not is_gloss(x.gloss)] == []


@pytest.mark.parametrize(
    ("word", "gloss"),
    [
        ("healfe", "half, side"),
        ("āre", "honour, mercy"),
        ("wīfes", "woman, wife"),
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
        ("fira", "fīras"),
        ("geong", "geong"),
        ("hwyrfan", "hwierfan"),
        ("uuiurthit", "weorþan"),
        ("aeththa", "oþþe"),
        ("hefaenricaes", "heofonrīce"),
        ("wēnstu", "wēnan"),
        ("wāstu", "witan"),
        ("Apollonio", "Apollonius"),
    ],
)
def test_the_first_reading(word, lemma):
    assert lemmas(word)[0] == lemma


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
    assert "─ þāra, þǣra ─" in str(table) and str(table).count("–") == 1


def test_a_heading_has_the_class_and_one_section():
    assert str(oefst.paradigm("helpan")[0]).splitlines()[1:3] == [
        "strong III: helpan, healp, hulpon, holpen",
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
