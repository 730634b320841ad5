import json
from concurrent.futures import ThreadPoolExecutor

import pytest

import oefst
from oefst.tagger.model import read_model
from oefst.tagger.tagger import Tagger
from tests.support import DATA, run

GOLD = DATA / "gold.conllu"


def test_context_chooses_the_reading():
    text = "Þā cōm se cyning, and hē geseah þā menn mid þǣre cwēne."
    tagged = oefst.tag(text)
    assert [(t.lemma, t.upos) for t in tagged if t.form.lower() == "þā"] == [
        ("þā", "ADV"),
        ("sē", "DET"),
    ]
    assert tagged[-2].feats == {"Case": "Dat", "Gender": "Fem", "Number": "Sing"}
    assert [text[t.start : t.end] for t in tagged] == [t.form for t in tagged]


def test_the_subject_decides_the_person():
    assert [
        oefst.tag([pronoun, "lufode", "hine"])[1].feats["Person"] for pronoun in ("ic", "he")
    ] == ["1", "3"]


def test_confidence_is_a_probability():
    for tagged in oefst.tag("þa wæs þæt word gehyred"):
        ranked = tagged.ranked()
        assert ranked[0] == (tagged.reading, tagged.confidence)
        assert sum(share for _, share in ranked) == pytest.approx(1)
    assert oefst.tag("mid stānum")[1].confidence > 0.95
    assert oefst.tag("word")[0].confidence < 0.8


def test_without_context_each_word_reads_the_same_everywhere():
    tagged = oefst.tag("þa com þa cwen to þa", context=False)
    assert len({t.reading for t in tagged if t.form == "þa"}) == 1


def test_a_grammar_without_a_model_can_tag(toy):
    assert [(t.lemma, t.source) for t in toy.tag("menn, xyz")] == [
        ("mann", "lexicon"),
        (",", "symbol"),
        ("xyz", "none"),
    ]


def test_threads_may_share_an_analyser():
    fresh = oefst.Analyser(oefst.load().morphology, oefst.load().model_path)
    texts = [
        f"þa com se {noun} to þæm {noun}e" for noun in ("cyning", "biscop", "engel", "ðegn")
    ] * 5
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(fresh.tag, texts)) == list(map(oefst.tag, texts))


def test_train_and_evaluate(tmp_path):
    model = tmp_path / "mine.model"
    assert run("train", GOLD, "-o", model, "--epochs", "60", "--note", "mine").returncode == 0
    assert read_model(model).note == "mine"
    before, after = (
        json.loads(run("evaluate", GOLD, "--json", *o).stdout)
        for o in (["--no-context"], ["--model", model])
    )
    assert after["words"] == 10 and after["lemma_offered"] == 100
    assert before["features"] < after["features"] == after["lemma"] == 100


def _one_word(path, form, lemma, upos, features):
    path.write_text(f"1\t{form}\t{lemma}\t{upos}\t_\t{features}" + "\t_" * 4 + "\n", "utf-8")
    return path


def test_evaluate_counts_gender(tmp_path):
    gold = _one_word(tmp_path / "gold.conllu", "cyninges", "cyning", "NOUN", "Case=Gen|Gender=Fem")
    figures = json.loads(run("evaluate", gold, "--json").stdout)
    assert (figures["reading"], figures["with_gender"], figures["after_checking"]) == (100, 0, 0)


def test_exact_lemmas_are_not_put_to_the_grammar(tmp_path):
    gold = _one_word(tmp_path / "gold.conllu", "bisceopes", "bisceop", "NOUN", "Case=Gen")
    assert json.loads(run("evaluate", gold, "--json").stdout)["lemma"] == 100
    assert json.loads(run("evaluate", gold, "--json", "--exact-lemmas").stdout)["lemma"] == 0


def test_training_needs_annotation_and_spares_its_input(tmp_path):
    blank = tmp_path / "blank.conllu"
    blank.write_text("1\tþa" + "\t_" * 8 + "\n", encoding="utf-8")
    assert "no word here has a lemma" in run("train", blank, "-o", tmp_path / "m").stderr
    assert "this is an input" in run("train", blank, "-o", blank).stderr


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("hello", "not an oefst model"),
        ('{"format": "oefst tagger model", "version": 1, "tru', "damaged"),
        (
            '{"format": "oefst tagger model", "version": 1, "note": "", "trust": 1, '
            '"weights": {"a": {"b": NaN}}}',
            "damaged",
        ),
        ('{"format": "oefst tagger model", "version": 9}', "newer oefst"),
    ],
)
def test_a_bad_model_says_why(tmp_path, text, message):
    (tmp_path / "m").write_text(text)
    with pytest.raises(oefst.ModelError, match=message):
        read_model(tmp_path / "m")


def test_where_long_vowels_are_marked_the_others_are_short():
    assert oefst.tag("And ǣlc þāra þe gehīerþ þās mīn word")[3].lemma == "þe"
    assert oefst.tag("hē wæs god and hīe wǣron menn")[2].lemma == "god"
    assert oefst.tag("he wæs swiðe god cyning")[3].lemma == "gōd"


def test_a_full_memory_forgets_the_newest_words_and_changes_no_answer(monkeypatch):
    text = "Þā cōm se cyning tō þǣre byrig. And hē sealde his þegnum gold and hringas. " * 2
    expected = [(word.reading, word.confidence) for word in oefst.tag(text)]
    monkeypatch.setattr("oefst.tagger.word_cache._REMEMBERED_READINGS", 60)
    shared = oefst.load().tagger()
    tagger = Tagger(shared.analyser, shared.model)
    assert [(word.reading, word.confidence) for word in tagger.tag(text)] == expected
    assert tagger.knows("Þā", False)
    assert not all(tagger.knows(form, False) for form in text.replace(".", "").split())
