"""Grammars whose rules are foma scripts."""

import subprocess

import pytest

from oefst import GrammarError, GrammarWarning
from tests.compiler.test_morphotactics import our_pairs
from tests.support import compile_folder, needs_foma, run

LEXC = """Multichar_Symbols +N +V +Sg +Pl +Past
LEXICON Root
cat N ; fox N ; city N ; beg V ; panic V ;
LEXICON N
+N+Sg:0 # ; +N+Pl:^s # ;
LEXICON V
+V:0 # ; +V+Past:^ed # ;
"""
RULES = r"""### Spelling
define V [a | e | i | o | u] ;
define Twice(X) X X ;

! A final g is doubled.
!! beg^ed -> begg^ed
define Doubling g -> Twice(g) || _ "^" {ed} ;
define EInsertion [..] -> e || s | x _ "^" s ;  # fox^s
define YToIe y -> i e || \V _ "^" s ,,
             c -> c k || V _ %^ V ;
define Cleanup "^" -> 0 ;
"""
CASCADE = "Doubling .o. EInsertion .o. YToIe .o. Cleanup"


def write(folder, script):
    (folder / "words.lexc").write_text(LEXC)
    (folder / "main.foma").write_text(script)
    return folder


def fomas(folder):
    command = ["foma", "-q", "-l", "main.foma", "-e", "print pairs > pairs.txt", "-s"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return {tuple(line.split("\t")) for line in (folder / "pairs.txt").read_text().splitlines()}


@needs_foma
@pytest.mark.parametrize(
    "ending",
    [
        f"read lexc words.lexc\ndefine Lexicon ;\ndefine All Lexicon .o. {CASCADE} ;\nregex All ;",
        f"read lexc words.lexc\ndefine L ;\ndefine L L .o. {CASCADE} ;\npush L\nsave stack a.bin",
        f"regex {CASCADE} ;\nread lexc words.lexc\ncompose net",
        f'read lexc words.lexc\ndefine L ;\nregex ~$"+Sg" .o. L .o. {CASCADE} .o. Cleanup ;',
        f'read lexc words.lexc\ndefine L ;\nregex [{{fox}} "+V"]:{{vixen}} .P. [L .o. {CASCADE}] ;',
        f'regex [{{beg}} | {{ox}}] ["+Past":{{^ed}} | "+Pl":{{^s}}] .o. {CASCADE} ;',
    ],
)
@pytest.mark.filterwarnings("ignore::oefst.GrammarWarning")
def test_a_script_gives_fomas_relation(tmp_path, ending):
    write(tmp_path, f"{RULES}{ending}\n")
    if "lexc" not in ending:
        (tmp_path / "words.lexc").unlink()
    assert our_pairs(compile_folder(tmp_path)) == fomas(tmp_path)


@pytest.mark.parametrize("ending", ["", f"regex {CASCADE} ;"])
def test_a_script_of_rules_alone_applies_to_the_folders_lexc(tmp_path, ending):
    assert compile_folder(write(tmp_path, RULES + ending)).generate("city+N+Pl") == ["cities"]


def test_its_rules_are_traced_tested_and_blamed_by_name(tmp_path):
    write(tmp_path, f"source rules.xfst\nread lexc words.lexc\ndefine L;\nregex L .o. {CASCADE};")
    (tmp_path / "rules.xfst").write_text(RULES)
    commands = "trace fox+N+Pl\nwhy fox+N+Pl foxs\ntest\nshow Doubling\nregex L.l;\nprint words"
    done = run("shell", tmp_path, stdin=commands)
    assert "fox[e]^s" in done.stdout
    assert "it parts at EInsertion" in done.stdout and "rules.xfst:8" in done.stdout
    assert "1 examples and 0 cells: none failed" in done.stdout and "panic^ed" in done.stdout


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("define A a -> b\ndefine B b -> c ;", "main.foma:1: missing ;"),
        ("\ndefine A a -> b ||\n c ;", "main.foma:3: cannot read A: a context needs a _"),
        ("!! a -> c\ndefine A a -> b ;", "main.foma:1: A turns a into b, not c"),
        ("load stack a.bin", "main.foma:1: no file"),
        (
            "compile-replace lower",
            "main.foma:1: the command `compile-replace` is not supported",
        ),
        ("read lexc other.lexc", "main.foma:1: no file"),
        ("source main.foma", "source one another without end"),
        ("define F(X) F(X) ;\nregex F(a) ;", "call one another without end"),
    ],
)
@pytest.mark.filterwarnings("ignore::oefst.GrammarWarning")
def test_faults_are_placed(tmp_path, script, message):
    with pytest.raises(GrammarError) as error:
        compile_folder(write(tmp_path, script))
    assert message in str(error.value)


def test_a_script_beside_rule_files_and_an_export_change_nothing(toy, toy_folder):
    (toy_folder / "same.foma").write_text("read lexc root.lexc")
    (toy_folder / "net.foma").write_bytes(b"\x1f\x8b\0")
    with pytest.warns(GrammarWarning):
        assert our_pairs(compile_folder(toy_folder)) == our_pairs(toy)


def test_a_script_may_be_named_in_capitals(tmp_path):
    (tmp_path / "OX.FOMA").write_text('regex {ox} "+Pl":{en} ;')
    assert our_pairs(compile_folder(tmp_path / "OX.FOMA")) == {("ox+Pl", "oxen")}
