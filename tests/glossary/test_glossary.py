import csv

import pytest

import oefst
from tests.support import PROJECT, run

HOUSE = PROJECT / "examples" / "house-on-the-rock.txt"


@pytest.fixture(scope="module")
def house():
    return {entry.lemma: entry for entry in oefst.gloss(HOUSE).entries}


def test_a_glossary_is_in_old_english_order(house):
    lemmas = list(house)
    assert lemmas[:4] == ["āhrēosan", "and", "ǣlc", "bēon"]
    assert lemmas.index("stān") < lemmas.index("þes") < lemmas.index("wer")


def test_an_entry_has_its_class_gloss_model_link_and_uses(house):
    wind = house["wind"]
    assert (wind.word_class, wind.model) == ("masc. noun", "stān")
    assert wind.link == "https://bosworthtoller.com/35851"
    assert [(use.form, use.parse, use.lines) for use in wind.uses] == [
        ("windas", "nom. pl.", ("3", "9"))
    ]
    assert house["regn"].uses[0].form == "regen"
    assert house["mann"].uses[0].parse == "dat. sg."
    assert house["hē"].word_class == "personal pronoun"
    assert house["flōd"].lexeme.gloss.startswith("flood")
    assert "þū" not in house and all(entry.link for entry in house.values())


def test_common_words_can_be_left_out():
    lemmas = [entry.lemma for entry in oefst.gloss(HOUSE, omit_common=30).entries]
    assert "hūs" in lemmas and not {"and", "sē", "hē"} & set(lemmas)


def test_the_users_text_stays_text_in_markdown_and_tsv(tmp_path):
    glossary = oefst.gloss("[ge]hȳrde", title="*a* <b>")
    assert "# \\*a\\* \\<b\\>" in glossary.markdown() and "\\[ge\\]hȳrde" in glossary.markdown()
    (tmp_path / "a.txt").write_text("=cyning\n", "utf-8")
    run("gloss", tmp_path / "a.txt", "-o", tmp_path / "a.tsv")
    (row,) = csv.DictReader((tmp_path / "a.tsv").read_text("utf-8").splitlines(), delimiter="\t")
    assert (row["lemma"], row["form"]) == ("cyning", "cyning")
