"""Grammars whose tags are not those of Old English."""

import pytest

from tests.compiler.test_morphotactics import our_pairs
from tests.support import compile_texts, run

GRAMMARS = {
    "repeated": "+V +1 +3 +Sg +Pl +Obj\nLEXICON Root\nsee+V:see S ;\n"
    "LEXICON S\n+3+Sg:s O ;\n+3+Pl:n O ;\n"
    "LEXICON O\n+Obj+3+Sg:it # ;\n+Obj+3+Pl:em # ;\n+Obj+1+Sg:me # ;",
    "prefix": '+N Neg+\nLEXICON Root\nNeg+:un S ;\nS ;\nLEXICON S\ndo+N:do # "a deed" ;',
    "inner": "+N +Cmp +Pl\nLEXICON Root\nsun+N+Cmp:sun S ;\nLEXICON S\nday+N+Pl:days # ;",
    "apertium": "%<n%> %<pl%> %<neg%>\nLEXICON Root\n%<neg%>:un S ;\nS ;\n"
    'LEXICON S\ncat%<n%>:cat N "a cat" ;\nLEXICON N\n# ;\n%<pl%>:s # ;',
}


@pytest.fixture(params=GRAMMARS)
def analyser(request, tmp_path):
    return compile_texts(tmp_path, f"Multichar_Symbols {GRAMMARS[request.param]}")


def test_generation_takes_back_what_analysis_prints_and_the_upper_side(analyser):
    for upper, form in our_pairs(analyser):
        (reading,) = analyser.analyse(form, guess=False)
        assert reading.upper == upper and sorted(str(reading)) == sorted(upper)
        assert analyser.generate(str(reading))[0] == analyser.generate(upper)[0] == form
        assert (reading.feats, reading.weight) == ({}, 0)


def test_flookup_and_the_shell_have_the_upper_side_unchanged(tmp_path):
    (tmp_path / "a.lexc").write_text(f"Multichar_Symbols {GRAMMARS['prefix']}")
    assert "undo" in run("shell", tmp_path, "-c", "down Neg+do+N", "-c", "trace Neg+do+N").stdout
    run("compile", tmp_path / "a.lexc")
    options = ("--fst", tmp_path / "a.fst", "--format", "flookup")
    assert run("analyse", *options, "undo", "undoo").stdout == "undo\tNeg+do+N\n\nundoo\t+?\n\n"
    assert run("generate", *options, "do+N").stdout == "do+N\tdo\n\n"
    assert "no model" in run("tag", *options[:2], stdin="undo").stderr


def test_a_grammar_in_the_old_english_tags_keeps_their_meanings(toy):
    assert toy.analyse("fōtum")[0].feats == {"Case": "Dat", "Number": "Plur"}
