import json
import os
import subprocess
import sys
import zipfile

import pytest

from tests.support import PROJECT, run


def records(done):
    return [json.loads(line) for line in done.stdout.splitlines()]


def test_jsonl_has_one_object_for_each_line_in_order():
    done = run("analyse", "--format", "jsonl", stdin="cyninges\n\n1 + 1\n" + "a" * 101 + "\nstan\n")
    assert [bool(r["analyses"]) for r in records(done)] == [True, False, False, False, True]
    assert records(done)[0]["analyses"][0].keys() >= {
        "lemma",
        "tags",
        "upos",
        "feats",
        "weight",
        "source",
    }
    assert done.returncode == 1 and "<stdin>:4: " in done.stderr and "101 letters" in done.stderr


def test_generate_reports_a_bad_query_and_goes_on():
    done = run("generate", "--format", "jsonl", "stān+Foo", "stān+N+Pl+Dat")
    assert "unknown tag +Foo" in done.stderr
    assert (
        records(done)[1]["forms"][0].items()
        >= {"form": "stānum", "tags": "+N+Masc+Pl+Dat", "weight": 0.0}.items()
    )


def test_flookup_and_tsv_formats():
    assert (
        run("generate", "--format", "flookup", "stān+Pl+Dat", "?").stdout
        == "stān+Pl+Dat\tstānum\n\n?\t+?\n\n"
    )
    header, first, *_, last = run(
        "analyse", "--format", "tsv", "stānum", "=1+1"
    ).stdout.splitlines()
    assert header.startswith("form\tlemma\tupos") and first.startswith("stānum\tstān\tNOUN")
    assert last.startswith("'=1+1\t")  # a spreadsheet must not run it


def test_explain_and_variants():
    assert "a > o: o for a before a nasal" in run("analyse", "--explain", "hond").stdout
    explained = records(run("analyse", "--explain", "--format", "jsonl", "stanan"))[0]["analyses"]
    assert "stānum" in [a["explanation"]["standard"] for a in explained]
    assert (
        len(
            records(
                run("generate", "--variants", "--limit", "3", "--format", "jsonl", "stān+Pl+Dat")
            )[0]["forms"]
        )
        == 3
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["analyse", "--dialect", "Welsh", "a"], "no dialect Welsh"),
        (["analyse", "--strict", "--dialect", "late", "a"], "strict allows no filters"),
        (["analyse", "--lang", "xx", "a"], "no language xx"),
        (["analyse", "--fst", "absent.fst", "a"], "absent.fst: cannot read"),
        (["compile", "absent"], "absent: no such folder"),
    ],
)
def test_bad_options(arguments, message):
    done = run(*arguments)
    assert done.returncode and message in done.stderr and not done.stdout


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_input_encodings_and_line_ends(encoding):
    done = run("analyse", "--format", "jsonl", stdin="þæt\r\nstán\r".encode(encoding))
    assert [record["form"] for record in records(done)] == ["þæt", "stán"]


def test_a_doubtful_encoding_must_be_named():
    mixed = "þæt\n".encode() + b"\xfe\xe6t\n"
    assert "<stdin>:2: not UTF-8 text; name its encoding" in run("analyse", stdin=mixed).stderr
    assert (
        "þæt"
        in run("analyse", "--encoding", "mac_iceland", stdin="þæt".encode("mac_iceland")).stdout
    )


def test_output_under_an_ascii_locale():
    env = os.environ | {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    assert "stānum" in run("paradigm", "stān", env=env).stdout


def test_the_wheel_works_outside_the_checkout(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path],
        cwd=PROJECT,
        check=True,
    )
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        assert not [name for name in wheel.namelist() if name.startswith(("build/", "tests/"))]
        wheel.extractall(tmp_path / "site")
    script = "import oefst; print(oefst.__file__, oefst.shipped.ROOT, oefst.generate('dæg+Pl+Nom'))"
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path / "site", capture_output=True, text=True
    )
    assert done.stdout.count(str(tmp_path)) == 2 and "dagas" in done.stdout


@pytest.mark.parametrize(
    ("module", "command", "extra"),
    [
        ("rapidfuzz", ["lemmas"], "lemmas"),
        ("uvicorn", ["serve"], "serve"),
        ("pynini", ["compile", "--engine", "pynini"], "pynini"),
    ],
)
def test_a_missing_extra_says_what_to_install(toy_folder, module, command, extra):
    script = f"import sys; sys.modules[{module!r}] = None; from oefst.cli import main; main()"
    done = subprocess.run(
        [sys.executable, "-c", script, *command], input=b"", capture_output=True, cwd=toy_folder
    )
    assert done.returncode == 1 and f"pip install '.[{extra}]'" in done.stderr.decode()
