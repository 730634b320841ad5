"""What many tests share."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import oefst
from oefst.compiler import compile_grammar, find_sources

PROJECT = Path(__file__).parent.parent
DATA = Path(__file__).parent / "data"

needs_hfst = pytest.mark.skipif(not shutil.which("hfst-twolc"), reason="HFST is not installed")
needs_foma = pytest.mark.skipif(not shutil.which("flookup"), reason="foma is not installed")


def run(*arguments, stdin=b"", **options):
    """Run the command as a user would. Its output is text, and never holds a traceback."""
    stdin = stdin.encode() if isinstance(stdin, str) else stdin
    command = [sys.executable, "-m", "oefst", *map(str, arguments)]
    done = subprocess.run(command, input=stdin, capture_output=True, **options)
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    assert "Traceback" not in done.stderr, done.stderr
    return done


def compile_folder(folder, engine="pyfoma"):
    return oefst.Analyser(compile_grammar(find_sources(folder), engine))


def compile_texts(folder, lexc, rules=""):
    (folder / "root.lexc").write_text(lexc, encoding="utf-8")
    (folder / "a.rules").write_text(rules, encoding="utf-8")
    return compile_folder(folder)


def readings(word, **options):
    return [str(analysis) for analysis in oefst.analyse(word, **options)]


def records(done):
    return [json.loads(line) for line in done.stdout.splitlines()]


def edit(path, old, new):
    assert old in path.read_text("utf-8")
    path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")
