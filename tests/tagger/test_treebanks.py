"""`train` and `evaluate` take treebanks as they are published."""

import json

import pytest

from oefst.tagger.conventions import lemmas_in
from tests.support import run

OEDT = """# sent_id = MARK.1.
1\tSe\tse-sēo-ðæt (DEM)\tDET\t_\tCase=Nom|Gender=Masc|Number=Sing\t2\tdet\t_\t_
2\tcyning\tcyning \tNOUN\t_\tCase= Nom|Number=Sing\t4\tnsubj\t_\t_\t\t
3\tðe\tðe ‘that, who’ (PRON)\tPRON\t_\tCase=Nom|PronType=Rel\t4\tnsubj\t_\t_
4\tgefeng\tfōn(ge)\tVERB \t_\tMood=Ind|Number=Sing|Person=3|Tense=Pret\t0\troot\t_\t_
5\this\this (POSS)\tPRON\t_\tCase=Acc|Number=Plur|Person=3|Poss=Yes\t6\tdet\t_\t_
6\tþegnas\tðegn\tNOUN\t_\tCase=AccDat|Number=Plur\t4\tobj\t_\t_

# sent_id = LAWS.1.
1\twæs\tbēon/wesan/sēon ‘to be’\tAUX\t_\tTense=Pret\t0\troot\t_\t_
"""
BRUNETTI = """00|001|0|0|0011|b|1|-||þæt|||nsn|se|d||that|þæt
00|001|0|0|0011|b|2|-||wæs|||p3s|wesan|v||be|wæs
00|001|0|0|0011|b|3|/||se|||nsm|se|d||that|se
00|001|0|0|0011|b|4|-||cyning|.||ns|cyning|m||king|cyning
"""


def figures(path, text, *options):
    path.write_text(text, encoding="utf-8")
    return json.loads(run("evaluate", path, "--json", *options).stdout)


def test_notes_and_other_conventions_are_no_errors(tmp_path):
    found = figures(tmp_path / "a.conllu", OEDT)
    assert (found["words"], found["lemma"], found["reading"]) == (7, 100, 100)


def test_only_some_sentences_may_be_taken(tmp_path):
    assert figures(tmp_path / "a.conllu", OEDT, "--only", "LAWS")["words"] == 1
    assert "such an id" in run("evaluate", tmp_path / "a.conllu", "--only", "X").stderr
    assert (
        "not a regular expression" in run("evaluate", tmp_path / "a.conllu", "--only", "(").stderr
    )


def test_brunettis_analysis_is_read(tmp_path):
    found = figures(tmp_path / "b.txt", BRUNETTI)
    assert (found["words"], found["reading"]) == (4, 100)
    assert run("train", tmp_path / "b.txt", "-o", tmp_path / "m").returncode == 0
    (tmp_path / "b.txt").write_text(BRUNETTI + "00|001|0|0|0012|a\n", encoding="utf-8")
    assert "b.txt:5: a line of Brunetti's" in run("evaluate", tmp_path / "b.txt").stderr


@pytest.mark.parametrize(
    ("lemma", "upos", "meant"),
    [
        ("and 'and' (CONJ)", "CCONJ", ["and"]),
        ("West-Seaxe", "PROPN", ["West-Seaxe"]),
        ("(", "PUNCT", ["("]),
    ],
)
def test_a_lemma_without_its_notes(lemma, upos, meant):
    assert lemmas_in(lemma, upos) == meant
