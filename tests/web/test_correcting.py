"""Correcting a text on its page, in Chromium."""

import json
import random

import docx
import pytest
from playwright.sync_api import expect

from tests.support import DATA, run

TEXT = "Se god man com to Blede.\nBlede wæs god."


@pytest.fixture
def opened(page, tmp_path):
    run("gloss", "-o", tmp_path / "a.html", stdin=TEXT)
    page.goto((tmp_path / "a.html").as_uri())
    return page


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def saved(page, path):
    with page.expect_download() as download:
        press(page, "s")
    download.value.save_as(path)
    return path


def entries(page):
    return page.locator(".glossary p").all_inner_texts()


def test_one_key_goes_to_each_doubtful_word_and_one_settles_it(page, edition):
    page.goto(edition)
    expect(page.locator(".text")).to_have_attribute("lang", "ang")
    doubtful = page.locator(".text .doubtful").all_inner_texts()
    assert doubtful
    for form in doubtful:
        press(page, "n")
        expect(page.locator("#word")).to_have_text(form)
        press(page, "1")
    expect(page.locator(".text .doubtful")).to_have_count(0)
    press(page, "Tab")
    assert page.evaluate("document.activeElement.closest('#panel') !== null")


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
    entry = "Blēda masc. name <b>a | thane\\: Blede dat. sg. 1, 2"
    assert entry in entries(opened)
    opened.reload()
    assert entry in entries(opened)
    run("gloss", saved(opened, tmp_path / "a.conllu"), "-o", tmp_path / "b.html")
    press(opened, "u")
    assert entry not in entries(opened)
    opened.goto((tmp_path / "b.html").as_uri())
    assert entry in entries(opened)
    expect(opened.locator(".text .checked")).to_have_count(2)
    expect(opened.locator(".text div")).to_have_text(TEXT.split("\n"))


def test_the_page_writes_the_glossary_that_oefst_would(page, edition, tmp_path):
    page.goto(edition)
    keys = random.Random(0).choices("112233", k=page.locator(".w").count())
    press(page, "Tab", "Enter", *(own for key in keys for own in ("1", key, "ArrowRight")))
    shown = entries(page)
    run("gloss", saved(page, tmp_path / "a.conllu"), "-o", tmp_path / "a.html")
    page.goto((tmp_path / "a.html").as_uri())
    assert entries(page) == shown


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
    page.get_by_label("A text").fill(TEXT)
    page.get_by_role("button", name="Read").click()
    page.locator("#w2").click()
    press(page, "e", "Tab")
    page.keyboard.type("fellow\n")
    page.goto(server)
    page.get_by_role("button", name="Se god man").click()
    expect(page.locator(".glossary")).to_contain_text("fellow")
    page.get_by_text("Handout").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Word", exact=True).click()
    assert download.value.suggested_filename == "Reading.docx"
    assert any("‘fellow’" in own.text for own in docx.Document(download.value.path()).paragraphs)
    path = saved(page, tmp_path / "mine.conllu")
    page.goto(server)
    page.get_by_label("A saved file").set_input_files(path)
    expect(page.locator("h1")).to_have_text("mine")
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


def test_a_switch_shows_macrons_and_dots_and_changes_nothing_that_is_saved(page, tmp_path):
    run("gloss", "-o", tmp_path / "a.html", stdin="He geceas þone dæg.")
    page.goto((tmp_path / "a.html").as_uri())
    plain, before = entries(page), saved(page, tmp_path / "a.conllu").read_text("utf-8")
    page.click("#w3")
    assert "dæges" in page.inner_text("#paradigm")
    page.click("#marks")
    expect(page.locator(".text")).to_have_text("Hē ġeċēas þone dæġ.")
    assert entries(page)[0].startswith("dæġ") and "dæġes" in page.inner_text("#paradigm")
    assert saved(page, tmp_path / "b.conllu").read_text("utf-8") == before
    page.click("#marks")
    assert entries(page) == plain
