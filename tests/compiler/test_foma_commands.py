"""The commands, flags and loose habits of published scripts, held to foma's relation."""

import pytest

from oefst import Analyser, GrammarError
from oefst.compiler import compile_grammar, find_sources
from oefst.lookup import storage
from tests.compiler.test_foma_scripts import fomas
from tests.compiler.test_morphotactics import our_pairs
from tests.support import compile_folder, needs_foma, run

pytestmark = pytest.mark.filterwarnings("ignore::oefst.GrammarWarning")

NOUNS = """Multichar_Symbols +N +Sg +Pl
LEXICON Root
cat N ; fox N ;
LEXICON N
+N+Sg:0 # ; +N+Pl:s # ;
"""
FLAGGED = """Multichar_Symbols +N +Sg +Pl @P.Num.pl@ @R.Num.pl@ @D.Num@ @R.Case@
LEXICON Root
fo Stem ;
LEXICON Stem
t N ; @P.Num.pl@t N ;
LEXICON N
@D.Num@+N+Sg:@D.Num@ # ; @R.Num.pl@+N+Pl:@R.Num.pl@ # ; @R.Case@+N:@R.Case@es # ;
"""
FILES = {
    "nouns.lexc": NOUNS,
    "flagged.lexc": FLAGGED,
    "prefixes.lexc": "Multichar_Symbols @P.Num.pl@\nLEXICON Root\n@P.Num.pl@ge # ; # ;\n",
    "words.txt": "cat\ndog\n",
    "rules/all.foma": "source rules/one.script\n",
    "rules/one.script": "define Epenthesis [..] -> e || x _ s ;\n",
}
PLAIN, FLAGS = (
    "read lexc nouns.lexc\ndefine L ;\n",
    "read lexc flagged.lexc\ndefine L ;\n",
)
SCRIPTS = {
    "a flag in a context": f'{FLAGS}regex L .o. [o -> e || _ "@P.Num.pl@"] ;',
    "a flag that blocks a rule": f"{FLAGS}regex L .o. [o -> e || _ t] ;",
    "flag-is-epsilon": f"set flag-is-epsilon ON\n{FLAGS}regex L .o. [o -> e || _ t] ;",
    "a filter on a flag": f'{FLAGS}regex ~$"@P.Num.pl@" .o. L ;',
    "a rule that writes flags": f'{PLAIN}regex [L .o. f -> f "@P.A.x@" .o. s -> s "@R.A.x@"].l ;',
    "flags across lexicons": f"{FLAGS}read lexc prefixes.lexc\ndefine P ;\nregex P L ;",
    ".f": f"{FLAGS}regex L.f .o. [o -> e || _ t] ;",
    "eliminate flag": f"{FLAGS}regex L ;\neliminate flag Num",
    "./.": "regex [[a b] ./. x] & ?^{2,3} ;",
    "read text": 'read text words.txt\ndefine W ;\nregex W "+Pl":s ;',
    "a saved network": f'{PLAIN}push L\nsave stack a.fst\nclear stack\nregex @"a.fst" | {{ox}} ;',
    "source": f"source rules/all.foma\n{PLAIN}regex L .o. Epenthesis ;",
    "a comment after define": "read lexc nouns.lexc\ndefine L # words\necho >>> done\nregex L ;",
    "substitute defined": 'define S {cat} | {ox} ;\nregex X "+Pl":s ;\nsubstitute defined S for X',
    "substitute symbol": f"{PLAIN}regex L ;\nsubstitute symbol k for c",
    "a transducer as a rule": f"{PLAIN}regex L .o. [c:k -> || _ a] ;",
    "a change after a context": f"{PLAIN}regex L .o. [a -> e || c _ , o -> u || f _ , t -> d] ;",
    "a combining mark": "regex {sta} \u0304 n .o. \u0304 -> 0 ;",
}  # fmt: skip


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text, "utf-8")


def leniently(path):
    return Analyser(compile_grammar(find_sources(path), "pyfoma", lenient=True))


@needs_foma
@pytest.mark.parametrize("case", SCRIPTS)
def test_a_script_gives_fomas_relation(tmp_path, case):
    write(tmp_path, FILES | {"main.foma": SCRIPTS[case] + "\n"})
    ours = our_pairs(compile_folder(tmp_path / "main.foma"))
    assert ours == fomas(tmp_path) != set()


@needs_foma
@pytest.mark.parametrize(
    ("entries", "cause"),
    [
        ("#####\ncat N ;\n", "a comment starts with !"),
        ("=====\ncat N ;\n[page 5]\nox N ; |\nfox N ;\n", "missing ; after ====="),
        ("storm window N ;\n", "foma skips what comes before window"),
        ("cat N ; ox Missing ;\n", "no LEXICON Missing"),
        ("colon:: N ;\n", "has a stray :"),
    ],
)
def test_what_foma_skips_in_lexc_needs_lenient(tmp_path, entries, cause):
    lexc = f"LEXICON Root\n{entries}LEXICON N\n# ;\n"
    write(tmp_path, {"root.lexc": lexc, "main.foma": "read lexc root.lexc\n"})
    with pytest.raises(GrammarError, match=cause):
        compile_folder(tmp_path)
    assert our_pairs(leniently(tmp_path)) == fomas(tmp_path)


def test_lenient_does_not_drop_an_entry_that_lacks_its_semicolon(tmp_path):
    write(tmp_path, {"root.lexc": "LEXICON Root\ncat #\nox # ;\n"})
    with pytest.raises(GrammarError, match=r"root\.lexc:2: missing ;"):
        leniently(tmp_path)


def test_declared_punctuation_is_no_trigger_and_no_regex(tmp_path):
    lexc = "Multichar_Symbols +X %- %. %<\nLEXICON Root\n%-+X:%- # ; %.+X:%. # ; < [1|2] > # ;"
    write(tmp_path, {"root.lexc": lexc})
    expected = {("-+X", "-"), (".+X", "."), ("1", "1"), ("2", "2")}
    assert our_pairs(compile_folder(tmp_path)) == expected


def test_optional_slots_do_not_multiply_the_network(tmp_path):
    slots = range(1, 25)
    lexc = f"Multichar_Symbols {' '.join(f'+S{n}' for n in slots)}\nLEXICON Root\nkal S1 ;\n"
    lexc += "".join(f"LEXICON S{n}\n+S{n}:{chr(96 + n)}a S{n + 1} ; S{n + 1} ;\n" for n in slots)
    write(tmp_path, {"root.lexc": lexc + "LEXICON S25\n# ;"})
    analyser = compile_folder(tmp_path)
    assert len(storage.to_bytes(analyser.morphology)) < 10_000
    assert list(map(str, analyser.analyse("kalbaxa"))) == ["kal+S2+S24"]


def test_running_out_of_memory_is_a_refusal(tmp_path):
    resource = pytest.importorskip("resource")
    pytest.importorskip("pynini")
    write(tmp_path, {"huge.foma": "regex [a|b]* a [a|b]^40 ;\n"})

    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (300 << 20, 300 << 20))

    done = run("compile", tmp_path / "huge.foma", preexec_fn=limit)
    assert done.returncode == 1 and "ran out of memory" in done.stderr
    assert not (tmp_path / "huge.fst").exists()


def test_an_exact_upper_string_is_found_among_many_dead_ends(tmp_path):
    write(tmp_path, {"a.foma": 'regex ["+P":[a|b|c|d|e|f]]^9 x | "+P"^9:y z ;\n'})
    forms = compile_folder(tmp_path / "a.foma").forms_of_upper("+P" * 9 + "z")
    assert [form.form for form in forms] == ["yz"]
