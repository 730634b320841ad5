"""Checked words keep their readings, and a model learns from them."""

import pytest

import oefst
from oefst.tagger.model import read_model
from tests.support import records, run


def conllu(*words):
    """Each word is a form, or a form with its lemma, UPOS, features and MISC."""
    rows = []
    for number, word in enumerate(words, 1):
        form, lemma, upos, feats, misc = [*word.split(), "_", "_", "_", "_"][:5]
        rows.append("\t".join([str(number), form, lemma, upos, "_", feats, "_", "_", "_", misc]))
    return "\n".join(rows) + "\n\n"


def tokens(text, *options):
    return records(run("tag", "--format", "jsonl", *options, stdin=text))[0]["tokens"]


GOOD = conllu("se", "god gōd ADJ Case=Nom|Number=Sing Checked=Yes|Gloss=kindly", "man")
NAME = "blede Blēda PROPN Case=Dat|Gender=Masc|Number=Sing Checked=Yes"


def test_a_checked_word_keeps_its_reading_in_every_command():
    assert "\tgod\tgōd\tADJ\t_\tCase=Nom|Number=Sing\t" in run("tag", stdin=GOOD).stdout
    assert tokens(GOOD, "-j", 2)[1]["lemma"] == "gōd"
    assert "adjective* kindly: god" in run("gloss", stdin=GOOD).stdout.replace(", like blind", "")
    assert run("normalise", stdin=GOOD).stdout.split()[1] == "gōd"
    assert "gōd -> god" in run("lemmas", stdin=GOOD).stdout
    assert "1 token of" in run("attest", "-l", "gōd+A", stdin=GOOD).stdout


def test_a_reading_that_the_grammar_lacks_holds_too():
    text = conllu("to", NAME)
    word = tokens(text)[1]
    assert (word["lemma"], word["tags"], word["source"]) == ("Blēda", "+Prop+Masc+Sg+Dat", "user")
    assert run("normalise", stdin=text).stdout.split()[1] == "blede"


@pytest.mark.parametrize(("case", "number"), [("Acc", "Sing"), ("Nom", "Plur")])
def test_its_neighbours_are_tagged_to_fit(case, number):
    text = conllu("þa", f"tungan tunge NOUN Case={case}|Number={number} Checked=Yes")
    feats = tokens(text)[0]["feats"]
    assert (feats["Case"], feats["Number"]) == (case, number)


def test_keep_holds_all_annotation_and_fills_the_rest():
    text = conllu("se", "god gōd ADJ", "cwæð")
    assert tokens(text)[1]["upos"] == "NOUN"
    rows = [row.split("\t") for row in run("tag", "--keep", stdin=text).stdout.splitlines()]
    assert rows[0][2] == "sē" and rows[1][2:6] == ["gōd", "ADJ", "_", "_"]
    tei = '<TEI><text><p><w>se</w> <w lemma="gōd">god</w></p></text></TEI>'
    assert '<w lemma="gōd" pos=' in run("tag", "--keep", "--format", "tei", stdin=tei).stdout


def test_evaluation_does_not_see_the_answers():
    unguessable = conllu("cyning Blēda PROPN Case=Dat|Number=Sing Checked=Yes")
    assert '"lemma": 0.0' in run("evaluate", "--json", "-", stdin=unguessable).stdout


def test_a_model_goes_on_from_the_shipped_one_and_from_its_own(tmp_path, ang):
    first, second = tmp_path / "1.model", tmp_path / "2.model"
    run("train", "-", "--from", "shipped", "-o", first, stdin=conllu("to", NAME) * 2)
    run("train", "-", "--from", first, "-o", second, stdin=GOOD.replace("man", "cwæð") * 3)
    assert read_model(second).network == read_model(ang.model_path).network
    text, plain = "He com to blede. Þa cwæð se god.", "Þa cwæð se cyning to his þegnum."
    assert {"Blēda", "gōd"} <= {word.lemma for word in ang.tagger(model=second).tag(text)}
    assert not {"Blēda", "gōd"} & {word.lemma for word in ang.tag(text)}
    assert [w.reading for w in ang.tagger(model=second).tag(plain)] == [
        w.reading for w in ang.tag(plain)
    ]
    second.write_text(second.read_text("utf-8").replace('"Blēda", "PROPN"', "1, 2"), "utf-8")
    with pytest.raises(oefst.ModelError, match="damaged"):
        read_model(second)
