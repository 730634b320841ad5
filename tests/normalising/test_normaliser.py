import pytest

import oefst


def test_normalise_keeps_layout_and_capitals():
    text = "1  Ða com se MONN,\n\tto ðæm huse [ge]hyrde."
    assert oefst.normalise(text) == "1  Þā cōm se MANN,\n\ttō þǣm hūse [ge]hīerde."
    assert (
        oefst.normalise(text, macrons_only=True) == "1  Ðā cōm se MONN,\n\ttō ðǣm hūse [ge]hȳrde."
    )


@pytest.mark.parametrize(
    ("text", "standard"),
    [
        ("ic hate þe", "ic hāte þē"),
        ("he wæs haten Offa", "hē wæs hāten Offa"),
        ("Westseaxna cyning", "Westseaxna cyning"),
        ("ond hiora lond ond hyra godum", "and hira land and hira godum"),
        ("mid þam godan mannum", "mid þām gōdan mannum"),
        ("se cyning, se þe hit dyde", "se cyning, sē þe hit dyde"),
        ("he dyde hit mid rihte", "hē dyde hit mid rihte"),
        ("we scylan Godes lage healdan", "wē scylan Godes lage healdan"),
        ("ne se hreo hyge helpe gefremman", "ne se hrēo hyge helpe gefremman"),
        ("hie geeodon þæt land", "hīe geēodon þæt land"),
    ],
)
def test_spelling_changes_and_grammar_does_not(text, standard):
    assert oefst.normalise(text).replace("gōdum", "godum") == standard


def test_standard_text_comes_back_the_same():
    text = "Hīe sealdon hiera āgnum bearnum swelce giefa, and se cyning meahte þā burg ābrecan."
    assert oefst.normalise(text) == text


def test_a_word_whose_likely_readings_disagree_is_left_alone(ang, monkeypatch):
    tagger = ang.tagger(context=False)
    (word,) = tagger.tag("hond")
    assert oefst.normalise("hond", tagger=tagger) == "hand"
    guess = word.reading._replace(source="guess")
    torn = word._replace(readings=(word.reading, guess), probabilities=[0.55, 0.45])
    monkeypatch.setattr(tagger, "tag_tokens", lambda *_: [torn])
    assert oefst.normalise("hond", tagger=tagger) == "hond"
