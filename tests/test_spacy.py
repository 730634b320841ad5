"""The component and the tokeniser for spaCy."""

import pickle
import subprocess
import sys

import pytest
import spacy

OUR_TOKENISER = {"nlp": {"tokenizer": {"@tokenizers": "oefst.Tokeniser.v1"}}}


@pytest.fixture
def nlp():
    pipeline = spacy.blank("xx", config=OUR_TOKENISER)
    pipeline.add_pipe("oefst")
    return pipeline


def test_spacy_gets_lemma_part_of_speech_and_morphology(tmp_path):
    nlp = spacy.blank("xx")
    nlp.add_pipe("oefst")
    nlp.to_disk(tmp_path)
    doc = spacy.load(tmp_path)("Þa com se cyning.\n\n Hi comon to þam huse.")
    lemmas = [t.lemma_ for t in doc if t.pos_ in ("NOUN", "VERB")]
    assert lemmas == ["cuman", "cyning", "cuman", "hūs"]
    assert doc[-2].morph.get("Case") == ["Dat"] and doc[5].pos_ == "SPACE"


@pytest.mark.parametrize("text", ["", " ", "  He mæg  ge-sēon.\n\n[ge]bolgen **þegn**as¹ "])
def test_our_tokeniser_loses_no_character(nlp, text):
    assert nlp(text).text == text


def test_a_pipeline_that_was_used_pickles(nlp):
    nlp("he com")
    last = pickle.loads(pickle.dumps(nlp))("ic mæg ge-sēon")[-1]
    assert (last.text, last.lemma_) == ("ge-sēon", "gesēon")


def test_a_users_files_are_saved_with_the_pipeline(tmp_path):
    (table := tmp_path / "mine.tsv").write_text("lemma\tlike\tgloss\nblurg\tstān\tthing\n")
    nlp = spacy.blank("xx", config=OUR_TOKENISER)
    nlp.add_pipe("oefst", config={"lexicon": str(table)})
    nlp.to_disk(tmp_path / "saved")
    table.unlink()
    assert spacy.load(tmp_path / "saved")("mid blurgum")[1].lemma_ == "blurg"


def test_it_works_in_spawned_processes(tmp_path, nlp):
    nlp.to_disk(tmp_path)
    program = (
        "import multiprocessing, sys, spacy\n"
        "multiprocessing.set_start_method('spawn')\n"
        "docs = spacy.load(sys.argv[1]).pipe(['he com', 'he sang'], n_process=2, batch_size=1)\n"
        "print(*(doc[1].lemma_ for doc in docs))"
    )
    done = subprocess.run([sys.executable, "-c", program, tmp_path], capture_output=True, text=True)
    assert done.stdout == "cuman singan\n", done.stderr
