"""`oefst import`."""

import gzip
import random
import subprocess
from contextlib import suppress

import pytest

import oefst
from oefst.compiler.building.importing import import_transducer
from tests.compiler.test_foma_commands import FLAGGED
from tests.compiler.test_foma_scripts import fomas
from tests.compiler.test_morphotactics import our_pairs
from tests.compiler.test_twolc import hfsts, write
from tests.support import needs_foma, needs_hfst, run

pytestmark = pytest.mark.filterwarnings("ignore::oefst.GrammarWarning")

ATT = "0\t1\to\to\n1\t2\tx\tx\n2\t3\t+N\t@0@\t1.5\n2\t3\t+V\t@0@\t0.25\n3\t4\t+Pl\ts\n3\n4\t0.5\n"
FOMA = """##foma-net 1.0##
##props##
2 2 3 4 1 1 1 1 1 1 1 2 A
##sigma##
0 @_EPSILON_SYMBOL_@
3 a
4 +N
##states##
0 3 1 0
1 4 0 2 0
2 -1 -1 1
-1 -1 -1 -1 -1
##end##
"""


def imported(path, **options):
    return oefst.Analyser(import_transducer(path, engine="pyfoma", **options))


@needs_foma
@pytest.mark.parametrize("command", ["save stack net", "write att net"])
def test_fomas_files_keep_their_relation_and_their_flags(tmp_path, command):
    (tmp_path / "root.lexc").write_text(FLAGGED)
    (tmp_path / "main.foma").write_text(f"read lexc root.lexc\n{command}\n")
    expected = fomas(tmp_path)
    assert (
        our_pairs(imported(tmp_path / "net"))
        == expected
        == {("fot+N+Sg", "fot"), ("fot+N+Pl", "fot")}
    )


@needs_hfst
def test_an_analyser_of_hfsts_is_inverted(tmp_path):
    expected = hfsts(write(tmp_path))
    script = "hfst-compose-intersect words.hfst rules.hfst | hfst-invert | hfst-fst2txt > a.att"
    subprocess.run(["sh", "-ec", script], cwd=tmp_path, check=True)
    assert our_pairs(imported(tmp_path / "a.att", invert=True)) == expected
    with pytest.raises(oefst.FileError, match="hfst-fst2txt"):
        imported(tmp_path / "words.hfst")


def test_an_import_is_looked_up_by_weight_and_tagged(tmp_path):
    (tmp_path / "a.att").write_text(ATT)
    assert run("import", "a.att", "-o", "a.fst", cwd=tmp_path).returncode == 0
    readings = oefst.load(tmp_path / "a.fst").analyse("oxs")
    assert [(str(x), x.members[0].path.weight) for x in readings] == [
        ("ox+V+Pl", 0.75),
        ("ox+N+Pl", 2.0),
    ]
    assert "\tox\t" in run("tag", "--fst", tmp_path / "a.fst", stdin="oxs").stdout


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "the network has no words"),
        (b"0\t1\ta\ta\none\n", "net:2: a line of AT&T text has"),
        (b"0\t1\ta\ta\tnan\n1\n", "net:1: a weight must be"),
        (b"0\t1\ta\ta\n1\t-3\n", "net:2: a weight must be"),
        (b"0\t1\t\xff\ta\n1\n", "net:1: this is not UTF-8"),
        (gzip.compress(FOMA.encode(), mtime=0)[:-12], "is damaged"),
        (FOMA.encode()[:-30], "net:11: "),
        (FOMA.replace("0 3 1 0", "0 9 1 0").encode(), "net:9: an arc has a symbol that"),
    ],
    ids=range(8),
)
def test_a_bad_file_is_refused_with_its_line(tmp_path, content, message):
    (tmp_path / "net").write_bytes(content)
    with pytest.raises(oefst.FileError, match=message):
        imported(tmp_path / "net")


@pytest.mark.parametrize("text", [ATT, FOMA], ids=["att", "foma"])
def test_a_damaged_file_is_refused_or_can_be_looked_up(tmp_path, text):
    chance, looked_up = random.Random(0), 0
    for _ in range(150):
        at = chance.randrange(len(text))
        new = chance.choice(
            ["", "0", "-1", "9" * 30, "\t", "\n", " ", "@0@", "@P.A.b@", "\0", "1e9"]
        )
        (tmp_path / "net").write_text(text[:at] + new + text[at + chance.randint(0, 2) :])
        with suppress(oefst.OefstError):
            analyser = imported(tmp_path / "net")
            looked_up += bool(analyser.analyse("a") + analyser.analyse("ox"))
    assert looked_up > 10
