import csv
import io
import json

import pytest

from tests.support import DATA, PROJECT, run

HYMN = PROJECT / "examples" / "caedmon.txt"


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
