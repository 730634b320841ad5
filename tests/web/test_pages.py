"""The reading page and the server, in a real browser and over HTTP."""

import json
from urllib.error import HTTPError
from urllib.parse import quote
from urllib.request import ProxyHandler, Request, build_opener

import pytest
from playwright.sync_api import expect

from tests.support import PROJECT, run
from tests.web.conftest import ask, npm_package, press

MARKUP = '<img src=x onerror="document.title=1"> cyning </div><script>document.title=1</script>'


def fetch(url, body=None, **headers):
    request = Request(url, body, {"Content-Type": "application/json", **headers})
    try:
        response = build_opener(ProxyHandler({})).open(request)
    except HTTPError as refusal:
        response = refusal
    with response:
        return response.status, json.load(response), response.headers


def test_a_click_shows_the_reading_its_alternatives_and_its_paradigm(page, edition):
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(edition)
    page.locator(".w", has_text="menn").click()
    expect(page.locator("#panel .reading")).to_contain_text("mann masc. noun man")
    expect(page.locator("#panel li").nth(1)).to_contain_text("pl.")
    expect(page.locator("#panel table")).to_contain_text("mannum")
    assert requests == [edition]


def test_the_keyboard_moves_through_the_text(page, edition):
    page.goto(edition)
    for key in ("Tab", "Enter", "ArrowRight"):
        page.keyboard.press(key)
    expect(page.locator("#word")).to_have_text("þāra")
    page.keyboard.press("Escape")
    expect(page.locator("#panel")).to_be_hidden()


def test_the_page_fits_a_phone_and_prints_without_its_panel(browser, edition):
    phone = browser.new_page(viewport={"width": 360, "height": 640}, has_touch=True)
    phone.goto(edition)
    phone.locator(".w", has_text="fēoll").last.tap()
    expect(phone.locator("#panel")).to_be_in_viewport()
    assert phone.evaluate("document.documentElement.scrollWidth") <= 360
    phone.emulate_media(media="print")
    expect(phone.locator("#panel")).to_be_hidden()
    expect(phone.locator(".glossary")).to_be_visible()
    phone.close()


def test_markup_in_a_text_shows_as_text(page, tmp_path):
    options = ("--input-format", "text", "--title", "</title><i>", "-o", tmp_path / "a.html")
    run("gloss", *options, stdin=MARKUP)
    page.goto((tmp_path / "a.html").as_uri())
    expect(page.locator(".line [lang]").first).to_have_text(MARKUP)
    assert page.title() == "</title><i>" and page.locator("img").count() == 0


def test_the_served_page_looks_up_a_word_typed_with_its_buttons(page, server):
    assert server.startswith("http://127.0.0.1:")
    page.goto(server)
    page.get_by_role("button", name="þ", exact=True).click()
    page.keyboard.type("egnas\n")
    expect(page.locator(".reading").first).to_contain_text("nom./acc. pl.")
    expect(page.locator("table").first).to_contain_text("þegnum")
    page.goto(f"{server}?word={quote(MARKUP[:40])}")
    expect(page.get_by_label("A word")).to_have_value(MARKUP[:40])


def test_the_served_page_reads_a_pasted_text(page, server):
    page.goto(server)
    ask(page, f"{MARKUP}\ncom")
    expect(page.locator(".line [lang]").first).to_have_text(MARKUP)
    page.locator(".w", has_text="cyning").click()
    expect(page.locator("#panel .reading")).to_contain_text("king")


def test_the_students_page_gives_one_answer_and_no_editing(page, tmp_path):
    run(
        "gloss", "--format", "student", "-o", tmp_path / "a.html", stdin=f"Se kyning com.\n{MARKUP}"
    )
    page.goto((tmp_path / "a.html").as_uri())
    page.locator(".w", has_text="kyning").click()
    expect(page.locator("#panel .reading")).to_have_text("cyning masc. noun king nom. sg.")
    expect(page.locator("#paradigm .here").first).to_have_text("cyning")
    expect(page.locator("input, select, form, img, #choices")).to_have_count(0)
    expect(page.locator(".glossary")).to_contain_text("com, see cuman")


@pytest.mark.parametrize(("width", "scheme"), [(1300, "light"), (360, "dark")])
def test_every_page_is_accessible_and_fits(page, server, edition, tmp_path, width, scheme):
    def check():
        page.evaluate((npm_package("axe-core") / "axe.min.js").read_text("utf-8"))
        assert [x["id"] for x in page.evaluate("axe.run()")["violations"]] == []
        assert page.evaluate("document.documentElement.scrollWidth") <= width

    page.set_viewport_size({"width": width, "height": 800})
    page.emulate_media(color_scheme=scheme)
    for typed in ("cyninges", "se cyning com"):
        page.goto(f"{server}?word={typed}")
        check()
    page.goto(edition)
    press(page, "n", "g")
    page.locator("#menu summary").click()
    check()
    poem = PROJECT / "examples" / "caedmon.txt"
    run("gloss", poem, "--format", "student", "-o", tmp_path / "a.html")
    page.goto((tmp_path / "a.html").as_uri())
    page.locator("#w2").click()
    expect(page.locator("#paradigm table").first).to_be_visible()
    check()


def test_the_json_routes(server):
    api = f"{server}api/"
    assert fetch(f"{api}analyse?word=cyninges")[1]["analyses"][0]["tags"] == "+N+Masc+Sg+Gen"
    assert fetch(f"{api}generate?query=stan+N+Pl+Dat")[1]["forms"][0]["form"] == "stānum"
    assert fetch(f"{api}paradigm?lemma=helpan")[1]["paradigms"][0]["model"] == "helpan"
    tokens = fetch(f"{api}tag", json.dumps({"text": "se cyning"}).encode())[1]["tokens"]
    assert [(token["lemma"], token["start"]) for token in tokens] == [("sē", 0), ("cyning", 3)]
    paths = fetch(f"{server}openapi.json")[1]["paths"]
    assert sorted(paths) == [f"/api/{name}" for name in ("analyse", "generate", "paradigm", "tag")]
    for origin, allowed in (("http://localhost:1", "http://localhost:1"), ("http://x.test", None)):
        headers = fetch(f"{api}analyse?word=a", Origin=origin)[2]
        assert headers["Access-Control-Allow-Origin"] == allowed


@pytest.mark.parametrize(
    ("route", "body", "status", "cause"),
    [
        ("tag", json.dumps({"text": "a " * 5000}).encode(), 413, "limit of 9,000 bytes"),
        ("tag", b"{", 422, "JSON"),
        ("analyse", None, 422, "word"),
        ("analyse?word=" + "a" * 101, None, 400, "101 letters"),
        ("generate?query=stan+Foo", None, 400, "unknown tag +Foo"),
    ],
    ids=["oversized", "malformed", "incomplete", "long word", "unknown tag"],
)
def test_a_bad_request_gets_a_clear_refusal(server, route, body, status, cause):
    answer = fetch(f"{server}api/{route}", body)
    assert answer[0] == status and cause in answer[1]["error"]


def test_a_port_in_use_is_reported(server):
    done = run("serve", "--port", server.rstrip("/").rpartition(":")[2])
    assert done.returncode == 1 and "cannot listen" in done.stderr
