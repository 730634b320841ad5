"""Flag diacritics, requirements and < regex > entries, beside what foma makes of them."""

import subprocess
from itertools import product

import pytest

from oefst import GrammarError
from oefst.compiler.networks.relation import relation_of
from tests.support import compile_texts, needs_foma


def our_pairs(analyser, longest=9):
    network, pairs = relation_of(analyser.morphology.transducer, False), set()
    pending = [(0, "", "")]
    while pending:
        state, upper, lower = pending.pop()
        pairs |= {(upper, lower)} if state in network.finals else set()
        arcs = [(to, upper + up, lower + low) for (up, low, _), to in network.arcs[state]]
        pending += [arc for arc in arcs if len(arc[2]) <= longest]
    return pairs


def foma_pairs(folder, words, *commands):
    """What foma finds for each of `words`, obeying flags as it goes."""
    script = ["read lexc root.lexc", *commands, "save stack net.foma"]
    arguments = [part for command in script for part in ("-e", command)]
    subprocess.run(["foma", *arguments, "-s"], cwd=folder, check=True, capture_output=True)
    found = subprocess.run(
        ["flookup", folder / "net.foma"], input="\n".join(words), text=True, capture_output=True
    )
    rows = (line.split("\t") for line in found.stdout.splitlines() if line)
    return {(upper, lower) for lower, upper in rows if upper != "+?"}


def strings(letters, *lengths):
    return ["".join(word) for length in lengths for word in product(letters, repeat=length)]


FLAGS = [f"@{operator}.F.{value}@" for operator in "PNURD" for value in "xy"]
FLAGS += ["@R.F@", "@D.F@", "@C.F@", "@P.G.x@"]


@needs_foma
def test_every_sequence_of_three_flags_is_judged_as_foma_judges_it(tmp_path):
    letters = "abcdefghijklmn"
    lexc = f"Multichar_Symbols {' '.join(FLAGS)}\n"
    for name, onward in (("Root", "Second"), ("Second", "Third"), ("Third", "#")):
        entries = (f"{flag}{c} {onward} ;\n" for flag, c in zip(FLAGS, letters, strict=True))
        lexc += f"LEXICON {name}\n{''.join(entries)}"
    pairs = our_pairs(compile_texts(tmp_path, lexc))
    assert pairs == foma_pairs(tmp_path, strings(letters, 3))
    assert 500 < len(pairs) < 2000


@needs_foma
@pytest.mark.parametrize(
    "regex",
    [
        "a b | c",
        "a (b) c*",
        "[a | b]+ c:a",
        "{ab}:c [0:b | a]",
        'a "+Pl":0 (a:0) b',
        "[a b*]+ | c (c (c))",
    ],
)
def test_regex_entries_give_fomas_relation(tmp_path, regex):
    lexc = f"Multichar_Symbols +Pl +N\nLEXICON Root\n< {regex} > N ;\nLEXICON N\n+N:0 # ;\n"
    pairs = our_pairs(compile_texts(tmp_path, lexc), longest=4)
    assert pairs and pairs == foma_pairs(tmp_path, strings("abc", 1, 2, 3, 4))


PREFIXED = """Multichar_Symbols +Neg +V +Imp +Ind
LEXICON Root
Verbs ;
+Neg:ne Verbs ;
LEXICON Verbs
ga+V:ga Moods "gloss: to go" ;
LEXICON Moods
+Imp:0 # ;
+Ind:s # ;
"""


@needs_foma
def test_a_requirement_filters_the_upper_side_as_foma_does(tmp_path):
    analyser = compile_texts(tmp_path, PREFIXED, "require R = ~(.* '+Neg' .* '+Imp' .*) ;")
    commands = ["define L", 'regex ~$["+Neg" ?* "+Imp"] .o. L;']
    assert our_pairs(analyser) == foma_pairs(tmp_path, ["ga", "gas", "nega", "negas"], *commands)
    assert analyser.analyse("nega", guess=False) == []


def test_the_tags_of_a_prefix_follow_the_lemma(tmp_path):
    analyser = compile_texts(tmp_path, PREFIXED)
    assert [(str(a), a.gloss) for a in analyser.analyse("negas")] == [("ga+V+Neg+Ind", "to go")]
    assert analyser.generate("ga+Ind+Neg") == ["negas"]


