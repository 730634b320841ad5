"""The public face."""

import pickle
import subprocess
import sys

import oefst


def test_analysers_and_readings_can_be_pickled(toy):
    reading = toy.analyse("monn")[0]
    assert pickle.loads(pickle.dumps(toy)).analyse("monn")[0] == reading
    assert pickle.loads(pickle.dumps(reading)).explain() == reading.explain()
    assert len(pickle.dumps(oefst.analyse("cyng"))) < 10_000


def test_lookup_imports_no_compiler():
    script = "import sys, oefst, oefst.cli; oefst.analyse('stan'); print(*sys.modules)"
    modules = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True
    ).stdout.split()
    assert "oefst.cli" in modules
    assert not {"pyfoma", "pynini", "oefst.compiler"} & set(modules)


def test_every_class_that_a_user_gets_back_is_exported():
    tagged, glossary = oefst.tag("se cyning")[0], oefst.gloss("se cyning")
    values = [oefst.load().tagger(), tagged, tagged.token, tagged.reading, oefst.analyse("se")[0]]
    values += [glossary, glossary.entries[0], glossary.entries[0].uses[0], glossary.passages[0]]
    values += [oefst.lemmas("se"), oefst.attest("se", "sē"), oefst.paradigm("fōt")[0].tables[0]]
    assert {type(value) for value in values} <= {getattr(oefst, name) for name in oefst.__all__}
    assert set(oefst.__all__) <= set(dir(oefst))


def test_looking_up_a_word_loads_nothing_that_reads_a_corpus():
    script = (
        "import atexit, sys; atexit.register(lambda: print(*sys.modules)); import oefst.__main__"
    )
    done = subprocess.run([sys.executable, "-c", script, "analyse", "se"], capture_output=True)
    loaded = {name.split(".")[1] for name in done.stdout.decode().split() if "oefst." in name}
    assert "lookup" in loaded
    assert loaded.isdisjoint({"tagger", "text", "glossary", "concordance", "compiler", "web"})
