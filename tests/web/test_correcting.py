"""Correcting a text on its page, in Chromium."""

import json
import random

import docx
import pytest
from playwright.sync_api import expect

import oefst
from tests.support import DATA, PROJECT, run
from tests.web.conftest import ask, downloaded, press

TEXT = "Se god man com to Blede.\nBlede wæs god."


def open_page(page, folder, text, *options):
    run("gloss", "-o", folder / "a.html", *options, stdin=text)
    page.goto((folder / "a.html").as_uri())
    return page


@pytest.fixture
def opened(page, tmp_path):
    return open_page(page, tmp_path, TEXT)


def saved(page, path):
    with page.expect_download() as download:
        press(page, "s")
    download.value.save_as(path)
    return path


def entries(page):
    return page.locator(".glossary p").all_inner_texts()


def printed(page):
    """All that a handout has: the title, the lines and their glosses, notes, marks and glossary."""
    parts = "h1, .line p, #notes li, .glossary p"
    marks = page.locator(".text .doubtful").evaluate_all("all => all.map(x => x.id)")
    return page.locator(parts).all_text_contents(), marks


def assert_the_students_get_the_page(page, folder):
    shown = printed(page)
    glossary = oefst.gloss(saved(page, folder / "renamed.conllu"))
    (folder / "students.html").write_text(glossary.student(), "utf-8")
    page.goto((folder / "students.html").as_uri())
    assert printed(page) == shown
    return glossary


def type_into(page, label, text):
    press(page, "g")
    page.get_by_label(label).fill(text)
    press(page, "Enter")


def test_one_key_goes_to_the_doubtful_words_first_and_one_settles_each(page, edition):
    page.goto(edition)
    expect(page.locator(".line p").first).to_have_attribute("lang", "ang")
    words, parses = (
        page.locator(f".text .unsure-{x}").all_inner_texts() for x in ("word", "parse")
    )
    assert words and parses
    for form in words + parses:
        press(page, "n")
        expect(page.locator("#word")).to_have_text(form)
        choices = page.locator("#choices li span:not([class])").all_text_contents()
        assert len(set(choices)) == len(choices) > 1
        press(page, "1")
    expect(page.locator(".text .doubtful")).to_have_count(0)
    press(page, "Tab")
    assert page.evaluate("document.activeElement.closest('#panel') !== null")


def test_a_gloss_is_changed_with_no_parse_touched_and_no_headword_split(page, tmp_path):
    open_page(page, tmp_path, "He sceolde gan.\nIc sceolde cuman.")
    page.click("#w1")
    press(page, "e", "Tab")
    page.keyboard.type("ought")
    page.get_by_role("button", name="Use for all like it").click()
    expect(page.locator(".glossary")).to_contain_text("ought: ")
    type_into(page, "Sense here", "was to")
    expect(page.locator(".text .checked")).to_have_count(0)
    glossary = assert_the_students_get_the_page(page, tmp_path)
    (entry,) = (entry for entry in glossary.entries if entry.lemma == "sculan")
    uses = [(use.parse, use.sense, use.lines) for use in entry.uses]
    assert uses == [("1st sg. past", "", ("2",)), ("3rd sg. past", "was to", ("1",))]
    assert entry.lexeme.gloss == "ought"


def test_a_word_for_all_leaves_each_its_parse_unless_that_is_asked_for_too(page, tmp_path):
    open_page(page, tmp_path, "He sceolde gan.\nIc sceolde cuman.")
    page.click("#w1")
    press(page, "a")
    expect(page.locator(".text .checked")).to_have_count(1)
    expect(page.locator(".glossary")).to_contain_text("sceolde 1st sg. past 2")
    press(page, "Shift+A")
    expect(page.locator(".glossary")).to_contain_text("sceolde 3rd sg. past 1, 2")


