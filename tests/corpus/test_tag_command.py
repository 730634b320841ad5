import os
import pty
import re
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


def test_every_encoding_and_normal_form_gives_the_same():
    expected = run("tag", stdin=TEXT).stdout
    decomposed = unicodedata.normalize("NFD", TEXT)
    for content in (
        TEXT.replace("\n", "\r\n").encode("utf-8-sig"),
        decomposed.encode("utf-16"),
        TEXT.replace("\n", "\r").encode("cp1252"),
    ):
        assert run("tag", stdin=content).stdout == expected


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
        assert process.stdout.readline().startswith(b"# newdoc")  # before the input ends
        if ending == "interrupt":
            process.send_signal(signal.SIGINT)
        else:
            process.stdout.close()
            process.stdin.close()
        assert process.wait(30) in (130, 141)
        assert process.stderr.read() == b""


def test_progress_gives_a_percentage_and_an_interrupt_ends_every_job(tmp_path):
    (path := tmp_path / "long.txt").write_text("Se cyning com to þære byrig.\n" * 200_000, "utf-8")
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "oefst", "tag", path, "--jobs", "2", "-o", tmp_path / "out"]
    with subprocess.Popen(command, stderr=theirs, start_new_session=True) as process:
        os.close(theirs)
        shown = b""
        while b"words" not in shown:
            shown += os.read(ours, 1000)
        os.killpg(process.pid, signal.SIGINT)
        assert process.wait(30) == 130
    os.close(ours)
    assert re.search(rb"\d+%, 0 of 1 files", shown) and list(tmp_path.iterdir()) == [path]


def test_workers_take_large_files_in_chunks_and_keep_given_ids_apart(tmp_path):
    rows = "# sent_id = 1\n1\tcyning" + "\t_" * 8 + "\n\n"
    for name in ("a.txt", "b.txt", "d.conllu", "e.txt"):
        (tmp_path / name).write_text(rows, "utf-8")
    (tmp_path / "c.txt").write_text("Se cyning com. " * 1500 + " " * 2**19, "utf-8")
    alone, together = (run("tag", "--no-context", tmp_path, "--jobs", n).stdout for n in (1, 2))
    ids = [line for line in together.splitlines() if line.startswith("# sent_id")]
    assert together == alone and len(set(ids)) == len(ids) == 1504


def test_a_checked_row_may_have_an_empty_column():
    row = "# sent_id = 1\n1\tcyning\tcyning\tNOUN\t\t_\t_\t_\t_\tChecked=Yes\n"
    assert "\tcyning\tNOUN\t+N+Masc" in run("tag", "--all", stdin=row).stdout
