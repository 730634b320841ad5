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
        ("windas", "nom. pl.", ("3", "8"))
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


def cited(glossary, lemma):
    (entry,) = (entry for entry in glossary.entries if entry.lemma == lemma)
    return [(use.form, use.parse, use.lines) for use in entry.uses]


def test_each_parse_has_its_own_lines():
    glossary = oefst.gloss("Se cyning com.\nHe geseah þone cyning.\nSe cyning for.")
    assert cited(glossary, "cyning") == [
        ("cyning", "nom. sg.", ("1", "3")),
        ("cyning", "acc. sg.", ("2",)),
    ]


def test_prose_is_numbered_by_sentence_or_by_line():
    sentence = "Se cyning com to þære byrig mid his þegnum and þær wunode lange hwile. "
    prose = f"{sentence * 2}\n\nSe biscop for."
    assert cited(oefst.gloss(prose), "biscop")[0][2] == ("3",)
    assert cited(oefst.gloss(prose, number_by="line"), "biscop")[0][2] == ("2",)
    wrapped = oefst.gloss("Se cyning\ncom. Se biscop\nfor.", number_by="sentence").handout.lines
    assert [(x.margin, str(x)) for x in wrapped] == [
        ("1", "Se cyning com."),
        ("2", "Se biscop for."),
    ]


def test_a_saved_text_is_not_tagged_again(tmp_path):
    page = oefst.gloss(HOUSE, title="Two houses", known=50, mark_text=True)
    page.save(tmp_path / "a.conllu")
    again = oefst.gloss(tmp_path / "a.conllu", tagger=oefst.load().tagger(context=False))
    assert again.interlinear() == page.interlinear() and again.docx() == page.docx()
    assert again.conllu() == page.conllu()
    done = run("gloss", tmp_path / "a.conllu", "--title", "One", "--hide-doubts")
    assert done.stdout.startswith("# One\n") and "?" not in done.stdout


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ("{", "Expecting"),
        ("[]", "not a JSON object"),
        ('{"title": 1}', "title cannot be 1"),
        ('{"glosses": "above"}', "not above"),
        ('{"edits": {"a": 1}}', "the edit of a"),
    ],
)
def test_damaged_settings_are_refused_with_their_line(tmp_path, settings, cause):
    rows = f"# sent_id = 1\n# handout = {settings}\n1\tcom" + "\t_" * 8
    (tmp_path / "a.conllu").write_text(rows, "utf-8")
    with pytest.raises(oefst.FileError, match=f"a.conllu:2: .*{cause}"):
        oefst.gloss(tmp_path / "a.conllu")