def test_notes_the_title_and_a_left_out_entry_are_saved(opened, tmp_path):
    opened.click("#w3")
    type_into(opened, "Note on word", "<i>a | b\\")
    type_into(opened, "Note on line", "Made up.")
    opened.get_by_label("Leave this entry out").check()
    opened.locator("#menu summary").click()
    opened.get_by_label("Title").fill("Bleda’s <tale>")
    press(opened, "Tab")
    opened.get_by_label("Glosses").select_option("beneath")
    press(opened, "Escape")
    glossary = assert_the_students_get_the_page(opened, tmp_path)
    expect(opened.locator("#notes li")).to_have_text(["com: <i>a | b\\", "Line 1: Made up."])
    assert (glossary.title, glossary.layout.glosses) == ("Bleda’s <tale>", "beneath")
    assert "cuman" not in [entry.lemma for entry in glossary.entries]


def test_a_typed_irish_verbal_noun_is_saved_as_a_noun(page, tmp_path):
    open_page(page, tmp_path, "blorfad", "--lang", "sga")
    page.click("#w0")
    press(page, "e")
    page.keyboard.type("blorfaid")
    page.get_by_label("Word class").select_option("+V")
    expect(page.get_by_label("Parse")).not_to_contain_text("uninflected")
    page.get_by_label("Parse").select_option(label="verbal noun")
    page.get_by_role("button", name="Use here").click()
    expect(page.locator(".text .checked")).to_have_count(1)
    assert "\tblorfaid\tNOUN\t+V+VN\t" in saved(page, tmp_path / "a.conllu").read_text("utf-8")


def test_a_choice_changes_the_glossary_and_can_be_undone(opened):
    before = entries(opened)
    opened.locator("#w1").click()
    opened.locator("#choices li", has_text="adjective").first.click()
    assert any(entry.startswith("gōd adjective") for entry in entries(opened))
    press(opened, "Control+z")
    assert entries(opened) == before


def test_an_own_word_serves_for_all_like_it_and_outlives_the_tab(opened, tmp_path):
    opened.locator("#w5").click()
    press(opened, "e")
    opened.keyboard.type("Blēda")
    press(opened, "Tab")
    opened.keyboard.type("<b>a | thane\\")
    opened.get_by_label("Word class").select_option("+Prop+Masc")
    opened.get_by_label("Parse").select_option("+Prop+Masc+Sg+Dat")
    opened.get_by_role("button", name="Use for all like it").click()
    entry = "Blēda masc. name <b>a | thane\\: Blede dat. sg. 1, 2?"
    expect(opened.locator(".glossary")).to_contain_text(entry)
    opened.reload()
    assert entry in entries(opened)
    run("gloss", saved(opened, tmp_path / "a.conllu"), "-o", tmp_path / "b.html")
    press(opened, "u")
    assert entry not in entries(opened)
    opened.goto((tmp_path / "b.html").as_uri())
    assert entry in entries(opened)
    expect(opened.locator(".text .checked")).to_have_count(1)
    expect(opened.locator(".line > [lang]")).to_have_text(TEXT.split("\n"))


@pytest.mark.parametrize("seed", range(2))
def test_whatever_is_done_on_the_page_is_what_oefst_hands_out(page, tmp_path, seed):
    text = (PROJECT / "examples" / "house-on-the-rock.txt").read_text("utf-8")
    text += "\nIc ⁊ iu geseah wordhordcræftas xqzzt ceorl,\tond in nomine patris et filii."
    open_page(page, tmp_path, text.replace("ā", "a").replace("ē", "e"), "--omit-common", 20 * seed)
    chance = random.Random(seed)
    for word in chance.sample(page.locator(".w").all(), 24):
        word.evaluate("word => word.click()")
        press(page, *chance.choice(["", "1", "2", "2a", "3A", "3u"]))
        if chance.random() < 0.4:
            label = chance.choice(["Sense here", "Entry’s gloss", "Note on word", "Note on line"])
            if "another language" not in page.inner_text("#answer") or "Note" in label:
                type_into(page, label, chance.choice(["one; two", "thing"]))
    if seed:
        page.click("#marks")
    assert_the_students_get_the_page(page, tmp_path)


