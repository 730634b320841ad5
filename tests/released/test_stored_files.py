"""What users stored with a release must open in every later one. Never write these files again."""

import oefst
from oefst.compiler.comparison import compare
from tests.support import DATA, compile_folder, records, run

FORMAT_1 = DATA / "format-1"
FORMAT_2 = DATA / "format-2"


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


def test_a_transducer_of_format_2():
    toy = oefst.load(FORMAT_2 / "toy.fst")
    (foot,) = {reading.lexeme for reading in toy.analyse("fēt", guess=False)}
    assert (foot.gloss, foot.id, foot.basis) == ("foot", 7, "genitive")
    assert toy.generate("foot+N+Pl+Dat", guess=False)[-1] == "fōtum"
    assert [paradigm.lexeme.gloss for paradigm in toy.paradigm("hund")] == ["dog", "hundred"]


def test_the_grammars_of_format_2_still_compile_to_their_forms():
    for name in ("toy", "english"):
        assert not compare(oefst.load(FORMAT_2 / f"{name}.fst"), compile_folder(FORMAT_2 / name))
    assert oefst.load(FORMAT_2 / "english.fst").generate("city+N+Pl") == ["cities"]


def test_a_retrained_model_of_format_2_keeps_what_it_was_taught(ang):
    tagger = ang.tagger(model=FORMAT_2 / "retrained.model")
    name, _, _, fish = tagger.tag("Blede geseah þone merefix")
    assert (name.lemma, name.feats["Case"], name.source) == ("Blēda", "Dat", "user")
    assert (fish.lemma, fish.feats["Case"]) in {("merefix", "Acc"), ("merefisc", "Acc")}


def test_checked_words_keep_their_readings_though_the_lexicon_has_changed():
    done = run("tag", "--format", "jsonl", FORMAT_2 / "checked.conllu")
    words = {x["form"]: x for sentence in records(done) for x in sentence["tokens"]}
    expected = {
        "god": ("gōd", "+A+Pos+Strong+Masc+Sg+Nom"),
        "Blede": ("Blēda", "+Prop+Masc+Sg+Dat"),
        "rihte": ("rȳht", "+N+Sg+Dat"),
        "merefix": ("merefix", "+N+Masc+Sg+Acc"),
        "ongefehte": ("ongefeht", "+N+Neut+Sg+Dat"),
        "inbrengan": ("inbrengan", "+V+Inf"),
    }
    assert {form: (words[form]["lemma"], words[form]["tags"]) for form in expected} == expected
    assert "a thane: Blede" in run("gloss", FORMAT_2 / "checked.conllu").stdout


def test_a_table_of_own_words_may_name_lemmas_that_have_been_respelt():
    mine = oefst.load(lexicon=FORMAT_2 / "own-words.csv")
    forms = ("Wīlāfinges", "hundas", "merefixas", "hranfixas", "twitterode", "scipbrōhte")
    glosses = [mine.analyse(form)[0].gloss for form in forms]
    assert glosses == ["son of Wiglaf", "hound", "whale", "orca", "to tweet", "to ship"]
