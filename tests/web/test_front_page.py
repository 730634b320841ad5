"""What the front page's one box answers."""

import re
from html import unescape

import pytest

import oefst
from oefst.glossary.pages.frame import Host
from oefst.web.routes import Routes


def markup(typed):
    page = Routes(oefst.load().tagger(), Host.SERVER).answer("", {"word": typed}).content.decode()
    return page[page.index("</form>") : page.index("<h2>Go on")]


def readings(typed):
    found = re.findall('<p class="reading">(.*?)</p>', markup(typed))
    return [unescape(re.sub("<[^>]*>", "", own)).strip() for own in found]


def test_the_standard_reading_comes_first_and_a_late_spelling_is_marked():
    assert readings("cyninges") == ["cyning masc. noun king gen. sg."]
    assert "nom./acc. pl., but only as a late or Northumbrian spelling" in markup("cyninges")


@pytest.mark.parametrize(
    ("typed", "lit"),
    [("cyninges", "cyninges"), ("ðingces", "þinges"), ("gesungenne", "gesungenne")],
)
def test_the_form_is_lit_in_its_table(typed, lit):
    assert re.findall('class="here">([^<]*)', markup(typed))[:1] == [lit]


def test_an_explanation_has_no_cost_and_no_rules_name():
    assert "A late spelling of þinges: ‘gc’ is written for ‘g’." in markup("ðingces")
    assert not re.search("cost|NgSpellings|filter", markup("ðingces"))


@pytest.mark.parametrize(
    ("typed", "lemma"),
    [
        ("went", "gān"),
        ("honor", "ār"),
        ("gray", "grǣg"),
        ("feet", "fōt"),
        ("running", "iernan"),
        ("neighbors", "nēahgebūr"),
        ("set free", "frēogan"),
        ("the old king", "cyning"),
    ],
)
def test_english_is_found_however_it_is_inflected_or_spelt(typed, lemma):
    assert lemma in [reading.split()[0] for reading in readings(typed)]


def test_the_command_line_knows_that_english_too():
    assert "gān" in [lexeme.lemma for lexeme in oefst.english("went")]


@pytest.mark.parametrize("typed", ["xqzzt", "blorfingas", "asdfghjkl"])
def test_nonsense_gets_one_marked_guess(typed):
    assert len(readings(typed)) == 1 and "A guess" in markup(typed)


def test_a_phrase_is_read_in_its_context():
    answer = markup("se cyning feng to rice")
    assert "<td>took</td>" in answer and "dat. sg." in answer and "come to the throne" in answer


@pytest.mark.parametrize("typed", ["<img src=x>", '"><img', "a <img b", "\ud800", "?", "1 2", "."])
def test_what_is_typed_stays_text(typed):
    assert "<img" not in markup(typed)
