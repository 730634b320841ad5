"""The examples in the docs, run in their order as a reader would run them.

A `console` block has commands after `$` or the shell's prompt, each with its output, in which `...`
stands for anything. A `text` or `diff` block that names a file writes or edits it.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pexpect
import pytest

from oefst.cli import cli
from tests.support import PROJECT

PAGES = [PROJECT / "README.md", *sorted(PROJECT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(\w+) ?(\S*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^(\$|oefst>) (.*)\n", re.MULTILINE)
ESCAPE = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]|\r")


class Terminal:
    def __init__(self, folder):
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        self.settings = os.environ | {"PATH": path, "XDG_STATE_HOME": str(folder), "TERM": "dumb"}

    def run(self, prompt, line):
        if prompt == "$" and not line.startswith("oefst shell"):
            done = subprocess.run(line, shell=True, env=self.settings, capture_output=True)
            assert done.returncode == 0, done.stderr
            return done.stdout.decode()
        if prompt == "$":
            self.shell = pexpect.spawn(line, env=self.settings, encoding="utf-8")
        else:
            self.shell.sendline(line)
        self.shell.expect(pexpect.EOF if line == "quit" else "oefst> ")
        return ESCAPE.sub("", self.shell.before).partition("\n")[2]


def edit(path, diff):
    lines = diff.splitlines(keepends=True)
    old, new = ("".join(line[1:] for line in lines if line[0] != sign) for sign in "+-")
    assert old in path.read_text("utf-8")
    path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_pages_examples_and_links_hold(page, tmp_path, monkeypatch):
    shutil.copytree(PROJECT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    text, terminal, session = page.read_text("utf-8"), Terminal(tmp_path), ""
    for kind, name, body in BLOCK.findall(text):
        if kind == "pycon":
            session += body
        elif kind == "diff":
            edit(Path(name), body)
        elif name:
            Path(name).parent.mkdir(exist_ok=True)
            Path(name).write_text(body, "utf-8")
        elif kind == "console":
            parts = COMMAND.split(body)[1:]
            for prompt, line, shown in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
                output = terminal.run(prompt, line).strip()
                pattern = ".*".join(map(re.escape, re.split(r"\s*\.\.\.\s*", shown.strip())))
                assert not shown or re.fullmatch(pattern, output, re.DOTALL), f"{line}\n{output}"
    examples = doctest.DocTestParser().get_doctest(session, {}, page.name, None, 0)
    assert doctest.DocTestRunner(verbose=False).run(examples).failed == 0
    for target in re.findall(r"\]\(([\w/.-]+)[#)]", text):
        assert (page.parent / target).exists()


def test_every_command_is_in_the_manual():
    manual = (PROJECT / "docs" / "commands.md").read_text("utf-8")
    assert [name for name in cli.commands if not re.search(rf"\b{name}\b", manual)] == []
