import csv
import io
import json
import shutil
import subprocess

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


def test_sentence_ids_are_unique_across_files(tmp_path):
    for name in ("a/x.txt", "b/x.txt"):
        (tmp_path / name).parent.mkdir()
        (tmp_path / name).write_text("se cyning")
    files = [*tmp_path.glob("*/x.txt"), *[DATA / "homily.xml", DATA / "gold.conllu"] * 2]
    lines = run("tag", *files).stdout.splitlines()
    ids = [line for line in lines if line.startswith("# sent_id")]
    assert len(set(ids)) == len(ids) > 6
    assert sum(line.startswith("# newdoc") for line in lines) == 6


def test_a_treebank_stays_valid():
    rows = [
        "1 He _ PRON _ _ 4 nsubj _ _",
        "2 wæs _ AUX _ Mood=Imp 4 cop _ _",
        "3 þæt _ SCONJ _ _ 4 mark _ _",
        "4 þær _ ADV _ Case=Nom|Typo=Yes 0 root _ _",
        "5 to _ X _ _ 4 goeswith _ _",
    ]
    output = run("tag", stdin="\n".join(rows).replace(" ", "\t")).stdout
    _, verb, mark, adverb, rest = (line.split("\t")[2:6] for line in output.strip().split("\n"))
    assert verb[:2] == ["wesan", "AUX"] and "Mood=Ind" in verb[3] and mark[1] == "SCONJ"
    assert adverb[3] == "Typo=Yes" and rest == ["_", "X", "_", "_"]


@pytest.mark.skipif(not shutil.which("vislcg3"), reason="vislcg3 is not installed")
def test_vislcg3_reads_every_cohort(tmp_path):
    (tmp_path / "g").write_text(
        'DELIMITERS = "<.>" ;\nSECTION\nADD (@q) ("<\\">") OR ("<\\\\>") ;\n'
    )
    cohorts = run("tag", "--format", "cg", stdin='se " \\').stdout
    done = subprocess.run(
        ["vislcg3", "-g", tmp_path / "g"], input=cohorts.encode(), capture_output=True
    )
    assert done.stdout.count(b"@q") == 2 and not done.stderr


def test_an_output_is_checked_before_the_work_and_its_name_is_noted(tmp_path):
    done = run("tag", "-o", tmp_path / "x.tsv", stdin="se cyning")
    assert "--format tsv" in done.stderr and "# text" in (tmp_path / "x.tsv").read_text("utf-8")
    for command in ("tag", "gloss", "train"):
        done = run(command, tmp_path / "absent.txt", "-o", tmp_path / "x.tsv" / "y.md")
        assert "y.md: cannot write" in done.stderr and "absent" not in done.stderr
