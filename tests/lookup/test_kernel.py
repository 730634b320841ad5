"""The kernel gives the same answers compiled or not, and keeps within its limits."""

import multiprocessing
import os
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import oefst
from oefst.lookup import kernel, storage
from oefst.lookup.kernel.matches import Match
from tests.lookup.test_properties import CLASSES, REWRITE, WORDS, ours
from tests.support import PROJECT, compile_texts, run

needs_compiled = pytest.mark.skipif(not kernel.IS_COMPILED, reason="the kernel is not compiled")


def answers(source, words, options):
    """All that lookup says of some words, and which kernel said it."""
    is_stored = isinstance(source, bytes)
    analyser = oefst.Analyser(storage.from_bytes(source, "")) if is_stored else oefst.load(source)
    found = [
        (repr(reading), [(member.path[:4], member.stem) for member in reading.members])
        for word in words
        for reading in analyser.analyse(word, **options)
    ]
    return kernel.IS_COMPILED, found


@pytest.fixture(scope="module")
def agree():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        with patch.dict(os.environ, OEFST_KERNEL="python"):
            pool.submit(int).result()

        def check(*question):
            theirs = pool.submit(answers, *question)
            assert theirs.result() == (False, answers(*question)[1])

        yield check


PIECES = {
    "ang": "ge un for on cyn ing stān hūs word lic e es um an od ode ost ð æ y ie c h ss r Ælf x",
    "sga": "ní ro do no m b t n marb léic ad id it s us a e í · ch x",
}


@needs_compiled
@pytest.mark.parametrize("language", PIECES)
@settings(max_examples=150)
@given(data=st.data())
def test_both_kernels_read_words_alike(agree, language, data):
    pieces = st.lists(st.sampled_from(PIECES[language].split()), min_size=1, max_size=5)
    options = [{}, {}, {"strict": True}, *[{"dialect": "late"}] * (language == "ang")]
    words = data.draw(st.lists(pieces.map("".join), min_size=1, max_size=3))
    agree(language, words, data.draw(st.sampled_from(options)))


@needs_compiled
@settings(max_examples=25)
@given(CLASSES, st.lists(REWRITE, max_size=2))
def test_both_kernels_read_any_grammar_alike(agree, tmp_path_factory, classes, rules):
    classes["Root"] += [("c", "+N", "c", "A", 0), ("c", "+V", "c", "B", 0)]
    analyser = ours(tmp_path_factory.mktemp("g"), classes, rules)
    agree(storage.to_bytes(analyser.morphology), WORDS[:120], {})


@pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")
def test_the_version_says_which_kernel_runs():
    assert "(compiled kernel)" in run("--version", env=os.environ | {"OEFST_KERNEL": ""}).stdout
    assert "(Python kernel)" in run("--version", env=os.environ | {"OEFST_KERNEL": "python"}).stdout


def test_a_kernel_that_was_compiled_from_other_sources_is_not_used(tmp_path):
    shutil.copytree(PROJECT / "oefst", tmp_path / "oefst")
    with (tmp_path / "oefst/lookup/kernel/search.py").open("a") as source:
        source.write("# edited\n")
    assert "(Python kernel)" in run("--version", cwd=tmp_path).stdout
    shutil.copytree(PROJECT / "fst", tmp_path / "fst")
    unasked = {"cwd": tmp_path, "env": os.environ | {"OEFST_KERNEL": ""}}
    assert run("analyse", "se", **unasked).stderr == ""
    assert run("analyse", stdin="se\n" * 5000, **unasked).stderr.count("not compiled") == 1
    long = run("tag", "--no-context", stdin="se cyning.\n" * 3000, **unasked)
    assert long.stderr.count("not compiled") == 1


@given(st.floats(-1e7, 1e7) | st.integers(0, 50_000).map(lambda number: number / 1000))
def test_weights_are_rounded_as_python_rounds(weight):
    match = Match()
    match.set_weight(weight)
    assert match.weight == round(weight, 2)


def test_answers_do_not_depend_on_what_was_looked_up_before(ang):
    words = ["kyningces", "hringwearda", "ungelicnysse", "Hroðmundes", "cyninqas", "forgeaf"]
    fresh = oefst.Analyser(ang.morphology)
    backwards = [fresh.analyse(word) for word in reversed(words)]
    assert [ang.analyse(word) for word in words] == backwards[::-1]


# Each letter can be read in three ways, so a word has more paths than could ever be listed.
AMBIGUOUS = """Multichar_Symbols +N
LEXICON Root
a Root ;
b:a Root "weight: 0.01" ;
c:a Root "weight: 0.02" ;
+N:0 # ;
"""


def test_of_too_many_paths_the_cheapest_are_kept(tmp_path):
    readings = compile_texts(tmp_path, AMBIGUOUS).analyse("a" * 12, guess=False)
    assert readings[0].lemma == "a" * 12 and len(readings) == 4000


def test_too_many_ways_to_read_nothing_leave_the_cheapest(tmp_path):
    choices = "".join(
        f'LEXICON L{n}\na:0 L{n + 1} ;\nb:0 L{n + 1} "weight: 0.01" ;\n' for n in range(24)
    )
    analyser = compile_texts(tmp_path, f"LEXICON Root\nx L0 ;\n{choices}LEXICON L24\nx # ;\n")
    assert analyser.analyse("xx", guess=False)[0].lemma == f"x{'a' * 24}x"


def test_an_alphabet_may_have_more_letters_than_a_mask_has_bits(tmp_path):
    letters = [chr(code) for code in range(0x4E00, 0x4E46)]
    analyser = compile_texts(tmp_path, "LEXICON Root\n" + "".join(f"x{c} # ;\n" for c in letters))
    assert [[r.lemma for r in analyser.analyse(f"x{c}")] for c in letters] == [
        [f"x{c}"] for c in letters
    ]


def test_ctrl_c_ends_a_long_search(tmp_path):
    (tmp_path / "a.fst").write_bytes(
        storage.to_bytes(compile_texts(tmp_path, AMBIGUOUS).morphology)
    )
    command = [sys.executable, "-m", "oefst", "analyse", "--fst", tmp_path / "a.fst"]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(command, bufsize=0, **pipes) as process:
        process.stdin.write(b"a\n")
        assert process.stdout.readline() == b"a\n"
        process.stdin.write(b"".join(b"a" * n + b"x\n" for n in range(40, 99)))
        process.send_signal(signal.SIGINT)
        assert process.wait(30) == 130 and process.stderr.read() == b""