def test_a_long_text_is_packed_and_corrected(page, tmp_path):
    open_page(page, tmp_path, "Se god man com.\n" * 400)
    expect(page.locator(".glossary")).to_contain_text("cuman")
    page.click("#w3")
    type_into(page, "Sense here", "arrived")
    assert_the_students_get_the_page(page, tmp_path)


def test_the_glossary_is_searched_and_leads_to_its_places(opened):
    press(opened, "/")
    opened.keyboard.type("cum\n")
    expect(opened.locator(".glossary p:visible")).to_have_count(1)
    expect(opened.locator("#word")).to_have_text("com")
    opened.get_by_label("Search the text").fill("")
    opened.locator(".glossary p", has_text="wæs").get_by_role("link", name="2").click()
    expect(opened.locator("#w8")).to_be_focused()


def test_a_pasted_text_is_corrected_resumed_and_handed_out(page, server, tmp_path):
    page.goto(server)
    ask(page, TEXT)
    page.locator("#w2").click()
    press(page, "e", "Tab")
    page.keyboard.type("fellow\n")
    expect(page.locator(".glossary")).to_contain_text("fellow")
    page.locator("#w5").click()
    press(page, "e")
    page.keyboard.type("cyning")
    press(page, "Tab")
    expect(page.locator("#own").get_by_label("Gloss")).to_have_attribute("placeholder", "king")
    press(page, "Enter")
    expect(page.locator("#paradigm")).to_contain_text("cyningum")
    page.goto(server)
    page.get_by_role("button", name="Se god man").click()
    expect(page.locator(".glossary")).to_contain_text("fellow")
    download = downloaded(page, "Word")
    assert download.suggested_filename == "Reading.docx"
    assert any("‘fellow’" in own.text for own in docx.Document(download.path()).paragraphs)
    assert_the_students_get_the_page(page, tmp_path)
    page.goto(server)
    page.get_by_label("saved file").set_input_files(tmp_path / "renamed.conllu")
    expect(page.locator("h1")).to_have_text("Reading")
    expect(page.locator(".glossary")).to_contain_text("fellow")


def test_the_front_page_goes_from_english(page, server):
    page.goto(server)
    page.get_by_label("English").fill("dog")
    press(page, "Enter")
    expect(page.locator(".reading").first).to_contain_text("hund masc. noun")


def test_a_draft_that_the_released_page_left_opens_whole(page, server, tmp_path):
    page.goto(server)
    stored = json.loads((DATA / "format-2/drafts.json").read_text("utf-8"))
    page.evaluate("stored => Object.assign(localStorage, stored)", stored)
    page.reload()
    page.get_by_role("button", name="Se god man com to Blede").click()
    expect(page.locator(".glossary")).to_contain_text("a thane")
    rows = [x.split("\t") for x in saved(page, tmp_path / "a.conllu").read_text().splitlines()]
    checked = [row[2] for row in rows if "Checked=Yes" in row[-1]]
    assert checked == "gōd Blēda rȳht Blēda merefix ongefeht abbot inbrengan".split()
    assert_the_students_get_the_page(page, tmp_path)


def test_a_switch_shows_macrons_and_dots_and_changes_no_word_that_is_saved(page, tmp_path):
    def rows():
        lines = saved(page, tmp_path / "a.conllu").read_text("utf-8").splitlines()
        return [line for line in lines if not line.startswith("# handout")]

    open_page(page, tmp_path, "He geceas þone dæg.")
    plain, before = entries(page), rows()
    page.click("#w3")
    expect(page.locator("#paradigm")).to_contain_text("dæges")
    page.click("#marks")
    expect(page.locator(".line > [lang]")).to_have_text("Hē ġeċēas þone dæġ.")
    expect(page.locator("#paradigm")).to_contain_text("dæġes")
    assert entries(page)[0].startswith("dæġ") and rows() == before
    page.click("#marks")
    assert entries(page) == plain
