"""What many tests share."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import oefst
from oefst.compiler import compile_grammar, find_sources
from tests.warm_start import run_forked

PROJECT = Path(__file__).parent.parent
DATA = Path(__file__).parent / "data"

needs_hfst = pytest.mark.skipif(not shutil.which("hfst-twolc"), reason="HFST is not installed")
needs_foma = pytest.mark.skipif(not shutil.which("flookup"), reason="foma is not installed")


def run(*arguments, stdin=b"", cwd=".", **options):
    """Run the command as a user would. Its output is text, and never holds a traceback.

    It starts from cold if it is given `options` for the process, or has a package of its own.
    """
    stdin, arguments = stdin.encode() if isinstance(stdin, str) else stdin, [*map(str, arguments)]
    has_own_package = Path(cwd, "oefst").is_dir() and Path(cwd).resolve() != PROJECT.resolve()
    if options or has_own_package or sys.platform != "linux":
        command = [sys.executable, "-m", "oefst", *arguments]
        done = subprocess.run(command, input=stdin, capture_output=True, cwd=cwd, **options)
    else:
        done = run_forked(arguments, stdin, cwd)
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
