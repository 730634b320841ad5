"""Glossaries, lemma lists, attestation, patterns and normalising."""

import csv
import json
import re

import pytest

import oefst
from oefst.tools.lemma_lists import group_spellings
from tests.support import DATA, PROJECT, run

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
        ("windas", "nom./acc. pl.", ("3", "9"))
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


@pytest.mark.parametrize(
    "command", [["gloss"], ["lemmas"], ["normalise"], ["attest", "-c", "verb"]]
)
def test_every_tool_reads_what_tag_reads_and_spares_its_input(tmp_path, command):
    for name in ("homily.xml", "gold.conllu"):
        assert run(*command, DATA / name).stdout.strip()
    path = tmp_path / "text.txt"
    path.write_bytes(b"cyning\0\0\0\x01")
    assert run(*command, path, "-o", path).returncode == 1
    done = run(*command, path, "-o", tmp_path / "out")
    assert done.returncode == 1 and "text.txt" in done.stderr and not (tmp_path / "out").exists()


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


TEXT = "Hie sungon þone sang. He band hine, and wæs gebunden and eft unbunden. He lufode hine."


def test_attest_lists_a_class_with_prefixed_forms_tags_and_rivals():
    found = oefst.attest(TEXT, classes=["strong III"])
    forms = {attested.form: attested for attested in found.forms}
    assert {"sungon", "band", "gebunden"} <= set(forms) and "lufode" not in forms
    assert [rival.lemma for rival in forms["sungon"].rivals] == ["swingan"]
    assert not forms["sungon"].is_open and found.shares()["sought"] < found.shares()["context"]
    band = next(r for r in map(json.loads, found.jsonl().splitlines()) if r["form"] == "band")
    assert (band["tags"], band["count"]) == (["VBDI"], 1)
    assert band["lines"][0][1:3] == ["He", "band"]


def test_attest_takes_lemmas_and_names_a_wrong_class():
    text = "he forbær hit and bær hit"
    assert {a.form for a in oefst.attest(text, ["beran"]).forms} == {"bær", "forbær"}
    assert {a.form for a in oefst.attest(text, ["beran"], derived=False).forms} == {"bær"}
    with pytest.raises(oefst.QueryError, match="did you mean strong III"):
        oefst.attest(text, classes=["strong IIII"])


@pytest.mark.parametrize("lemma", ["cyning", "helpan", "fōt", "gōd+A", "þes"])
def test_a_pattern_matches_every_form_with_and_without_marks(ang, lemma):
    pattern = re.compile(oefst.pattern(lemma, cost=2.5))
    for form in ang.spellings(lemma, 2.5):
        assert pattern.fullmatch(form.lower())
        assert pattern.fullmatch(form.lower().translate(str.maketrans("āǣēīōūȳþ", "aæeiouyð")))
    assert not pattern.search("stānas and wordum")


def test_a_pattern_is_compact_and_has_a_cql_form(ang):
    pattern = oefst.pattern("cyning")
    assert [m[0] for m in re.finditer(pattern, "cyningc, kyninge, cynn")] == ["cyningc", "kyninge"]
    assert len(pattern) < len("|".join(ang.spellings("cyning", 4))) / 2
    assert re.fullmatch(r'\[word="[^"]+"%c\]\n', run("pattern", "stān", "--cql").stdout)


def test_normalise_keeps_layout_and_capitals():
    text = "1  Ða com se MONN,\n\tto ðæm huse [ge]hyrde."
    assert oefst.normalise(text) == "1  Þā cōm sē MANN,\n\ttō þǣm hūse [ge]hȳrde."
    assert (
        oefst.normalise(text, macrons_only=True) == "1  Ðā cōm sē MONN,\n\ttō ðǣm hūse [ge]hȳrde."
    )
