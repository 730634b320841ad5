"""What the commands that read a corpus have in common."""

import pytest

from tests.support import DATA, run


@pytest.mark.parametrize(
    "command", [["gloss"], ["lemmas"], ["normalise"], ["attest", "-c", "verb"]]
)
def test_every_tool_reads_what_tag_reads_and_spares_its_input(tmp_path, command):
    for name in ("homily.xml", "gold.conllu"):
        assert run(*command, DATA / name).stdout.strip()
    path = tmp_path / "text.txt"
    path.write_bytes(b"cyning\0\0\0\x01")
    assert run(*command, path, "-o", path).returncode == 1
    done = run(*command, path, "-o", tmp_path / "out")
    assert done.returncode == 1 and "text.txt" in done.stderr and not (tmp_path / "out").exists()
