"""The static site, with the package running in Chromium."""

import threading
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import docx
from playwright.sync_api import expect

import oefst
from oefst.web.site import PYODIDE_ADDRESS
from tests.support import PROJECT, run
from tests.web.conftest import ask, downloaded, npm_package, press

LOADING = 120_000


def test_a_teacher_reads_corrects_and_hands_out_with_no_server(page, tmp_path):
    requests = []

    class Host(SimpleHTTPRequestHandler):
        def log_message(self, *_):
            requests.append(self.requestline)

    run("site", "-o", tmp_path / "class", "--pyodide", npm_package("pyodide"))
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Host, directory=tmp_path)) as host:
        threading.Thread(target=host.serve_forever, daemon=True).start()
        page.goto(f"http://127.0.0.1:{host.server_port}/class/")
        expect(page.locator("#progress progress")).to_be_visible()
        expect(page.locator("#progress")).to_have_count(0, timeout=LOADING)
        ask(page, "cyninges")
        page.reload()
        host.shutdown()
    assert all(x.startswith("GET /class/") and "cyning" not in x for x in requests)
    # The host is gone, so all that follows comes from what the first visit kept.
    page.reload()
    expect(page.locator(".reading")).to_contain_text("king gen. sg.", timeout=LOADING)
    poem = (PROJECT / "examples" / "caedmon.txt").read_text("utf-8")
    ask(page, poem)
    native = oefst.gloss(poem, title="Reading")
    assert downloaded(page, "Markdown").path().read_text("utf-8") == native.markdown()
    page.click("#w2")
    expect(page.locator("#paradigm")).to_contain_text("herede")
    press(page, "g")
    page.keyboard.type("to extol\n")
    rows = docx.Document(downloaded(page, "Word").path()).tables[0].rows
    assert "to extol" in rows[0].cells[1].text
    assert "to extol" in downloaded(page, "LaTeX").path().read_text("utf-8")
    assert "collection.anki2" in zipfile.ZipFile(downloaded(page, "Anki deck").path()).namelist()
    page.get_by_role("link", name="oefst").click()
    page.get_by_role("button", name="Nū sculon").click()
    expect(page.locator(".glossary")).to_contain_text("to extol")


def test_pyodide_comes_from_a_pinned_address_and_a_site_is_replaced(tmp_path):
    (tmp_path / "oefst-0123456789ab.zip").touch()
    assert run("site", "-o", tmp_path, "--lang", "sga", "--no-context").returncode == 0
    assert PYODIDE_ADDRESS in (tmp_path / "worker.js").read_text("utf-8")
    assert len(list(tmp_path.glob("*.zip"))) == 1 and not (tmp_path / "pyodide").exists()


def test_a_folder_of_other_files_and_a_wrong_pyodide_are_refused(tmp_path):
    (tmp_path / "index.html").write_text("mine")
    assert "holds other files" in run("site", "-o", tmp_path).stderr
    assert "npm install pyodide" in run("site", "-o", tmp_path / "a", "--pyodide", tmp_path).stderr
    assert [path.name for path in tmp_path.iterdir()] == ["index.html"]
