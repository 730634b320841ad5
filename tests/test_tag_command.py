import csv
import io
import json
import signal
import subprocess
import sys
import unicodedata

import pytest

from tests.support import DATA, PROJECT, run

HYMN = PROJECT / "examples" / "caedmon.txt"
TEXT = '1: Þá cóm se cyning, 7 cwæð:\n"Hwæt!" qqxzq\n'


@pytest.fixture
def corpus(tmp_path):
    (tmp_path / "in" / "deep").mkdir(parents=True)
    (tmp_path / "in" / "a.txt").write_text(TEXT, encoding="utf-8")
    (tmp_path / "in" / "bad.txt").write_bytes(b"he com.\n" * 20_000 + b"\x89PNG\0\0")
    (tmp_path / "in" / "deep" / "c.xml").write_bytes((DATA / "homily.xml").read_bytes())
    return tmp_path / "in"


def test_conllu_is_valid_apart_from_its_syntax(tmp_path):
    udtools = pytest.importorskip("udtools")
    lines = []
    for line in run("tag", "--all", HYMN, DATA / "homily.xml").stdout.split("\n"):
        columns = line.split("\t")
        if len(columns) == 10:
            assert columns[6:9] == ["_"] * 3
            columns[6:8] = ["0", "root"] if columns[0] == "1" else ["1", "dep"]
        lines.append("\t".join(columns))
    (tmp_path / "a.conllu").write_text("\n".join(lines), encoding="utf-8")
    state = udtools.Validator(lang="ang", level=2).validate_files([str(tmp_path / "a.conllu")])
    assert state.passed(), str(state)


def test_conllu_keeps_its_comments_ids_and_other_columns():
    def rest(text):
        return [
            [c for n, c in enumerate(line.split("\t")) if n not in (2, 3, 5)]
            for line in text.split("\n")
        ]

    output = run("tag", DATA / "gold.conllu").stdout
    assert rest(output) == rest((DATA / "gold.conllu").read_text(encoding="utf-8"))
    assert "\tbisceopas\tbiscop\tNOUN\t" in output
    assert "Gloss=saw|Confidence=" in run("tag", "--details", DATA / "gold.conllu").stdout
    assert "<stdin>:2: CoNLL-U has 10 columns" in run("tag", stdin="# sent_id = 1\n1\tþa\n").stderr


def test_every_encoding_and_normal_form_gives_the_same():
    expected = run("tag", stdin=TEXT).stdout
    decomposed = unicodedata.normalize("NFD", TEXT)
    for content in (
        TEXT.replace("\n", "\r\n").encode("utf-8-sig"),
        decomposed.encode("utf-16"),
        TEXT.replace("\n", "\r").encode("cp1252"),
    ):
        assert run("tag", stdin=content).stdout == expected


def test_one_token_a_line():
    done = run(
        "tag", "--input-format", "tokens", "--format", "jsonl", stdin="se\tDET\n12\n\nGar-Dena\n"
    )
    assert [
        [t["form"] for t in json.loads(line)["tokens"]] for line in done.stdout.splitlines()
    ] == [["se", "12"], ["Gar-Dena"]]


def test_the_other_formats():
    text = 'se cyning = "<"'
    rows = list(
        csv.DictReader(
            io.StringIO(run("tag", "--format", "tsv", stdin=text).stdout), delimiter="\t"
        )
    )
    assert [row["form"] for row in rows] == ["se", "cyning", "'=", '"', "<", '"']
    assert rows[1]["analysis"] == "cyning+N+Masc+Sg+Nom"
    vertical = run("tag", "--format", "vertical", stdin=text).stdout
    assert vertical.startswith('<text id="&lt;stdin&gt;">\n<s id="stdin-1">\nse\tDET\tsē\t')
    assert "<g/>\n&lt;\t" in vertical and vertical.endswith("</s>\n</text>\n")
    cohorts = run("tag", "--format", "cg", "--all", stdin=text).stdout
    assert (
        '"<cyning>"\n\t"cyning" N Masc Sg Nom <lexicon> <P:' in cohorts
        and '"cyning" N Masc Sg Acc' in cohorts
    )


def test_a_folder_is_mirrored_and_a_bad_file_does_not_stop_the_rest(corpus, tmp_path):
    done = run("tag", corpus, "-o", tmp_path / "out", "--unknown", tmp_path / "unknown.tsv")
    assert done.returncode == 1 and "bad.txt:20001: not a text file" in done.stderr
    assert "18 words: lexicon" in done.stderr and "1 of 3 files failed" in done.stderr
    written = sorted(
        p.relative_to(tmp_path / "out").as_posix()
        for p in (tmp_path / "out").rglob("*")
        if p.is_file()
    )
    assert written == ["a.conllu", "deep/c.conllu"]
    assert (tmp_path / "unknown.tsv").read_text() == "qqxzq\t1\n"


def test_any_number_of_jobs_gives_the_same_and_nothing_of_a_bad_file(corpus, tmp_path):
    (corpus / "long.txt").write_text(HYMN.read_text(encoding="utf-8") * 200, encoding="utf-8")
    summaries = [
        run("tag", corpus, "-o", tmp_path / f"{jobs}.conllu", "--jobs", jobs).stderr
        for jobs in (1, 2)
    ]
    assert (tmp_path / "1.conllu").read_bytes() == (tmp_path / "2.conllu").read_bytes()
    assert summaries[0] == summaries[1]
    assert b"sent_id = bad" not in (tmp_path / "1.conllu").read_bytes()


def test_an_input_is_never_written_over(corpus, tmp_path):
    (tmp_path / "link.txt").symlink_to(corpus / "a.txt")
    for arguments in (
        [corpus / "a.txt", "-o", tmp_path / "link.txt"],
        [corpus, "-o", corpus, "--format", "tei"],
        [corpus / "a.txt", "--unknown", corpus / "a.txt"],
    ):
        assert "this is an input" in run("tag", *arguments).stderr
    assert (corpus / "a.txt").read_text(encoding="utf-8") == TEXT


def test_a_failure_leaves_the_old_output(corpus, tmp_path):
    (tmp_path / "old.conllu").write_text("old")
    assert run("tag", corpus / "bad.txt", "-o", tmp_path / "old.conllu").returncode == 1
    assert (tmp_path / "old.conllu").read_text() == "old" and not list(tmp_path.glob(".*"))


@pytest.mark.parametrize("ending", ["interrupt", "closed pipe"])
def test_it_streams_and_ends_quietly(ending):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([sys.executable, "-m", "oefst", "tag"], bufsize=0, **pipes) as process:
        process.stdin.write(b"he com.\nhe eode.\n")
        assert process.stdout.readline().startswith(b"# sent_id")  # before the input ends
        if ending == "interrupt":
            process.send_signal(signal.SIGINT)
        else:
            process.stdout.close()
            process.stdin.close()
        assert process.wait(30) in (130, 141)
        assert process.stderr.read() == b""
