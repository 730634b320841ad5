"""The shipped model: what it chooses, what it learns of a document, and its file."""

import json
import os
import subprocess
import sys

import pytest

import oefst
from oefst.compat.former_weights import with_todays_lemmas
from oefst.lookup import kernel
from oefst.lookup.kernel.languages import GramWeights
from oefst.tagger.foreign import letter_ngrams
from oefst.tagger.model import Model, read_model
from oefst.tagger.neural import NeuralScorer
from oefst.tagger.spelling_profile import NO_PROFILE
from tests.support import DATA, PROJECT, run

ANGLIAN = (
    "Se monn cwom on þæt lond mid his hondum, ond song þone song. Þæt lomb wæs strong, ond his "
    "noma wæs long. Monige men ðoncodon him, ond somod gongað on þone wong. "
)
SERMON = "Swa se witega cwæð: Beati pauperes spiritu, quoniam ipsorum est regnum. Þæt is on englisc"


@pytest.mark.parametrize(
    ("text", "at", "reading"),
    [
        ("ic sceolde faran", 1, "sculan+V+Pst+Ind+1+Sg"),
        ("he hit nam mid hondum", 4, "hand+N+Fem+Pl+Dat"),
        ("ic ðe secge soð", 1, "þū+Pron+2+Sg+Dat"),
        ("on ðone ilcan dæg", 2, "ilca+Det+Weak+Masc+Sg+Acc"),
        ("se ðe me lufað", 0, "sē+Pron+Masc+Sg+Nom"),
    ],
)
def test_agreement_and_government(text, at, reading):
    assert str(oefst.tag(text)[at].reading) == reading


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        (
            "Uton we nu lufian urne drihten. Leofan men, uton don swa us mycel þearf is.",
            {"Uton": "uton", "uton": "uton", "drihten": "dryhten", "don": "dōn"},
        ),
        (
            "He axode be ðam heahstan bebode. Uton ealle gecyrran to urum drihtene.",
            {"axode": "āscian", "heahstan": "hēah", "Uton": "uton", "drihtene": "dryhten"},
        ),
        ("Þa ofsloh man þone cyning.", {"man": "man"}),
    ],
)
def test_a_common_word_is_not_taken_for_a_rare_one(text, wanted):
    assert wanted.items() <= {word.form: word.lemma for word in oefst.tag(text)}.items()


def test_the_words_of_a_phrase_agree():
    article, noun = oefst.tag("Hie sæton æt þæm symble .".split())[3:5]
    assert (noun.lemma, article.feats["Gender"], article.feats["Case"]) == ("symbel", "Neut", "Dat")


def test_the_first_example_has_its_lemmas():
    text = (PROJECT / "examples/caedmon.txt").read_text("utf-8")
    lemmas = {word.form: word.lemma for word in oefst.tag(text)}
    assert [lemmas[form] for form in ("Weard", "wundra", "fīrum")] == ["weard", "wundor", "fīras"]


def test_latin_is_foreign_in_plain_text_unless_that_is_turned_off():
    foreign = [word.form for word in oefst.tag(SERMON) if word.source == "foreign"]
    assert foreign == "Beati pauperes spiritu quoniam ipsorum est regnum".split()
    assert not any(word.source == "foreign" for word in oefst.tag(SERMON, latin=False))
    assert "Foreign=Yes" not in run("tag", "--no-latin", stdin=SERMON).stdout


def test_a_latin_name_is_no_run_of_latin():
    words = oefst.tag("Þa cwæð sanctus Petrus to Paulum: he wæs xii wintra.")
    assert not any(word.source == "foreign" for word in words)


def test_a_documents_habits_are_found_and_make_its_spellings_likelier(ang):
    tagger = ang.tagger()
    tokens = [t for s in tagger.tokeniser.sentences([ANGLIAN]) for t in s.tokens]
    habits = tagger.habits(tagger.sample(tokens))
    assert [filter_.name for filter_ in habits.discounts] == ["NasalO"]
    assert habits.bonuses(tagger.look_up("hond", is_foreign=True)) is None
    cohort = tagger.look_up("hond")  # whose gains are its own, though the other came first
    gains = dict(zip(map(str, cohort.readings), habits.bonuses(cohort), strict=True))
    assert gains["hand+N+Fem+Sg+Nom"] > 1
    assert not ang.tagger(dialect="Kentish").habits(tagger.sample(tokens)).discounts


