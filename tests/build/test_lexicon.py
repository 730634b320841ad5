"""The programs in build/, on a few made-up entries in the dictionary's layout."""

import pytest

import oefst
from build import estimation
from build.classes import assign_classes
from build.corrections import correct
from build.entries import read_entries
from build.lemmas import gather_lemmas
from build.released import number_homographs
from build.segments import segment
from build.stems import stem_files
from build.trial import continuation_classes
from oefst.compiler import find_sources
from tests.support import DATA

ENTRIES = [
    "<B>glapan;</B> <I>p.</I> glōp, <I>pl.</I> glōpon; <I>pp.</I> glapen "
    "<I>To stare, gape</I> :-- Hē glōp, Gen. 1, 2.",
    "<B>for-glapan</B> <I>To stare away</I> :-- Gen. 1, 3.",
    "<B>glepan;</B> <I>p.</I> te <I>To startle</I> :-- Gen. 1, 4.",
    "<B>smeorn,</B> smiorn, es; <I>m. A ladle</I> :-- Gen. 1, 5.",
    "<B>smern.</B> v. smeorn.",
    "<B>smeorn,</B> es; <I>m. A thicket</I> :-- Gen. 1, 6. Gen. 1, 7.",
    "<B>bleā-þerung;</B> <I>f. Chatter</I> :-- Gen. 1, 8.",
]


def read_lemmas():
    return gather_lemmas(list(read_entries(f"key@{entry}@head" for entry in ENTRIES)), [], [])


def corrected(tmp_path, text):
    (tmp_path / "a.txt").write_text(text, encoding="utf-8")
    return correct(read_lemmas(), list(continuation_classes()), tmp_path)


def test_from_entries_to_stems(tmp_path):
    lemmas = corrected(
        tmp_path, "! a comment\nblōt+N+Masc -> new | gloss: a blot\n  | class: N_FŌT\n"
    )
    segment(lemmas)
    assign_classes(lemmas)
    assert {
        x.headword: (x.inflections[0].continuation, x.inflections[0].basis) for x in lemmas
    } == {
        "glapan": ("V_FARAN", "principal parts"),
        "for-glapan": ("V_FARAN", "base word"),
        "glepan": ("V_DRENCAN", "principal parts"),
        "smeorn": ("N_STĀN", "genitive"),
        "blēa-þerung": ("N_LEORNUNG", "shape"),
        "blōt": ("N_FŌT", "correction"),
    }
    number_homographs(lemmas, {})
    nouns = stem_files(lemmas)["nouns.lexc"]
    assert 'smeorn+Hom1+N+Masc:smeorn N_STĀN "gloss: ladle' in nouns
    assert "smeorn+Hom1+N+Masc+Var:smiorn N_STĀN" in nouns
    assert "smeorn+Hom2+N+Masc:smeorn" in nouns
    assert "\nsmern" not in nouns


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("glappan+V -> drop", "the dictionary has no glappan+V (did you mean glapan?)"),
        ("glapan+V -> class: V_FARRAN", "class cannot be V_FARRAN (did you mean V_FARAN?)"),
        ("glapan+V -> class: V_LUFIAN", "V_LUFIAN cannot inflect glapan"),
        ("glapan+V -> glos: x", "unknown field glos"),
        ("glapan+V -> prior: low", "prior must be a number"),
        ("glapan -> drop", "glapan should read like"),
        ("glapan+V drop", "a correction reads"),
    ],
)
def test_a_bad_correction_names_its_line(tmp_path, line, message):
    with pytest.raises(oefst.GrammarError) as error:
        corrected(tmp_path, f"\n{line}\n")
    assert f"a.txt:2: {message}" in str(error.value)


def test_a_filter_that_scribes_use_more_costs_less(toy):
    def estimate(count):
        words = [(toy.analyse("mann"), 900), (toy.analyse("monn"), count)]
        return estimation.estimate(find_sources(DATA / "toy"), words)["NasalO"]

    assert 1 < estimate(25) < estimate(1) < 8
