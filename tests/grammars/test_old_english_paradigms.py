"""The paradigm files, in both directions, and the round trip over the whole lexicon."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import oefst
from oefst.compiler import find_sources
from oefst.compiler.reading.lexc import read_lexc
from oefst.compiler.sources.files import SourceFile
from oefst.compiler.sources.paradigm_files import read_expectations
from tests.support import PROJECT

FILES = sorted(PROJECT.glob("lexc/*/paradigms/*.txt"))
WORDS = [x for x in oefst.load().morphology.lexemes if x.tags and "*" not in x.lemma and x.gloss]


@pytest.mark.parametrize("path", FILES, ids=lambda path: f"{path.parts[-3]}-{path.stem}")
def test_paradigms_in_both_directions(path):
    analyser = oefst.load(path.parts[-3])
    for expected in read_expectations(SourceFile.read(path)):
        query = analyser.read_query(expected.query)
        cell = [
            f
            for f in analyser.forms(expected.query, guess=False)
            if len(f.tags) == len("".join(query.tags))
        ]
        assert {form.form for form in cell} == expected.forms, expected.place
        for form in cell:
            readings = analyser.analyse(form.form, strict=True)
            assert (query.lemma, form.tags) in [(a.lemma, a.tags) for a in readings], expected.place


def test_every_class_of_the_dictionary_has_a_paradigm(ang):
    lexicon, _ = read_lexc(find_sources(PROJECT, "ang").lexc)
    stems = [e for e in lexicon.entries() if "stems" in e.place.file and "+Var" not in e.upper]
    heads = {e.query for path in FILES for e in read_expectations(SourceFile.read(path))}
    tested = {head.split("+")[0] for head in heads}
    covered = {e.continuation for e in stems if "".join(e.upper).split("+")[0] in tested}
    assert {entry.continuation for entry in stems} - covered == set()


@pytest.mark.parametrize(
    ("query", "form"),
    [
        ("dryhten+N+Sg+Gen", "dryhtnes"),
        ("dēofol+N+Neut+Pl+Nom", "dēoflu"),
        ("drencan+V+Pst+Ind+3+Sg", "drencte"),
        ("ālīefan+V+Pst+Ind+3+Sg", "ālīefde"),
        ("þynne+A+Pos+Strong+Pl+Dat", "þynnum"),
        ("āgen+A+Pos+Strong+Masc+Sg+Acc", "āgenne"),
    ],
)
def test_a_word_is_not_mistaken_for_one_that_looks_like_it(query, form):
    assert form in oefst.generate(query, guess=False)


def test_the_lexicon_covers_the_dictionary():
    assert len({(x.lemma, x.tags.split("+")[1], x.homograph) for x in WORDS}) >= 30_000


@settings(max_examples=150)
@given(st.sampled_from(WORDS), st.randoms())
def test_every_generated_form_analyses_back_to_its_query(ang, lexeme, random):
    forms = ang.forms(lexeme.lemma + lexeme.tags)
    assert forms
    for form in random.sample(forms, min(len(forms), 25)):
        assert form.lemma + form.tags in map(str, ang.analyse(form.form))


def test_a_paradigm_prints_as_a_table():
    (paradigm,) = oefst.paradigm("fōt")
    assert paradigm.lexeme.model == "fōt" and paradigm.lexeme.id == 12072
    assert str(paradigm).splitlines()[0] == "fōt, masc. noun: foot"
    assert "  dat.  fēt    fōtum" in str(paradigm)
    verb = oefst.paradigm("helpan")[0]
    assert "  3rd sg.  hilpþ (helpeþ)    healp" in str(verb)
    assert "geholpenum" not in str(verb) and "geholpenum" in verb.render(minor=True)
