"""What users stored with a release must open in every later one. Never write these files again."""

import oefst
from oefst.compiler.comparison import compare
from tests.support import DATA, compile_folder

FORMAT_1 = DATA / "format-1"


def test_a_transducer_of_format_1():
    toy = oefst.load(FORMAT_1 / "toy.fst")
    (reading,) = toy.analyse("monnan", guess=False)
    assert (str(reading), reading.source, reading.gloss) == ("mann+N+Pl+Dat", "variant", "man")
    assert [change.filter.name for change in reading.explain().changes] == ["NasalO", "Levelled"]
    assert toy.generate("fōt+N+Pl") == ["fēt", "fōtas", "fōtum"]
    assert [paradigm.lexeme.gloss for paradigm in toy.paradigm("hund")] == ["dog", "hundred"]
    assert toy.dialects == ("Anglian", "late")


def test_the_grammar_of_that_transducer_still_compiles_to_its_forms():
    assert not compare(oefst.load(FORMAT_1 / "toy.fst"), compile_folder(FORMAT_1 / "toy"))


def test_a_model_of_format_1(ang):
    tagger = ang.tagger(model=FORMAT_1 / "small.model")
    assert tagger.model.note == "a fixture"
    assert tagger.model.weights["w:þa"]["þā:ADV"] > 0
    tagged = tagger.tag("We gesawon þa bisceopas")
    assert [word.feats.get("Case") for word in tagged] == ["Nom", None, "Acc", "Acc"]
    assert ang.tag("We gesawon þa bisceopas", context=False)[-1].feats["Case"] == "Nom"
