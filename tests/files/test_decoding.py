import pytest

from tests.support import records, run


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
