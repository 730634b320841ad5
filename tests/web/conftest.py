import shutil
import subprocess
import sys

import pytest
from playwright.sync_api import sync_playwright

from tests.support import PROJECT, run

OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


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
