import json
import math

import pytest

import oefst
from build.counting.irish import estimate_priors, readings_under
from build.sources.wiktionary import WiktionaryEntry, read_entries
from build.sources.wurzburg import read_lemmas


def test_only_lemmas_are_taken_and_only_their_plain_forms(tmp_path):
    rows = {
        "caraid|·cara|ro·char|[c]arsat": ("verb", "(transitive) to love"),
        "mbeirid|mberid": ("verb", "Eclipsed form of beirid."),
        "téit do": ("verb", "to apply to"),
        "fer|fir": ("noun", "man"),
        "fiur": ("noun", "dative singular of fer"),
    }
    lines = (
        f"{x}\t<i>{kind}</i><br><ol><li>{sense}</li></ol>" for x, (kind, sense) in rows.items()
    )
    (tmp_path / "old-irish-verbs.tsv").write_text("\n".join(lines), "utf-8")
    expected = [
        WiktionaryEntry("caraid", True, ["·cara", "ro·char"]),
        WiktionaryEntry("fer", False, ["fir"]),
    ]
    assert list(read_entries(tmp_path)) == expected


@pytest.mark.parametrize(
    ("headword", "form"), [("asbeir", "·epir"), ("brisid", "ro·bris"), ("macc", "maccaib")]
)
def test_a_form_counts_under_its_own_word_however_the_headword_is_spelt(headword, form):
    analyser = oefst.load("sga")
    assert readings_under(analyser, headword, form)
    assert not readings_under(analyser, headword, "caraid")


def test_a_prior_follows_the_count_of_the_lemma_in_its_own_class(tmp_path):
    lemmas = [["fer", 1, "NOUN", [], [["fer", ["1a1"] * 20], ["fiur", ["2a1"] * 10]]]]
    (tmp_path / "wurzburg-lookup.json").write_text(json.dumps(lemmas))
    priors = estimate_priors(oefst.load("sga"), read_lemmas(tmp_path), [])
    assert priors["feraid+V"] - priors["fer+N+Masc"] == pytest.approx(math.log(30.3 / 0.3))
