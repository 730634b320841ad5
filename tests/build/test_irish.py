import oefst
from build.counting.irish import right_readings
from build.sources.wiktionary import Verb, read_verbs


def test_only_verbs_are_taken_and_only_their_plain_forms(tmp_path):
    rows = {
        "caraid|·cara|ro·char|[c]arsat": "(transitive) to love",
        "mbeirid|mberid": "Eclipsed form of beirid.",
        "téit do": "to apply to",
    }
    lines = (f"{words}\t<i>verb</i><br><ol><li>{sense}</li></ol>" for words, sense in rows.items())
    (tmp_path / "verbs.tsv").write_text("\n".join(lines), "utf-8")
    assert list(read_verbs(tmp_path / "verbs.tsv")) == [Verb("caraid", ["·cara", "ro·char"])]


def test_a_form_counts_under_its_own_verb_however_the_headword_is_spelt():
    analyser = oefst.load("sga")
    for verb in (Verb("asbeir", ["·epir", "caraid"]), Verb("brisid", ["ro·bris", "caraid"])):
        assert [bool(found) for found in right_readings(analyser, verb)] == [True, False]
