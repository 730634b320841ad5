import shutil
import subprocess
import sys

import pytest
from playwright.sync_api import sync_playwright

from tests.support import PROJECT, run

OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
PACKAGES = PROJECT / ".cache" / "npm" / "node_modules"


def npm_package(name):
    if not (PACKAGES / name).is_dir():
        pytest.skip(f"{name} is not installed; run make npm")
    return PACKAGES / name


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def ask(page, text):
    """Type into the front page's box, and wait for the page that answers."""
    page.get_by_label("a phrase, or a text").fill(text)
    page.evaluate("document.body.isOld = true")
    page.locator("#go").click()
    page.wait_for_function("() => !document.body?.isOld && document.querySelector('footer')")


def downloaded(page, label):
    page.locator("#menu summary").click()
    with page.expect_download() as download:
        page.get_by_role("button", name=label, exact=True).click()
    return download.value


@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if not path:
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=OFFLINE)


@pytest.fixture
def page(browser):
    page, errors = browser.new_page(), []
    page.on("pageerror", lambda error: errors.append(error))
    page.on("console", lambda message: errors.append(message.text))
    yield page
    page.close()
    assert not errors


@pytest.fixture(scope="module")
def edition(tmp_path_factory):
    path = tmp_path_factory.mktemp("edition") / "house.html"
    run("gloss", PROJECT / "examples" / "house-on-the-rock.txt", "-o", path)
    return path.as_uri()


@pytest.fixture(scope="module")
def server():
    options = ["--port", "0", "--max-bytes", "9000", "--allow-origin", "http://localhost:1"]
    command = [sys.executable, "-m", "oefst", "serve", *options]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        yield process.stderr.readline().split()[0]
        process.terminate()
