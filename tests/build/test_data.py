import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from build.sources import corpora
from build.sources.fetching import SOURCES, fetch
from oefst.errors import FileError


@pytest.fixture
def served(tmp_path, monkeypatch):
    """A folder with a stand-in for each source, and the address of its server."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    for source in SOURCES.values():
        for path in source.paths:
            file = tmp_path / "site" / source.repository / source.revision / path
            file.parent.mkdir(parents=True, exist_ok=True)
            text = 'id,text\n1,"Ic Ælfric,\nmunuc"\n' if source.column else f"{file.name}\n"
            file.write_text(text, encoding="utf-8")
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path / "site")
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield tmp_path / "site", f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def test_each_source_is_fetched_once(tmp_path, served):
    folder = tmp_path / "data"
    fetch(folder, served[1])
    assert {path.name for path in folder.iterdir()} == set(SOURCES)
    assert (folder / "aelfric.txt").read_text("utf-8") == "Ic Ælfric, munuc\n"
    assert (folder / "oedt.conllu").read_text().split("\n\n")[1] == "ang_oedt-ud-dev.conllu"
    (folder / "ASPR.xml").write_text("mine")
    fetch(folder, served[1])
    assert (folder / "ASPR.xml").read_text() == "mine"


def test_a_missing_part_is_named_and_leaves_no_file(tmp_path, served):
    next(served[0].rglob("*-test.conllu")).unlink()
    with pytest.raises(FileError, match=r"ang_oedt-ud-test\.conllu: cannot fetch it: .*404"):
        fetch(tmp_path / "data", served[1])
    assert not (tmp_path / "data" / "oedt.conllu").exists()


def test_the_works_kept_for_measuring_are_not_read(tmp_path):
    row = "1\t{0}\t{0}" + "\t_" * 7
    (tmp_path / "oedt.conllu").write_text(
        f"# sent_id = MART.1\n{row.format('tid')}\n\n# sent_id = MARK.1\n{row.format('word')}\n"
    )
    (tmp_path / "brunetti-length.txt").write_text(
        "".join(f"0|0|0|0|{n}|a|1|-||w{x}||||w{x}|m|||w\n" for n, x in ((1590, "a"), (1591, "b")))
    )
    (tmp_path / "ASPR.xml").write_text(
        '<TEI><div xml:id="A1.1"><l>us is</l></div><div xml:id="A4.1"><l>hwæt</l></div></TEI>',
        "utf-8",
    )
    assert [word.form for word in corpora.treebank(tmp_path)] == ["word"]
    assert [word.form for word in corpora.beowulf(tmp_path)] == ["wa"]
    assert list(corpora.verse_lines(tmp_path)) == ["us is"]