def test_the_summary_reports_them_and_the_jobs_change_nothing(tmp_path):
    (tmp_path / "a.txt").write_text(ANGLIAN * 120 + SERMON, encoding="utf-8")
    one, two = (run("tag", tmp_path / "a.txt", "--all", "--jobs", jobs) for jobs in "12")
    assert one.stdout == two.stdout and one.stderr == two.stderr
    assert "spelling: " in one.stderr and "nasal" in one.stderr


def test_a_name_gets_the_lemma_that_explains_all_its_forms():
    text = "Þa com Thaliarchus. He cwæð to Thaliarche, and geseah Thaliarchum."
    assert {word.lemma for word in oefst.tag(text) if word.upos == "PROPN"} == {"Thaliarchus"}


def test_both_kernels_give_the_same_probabilities():
    script = f"import oefst; print([list(x.probabilities) for x in oefst.tag({ANGLIAN!a})])"
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", script], env=os.environ | {"OEFST_KERNEL": kernel}
        )
        for kernel in ("python", "")
    }
    assert len(outputs) == 1


@pytest.mark.skipif(not kernel.IS_COMPILED, reason="the kernel is not compiled")
def test_each_instruction_set_gives_the_same_probabilities_alone_or_in_a_batch(ang):
    tagger, results = ang.tagger(), []
    sentences = [text.split() for text in (ANGLIAN + SERMON).split(".")] + [[], ["se"]]
    assert "portable" in kernel.extension.instruction_sets()
    for instructions in kernel.extension.instruction_sets():
        neural = NeuralScorer(tagger.model.network, ang.morphology.alphabet, instructions)
        words = [[neural.word(tagger.look_up(form)) for form in own] for own in sentences]
        results.append(neural.probabilities(words, NO_PROFILE))
        results.append([neural.probabilities([own], NO_PROFILE)[0] for own in words])
    assert all(result == results[0] for result in results)
    assert [len(own) for own in results[0]] == [len(own) for own in sentences]


def test_the_model_is_free_for_any_use_and_survives_saving(ang, tmp_path):
    model = read_model(ang.model_path)
    assert model.note.endswith("CC BY-SA 4.0.")
    model.save(tmp_path / "copy.model")
    assert (tmp_path / "copy.model").read_bytes() == ang.model_path.read_bytes()


@pytest.mark.parametrize(
    "damage",
    [
        lambda network: network["hidden"]["scales"].pop(),
        lambda network: network["onward"].update(values="AAAA"),
        lambda network: network["input_symbols"].pop(),
        lambda network: network.update(trust=[1, float("nan")]),
        lambda network: network["outputs"].update(scales=[], biases=[]),
    ],
)
def test_a_damaged_network_is_refused(ang, tmp_path, damage):
    stored = json.loads(ang.model_path.read_bytes())
    damage(stored["network"])
    (tmp_path / "m").write_text(json.dumps(stored))
    with pytest.raises(oefst.ModelError, match="damaged"):
        read_model(tmp_path / "m")


def test_a_users_model_knows_a_renamed_lemma_under_todays_name(ang):
    old = Model({"w:stiran": {"stēoran:VERB": 2.0}, "l:stēoran": {"VERB": 1.0}})
    weights = with_todays_lemmas(old, ang.morphology).weights
    assert weights["w:stiran"]["stīeran:VERB"] == 2.0 and weights["l:stīeran"] == {"VERB": 1.0}


def test_a_model_is_saved_in_the_earliest_format_that_holds_it(tmp_path):
    Model({"w:þa": {"ADV": 1.0}}).save(tmp_path / "m")
    assert json.loads((tmp_path / "m").read_bytes())["version"] == 1
    assert run("train", DATA / "gold.conllu", "-o", tmp_path / "m").returncode == 0
    assert json.loads((tmp_path / "m").read_bytes())["version"] == 2


@pytest.mark.parametrize("letters", ["a", "on", "dominus", "cyninges"])
def test_the_kernel_sums_the_ngrams_that_training_weighs(ang, letters):
    weights = ang.tagger().model.foreign
    expected = sum(weights.get(gram, 0.0) for gram in letter_ngrams(letters))
    assert GramWeights(weights).total(f" {letters} ") == pytest.approx(expected) != 0
