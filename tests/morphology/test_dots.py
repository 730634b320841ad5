import re
import unicodedata
import zlib
from dataclasses import replace

import pytest

import oefst
from oefst.errors import TransducerError
from oefst.lookup.dots import without_dots


@pytest.mark.parametrize(
    ("query", "forms"),
    [
        ("dæg+N", {"dæġ", "dæġes", "dagas", "dagum"}),
        ("cēosan+V", {"ċēosan", "ċēas", "curon", "coren", "ġecoren"}),
        ("hālig+A", {"hāliġ", "hālga", "hālges", "hāliġre"}),
        ("sēcan+V", {"sēċan", "sēċaþ", "sōhte"}),
        ("gieldan+V", {"ġieldan", "ġeald", "guldon"}),
        ("geat+N", {"ġeat", "gatu"}),
        ("bōc+N", {"bōc", "bēċ", "bōca"}),
        ("burg+N", {"burg", "byriġ"}),
        ("gōs+N", {"gōs", "gēs"}),
        ("cuman+V", {"cymþ", "cōm"}),
        ("slēan+V", {"slōgon", "slæġen"}),
        ("secgan+V", {"secgan", "sæġde"}),
        ("lufian+V", {"lufiġe", "ġelufod"}),
        ("ic+Pron", {"iċ", "mec", "unc"}),
        ("heofonlīc+A", {"heofonlīċ", "heofonlīca", "heofonlīċe"}),
        ("scip+N", {"scip"}),
    ],
)
def test_a_palatal_alternates_with_a_velar(query, forms):
    dotted = oefst.generate(query, dots=True)
    assert forms <= set(dotted)
    assert set(map(without_dots, dotted)) == set(oefst.generate(query))


@pytest.mark.parametrize(
    "lemma", ["cyning", "cēne", "gylden", "cǣġ", "heofonrīċe", "forġiefan", "bōcċiest", "Ċēolwulf"]
)
def test_a_root_has_its_own_dots_in_every_compound(lemma):
    assert lemma in {x.lemma for x in oefst.analyse(without_dots(lemma), dots=True)}


def test_a_compound_that_the_lexicon_lacks_has_its_members_dots():
    assert oefst.analyse("cyningdæges", dots=True)[0].lemma == "cyningdæġ"


def test_nothing_has_a_dot_unasked():
    answers = (oefst.analyse("ċeaster"), oefst.english("church"), oefst.paradigm("dæġ")[0].forms)
    assert not re.search("[ċġ]", " ".join(x.lemma + str(x) for own in answers for x in own))


def test_a_paradigm_and_a_meaning_have_dots():
    table = str(oefst.paradigm("cēosan", dots=True)[0])
    assert "strong II: ċēosan, ċēas, curon, coren" in table and "like" not in table
    assert oefst.english("church", dots=True)[0].lemma == "ċiriċe"


def test_a_scribes_spelling_gains_marks_and_keeps_its_letters():
    text = "Gyf þa hergas cwice wæron, hig comon to ðære miccle ceastre kyninges."
    marked = oefst.normalise(text, macrons_only=True, dots=True)
    assert marked == "Ġyf þā herġas cwiċe wǣron, hiġ cōmon tō ðǣre miċċle ċeastre kyninges."
    assert re.sub("[\u0304\u0307]", "", unicodedata.normalize("NFD", marked)) == text
    assert oefst.normalise("gyf he gehyrde", dots=True) == "ġif hē ġehīerde"


def test_dots_are_evidence_in_a_text_that_has_them_throughout(ang):
    def lemma(word):
        return ang.tag(f"Iċ ġeseah þone dæġ and þā ċeastre. Þǣr wæs se {word}.")[-2].lemma

    assert (lemma("gǣst"), lemma("ġæst")) == ("gāst", "giest")


def test_a_glossary_has_dotted_headwords_and_may_mark_its_text():
    text = "He geceas þone dæg."
    glossary = oefst.gloss(text, dots=True)
    assert [entry.lemma for entry in glossary.entries][:2] == ["dæġ", "ġeċēosan"]
    assert "ġeċēas, ġecuron" in glossary.markdown() and "geceas" in glossary.interlinear()
    marked = oefst.gloss(text, dots=True, mark_text=True)
    assert "Hē ġeċēas þone dæġ." in marked.latex()
    assert marked.conllu().splitlines()[1:] == oefst.gloss(text).conllu().splitlines()[1:]


def test_a_grammar_with_no_rules_for_dots_adds_none(toy):
    assert toy.generate("stān+N", dots=True) == toy.generate("stān+N")


@pytest.mark.parametrize(
    "rules", [b"junk", zlib.compress(b"[]"), zlib.compress(b'["c",[],[[[{"c":[["c",9]]}],[0]]]]')]
)
def test_damaged_rules_are_refused(ang, rules):
    damaged = oefst.Analyser(replace(ang.morphology, dot_rules=rules))
    with pytest.raises(TransducerError, match="damaged"):
        damaged.generate("cēosan+V", dots=True)
