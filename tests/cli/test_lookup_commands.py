import os

import pytest

from tests.support import records, run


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


def test_output_under_an_ascii_locale():
    env = os.environ | {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    assert "stānum" in run("paradigm", "stān", env=env).stdout