@pytest.mark.parametrize(
    ("lexc", "rules", "message"),
    [
        ("LEXICON Root\n@P.F.x@a # ;", "", "root.lexc:2: @P.F.x@ is not in Multichar_Symbols"),
        ("Multichar_Symbols @Q.F.x@\nLEXICON Root\na # ;", "", "root.lexc:1: @Q.F.x@ is no flag"),
        ("LEXICON Root\n< a [b > # ;", "", "root.lexc:2: in the < regex >, a ] is missing"),
        ("LEXICON Root\na # ;", "require R = a:b ;", "a.rules:1: R is a requirement"),
    ],
)
def test_faults_are_placed(tmp_path, lexc, rules, message):
    with pytest.raises(GrammarError) as caught:
        compile_texts(tmp_path, lexc, rules)
    assert message in str(caught.value)


@needs_foma
@pytest.mark.parametrize(
    "lexc",
    [
        "Definitions\nV = a | b ;\nW = V c ;\nLEXICON Root\n<W V> # ;",
        "LEXICON Root\na # ;\nEND\nLEXICON Old\nb # ;",
        "Lexicon Root\nend # ;\nlexicon # ;",
        "LEXICON Nouns\na B ;\nLEXICON B\nb # ;",
        'LEXICON Root\na # "note: first; x" ;\nb # "see http://x" ;\nc # "to be: exist | or" ;',
        "Multichar_Symbols +N k' t́\nLEXICON Root\nk'a+N:k'a # ;\nat́+N:at́ # ;",
        "LEXICON Root\n< [a|b]:c ! a comment\n  [c^2 - a] > # ;\n<a>#;",
        "Multichar_Symbols @P.A.x@ @R.B.y@ @P.B.y@ @R.A.x@\n"
        "LEXICON Root\na@P.A.x@:a@P.B.y@ N ;\nLEXICON N\n@R.B.y@b # ;\n@R.A.x@c # ;",
    ],
)
def test_lexc_is_read_as_foma_reads_it(tmp_path, lexc):
    pairs = our_pairs(compile_texts(tmp_path, lexc + "\n"))
    words = {*strings("abc", 1, 2, 3), *(lower for _, lower in pairs)}
    assert pairs and pairs == foma_pairs(tmp_path, words)


def test_keywords_may_be_in_any_case_and_another_file_may_add_to_a_class(tmp_path):
    (tmp_path / "mine.lexc").write_text("lexicon Root\nb+N:b # ;\nend\nc # ;")
    analyser = compile_texts(tmp_path, "multichar_symbols +N\nlexicon Root\na+N:a # ;")
    assert our_pairs(analyser) == {("a+N", "a"), ("b+N", "b")}


def test_spaces_round_a_colon_are_read_as_hfst_reads_them(tmp_path):
    lexc = "LEXICON Root\na: b # ;\nc :d # ;\ne : f # ;\ng: H ;\nLEXICON H\n:h # ;"
    assert our_pairs(compile_texts(tmp_path, lexc)) == set(zip("aceg", "bdfh", strict=True))


def flagged(count, is_tested_later):
    names = [f"@{operator}.F{n}.x@" for operator in "UD" for n in range(count)]
    steps = [f"{names[n]}a L{n + 1} ;\nb L{n + 1} ;" for n in range(count * (1 + is_tested_later))]
    classes = (f"LEXICON L{n}\n{step}\n" for n, step in enumerate([*steps, "# ;"]))
    return f"Multichar_Symbols {' '.join(names)}\n{''.join(classes)}"


def test_a_feature_is_forgotten_once_nothing_can_test_it(tmp_path):
    assert compile_texts(tmp_path, flagged(30, False)).morphology.transducer.state_count == 31


def test_flags_that_explode_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("oefst.compiler.networks.flags._LARGEST", 50_000)
    with pytest.raises(GrammarError, match=r"root\.lexc:2: the flags make too many states.*F0, F1"):
        compile_texts(tmp_path, flagged(30, True))
