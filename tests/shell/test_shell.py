"""The shell: from a pipe, and through a pseudo-terminal as a user has it."""

import os
import sys
from xml.etree import ElementTree

import click
import pexpect
import pytest

from oefst.compiler.deriving.word_search import WordSearch
from oefst.shell.commands import COMMANDS, help_of
from oefst.shell.interpreter import run_line
from oefst.shell.workbench import Workbench
from tests.support import PROJECT, edit, run


@pytest.fixture(scope="module")
def shipped():
    return Workbench(PROJECT, "ang", None, pytest.fail)  # it may never need a build


@pytest.fixture
def bench(toy_folder):
    return Workbench(toy_folder, None, None, lambda _: None)


def ask(workbench, line):
    name, _, rest = line.partition(" ")
    return click.unstyle(COMMANDS[name](workbench, rest))


def test_the_last_line_of_trace_is_what_generate_gives_in_every_class(shipped, ang):
    samples = {}
    for entry in shipped.deriver.grammar.lexicon.entries():
        if "gloss:" in entry.info and not any(s.startswith("+Part") for s in entry.upper):
            samples.setdefault(entry.continuation, "".join(entry.upper))
    assert len(samples) > 200
    for head in samples.values():
        forms = ang.forms(head)
        for form in forms[:: max(len(forms) // 3, 1)]:
            query = head + form.tags
            blocks = [block.splitlines() for block in ask(shipped, f"trace {query}").split("\n\n")]
            traced = [lines[-1] for lines in blocks if len(lines) > 1]
            assert (
                traced
                == [found.form for found in ang.forms_of_upper(query) or ang.forms(query)][:8]
            ), query


def test_trace_shows_entries_rules_and_filters(shipped):
    lines = ask(shipped, "trace fōt+N+Pl+Nom").splitlines()
    assert any("lexc/ang/stems/nouns.lexc:" in line and "N_FŌT" in line for line in lines)
    assert any(line.split() == ["IMutation", "f[ē]t"] for line in lines)
    assert "NasalO" in ask(shipped, "trace swomm")


def test_why_names_the_rule_and_the_nearest_forms(shipped):
    answer = ask(shipped, "why dæg+N+Pl+Nom dægas")
    assert "it parts at Retraction" in answer and "nearest forms:" in answer
    assert "did you mean cyning" in ask(shipped, "why cyninq+N+Pl+Nom x")


@pytest.mark.parametrize("name", ["up", "down", "paradigm", "random", "stats", "show", "apply"])
def test_the_example_in_a_commands_help_runs(shipped, name):
    assert ask(shipped, help_of(name)[2])


def test_disable_enable_and_define(bench):
    assert ask(bench, "disable Mutation") == "Mutation is off"
    assert "fēt" not in ask(bench, "down fōt+N+Pl") and "off" in ask(bench, "rules")
    ask(bench, "enable Mutation")
    assert "fēt" in ask(bench, "down fōt+N+Pl")
    answer = ask(bench, "define Mutation = $^rewrite(ō:ī / _ $C '{UML}') @ $^rewrite('{UML}':'')")
    assert "turns fōt{UML} into fīt, not fēt" in answer
    assert "fōt" in ask(bench, "up fīt")
    ask(bench, "define Voicing = $^rewrite(t:d / _ #)")
    assert ask(bench, "trace fōt+N+Sg").endswith("\nfōd")
    assert "dropped: Voicing" in ask(bench, "reload")
    assert ask(bench, "trace fōt+N+Sg").endswith("\nfōt")


def test_an_edit_is_answered_with_no_build_and_a_build_is_kept(toy_folder):
    reports = []
    bench = Workbench(toy_folder, None, None, reports.append)
    edit(toy_folder / "stems.lexc", "LEXICON Verbs", "gōs+N:gōs N_FŌT ;\nLEXICON Verbs")
    assert "stems.lexc" in ask(bench, "reload")
    assert "gēs" in ask(bench, "down gōs+N+Pl") and "gōs" in ask(bench, "up gēs")
    assert run_line(bench, "sav") and ask(bench, "random 2") and not reports
    assert "added: 4 pairs" in ask(bench, "diff") and any("composing rule" in x for x in reports)
    assert Workbench(toy_folder, None, None, pytest.fail).analyser.generate("gōs+Sg") == ["gōs"]


def test_an_edited_file_is_read_without_asking(bench, toy_folder, capsys):
    (toy_folder / "mine.lexc").write_text("LEXICON Nouns\ntōþ+N:tōþ N_FŌT ;", "utf-8")
    assert run_line(bench, "tōþum") and "+N+Pl+Dat" in capsys.readouterr().out


def test_up_from_the_sources_gives_what_the_transducer_gives(shipped, ang):
    search = WordSearch(shipped.deriver.grammar, shipped.deriver.cascade)
    for word in ("geholpen", "wæs", "kyningces", "xxiii"):
        few = shipped.analyser_of(search.lexicon_for(word))
        assert few.analyse(word, guess=False) == ang.analyse(word, guess=False) != []


@pytest.mark.parametrize(
    "change",
    ["disable Mutation", "define Mutation = $^rewrite(a:e / _ $C '{UML}') @ $^rewrite('{UML}':'')"],
)
def test_why_blames_the_broken_rule_and_not_the_stem(bench, change):
    ask(bench, change)
    assert "it parts at Mutation" in ask(bench, "why fōt+N+Pl fēt")


def test_fomas_commands_work_or_name_ours(toy_folder):
    script = """apply up fēt
        print upper-words
        define Voicing t -> d || _ .#. ;
        apply down fōt+N+Sg
        define Vowel [a | e] ; define Stop p | t ;
        regex Vowel -> 0
           || Stop _ ;
        down xtaa
        regex {ab}:c | d ;
        print words
        up x
        clear stack
        write att a.att"""
    done = run("shell", toy_folder, stdin=script)
    lines = [line.strip() for line in done.stdout.splitlines()]
    assert {"mann+N+Sg", "fōd  fōt+N+Sg", "xta", "ab:c", "d", "???"} <= set(lines)
    assert done.stderr.startswith("<stdin>:13: no command write; `oefst export`")


def test_a_copy_has_the_model_and_nothing_that_does_not_work(tmp_path):
    bench = Workbench(PROJECT, "ang", None, pytest.fail)
    ask(bench, f"copy {tmp_path}/mine")
    assert not (tmp_path / "mine/lexc/ang/corrections").exists()
    assert "LEXICON Nouns" in (tmp_path / "mine/README.txt").read_text("utf-8")
    ask(bench, f"save {tmp_path}/a.fst")
    assert (tmp_path / "a.model").read_bytes() == (PROJECT / "fst/ang.model").read_bytes()


def test_compile_keeps_the_model_beside_the_transducer(toy_folder):
    (toy_folder / "fst").mkdir()
    (toy_folder / "fst" / "toy.model").write_text("a model")
    run("compile", toy_folder, "-o", toy_folder / "new.fst")
    assert (toy_folder / "new.model").read_text() == "a model"


def test_every_shipped_rule_is_drawn_at_a_size_to_read(shipped, tmp_path):
    for definition in shipped.deriver.grammar.definitions:
        ask(shipped, f"draw {definition.name} {tmp_path}/a.svg")
        picture = ElementTree.parse(tmp_path / "a.svg").getroot()
        assert int(picture.get("width")) < 1500 and int(picture.get("height")) < 1500, (
            definition.name
        )


def test_test_runs_examples_and_paradigm_files(toy_folder):
    (toy_folder / "paradigms").mkdir()
    (toy_folder / "paradigms" / "nouns.txt").write_text("stān+N\n+Sg stān\n+Pl stānes\n", "utf-8")
    done = run("shell", toy_folder, "-c", "test")
    assert done.returncode == 1
    assert "nouns.txt:3: stān+N+Pl gives stānas, not stānes" in done.stderr


CHANGE_BOX = "g[@class='terminal change']/{*}rect"


@pytest.mark.parametrize(
    ("name", "shape"), [("Mutation", CHANGE_BOX), ("NasalO", CHANGE_BOX), ("fōt", "circle")]
)
def test_draw_writes_svg(bench, tmp_path, name, shape):
    ask(bench, f"draw {name} {tmp_path}/net.svg")
    assert ElementTree.parse(tmp_path / "net.svg").findall(".//{*}" + shape)


def test_copy_and_save(bench, tmp_path):
    ask(bench, f"copy {tmp_path}/mine")
    edit(tmp_path / "mine" / "root.lexc", "+Pl:^as      # ;", "+Pl:^es # ;")
    ask(bench, "reload")
    ask(bench, f"save {tmp_path}/mine.fst")
    assert "stānes" in run("generate", "--fst", tmp_path / "mine.fst", "stān+Pl").stdout


def test_no_mistake_ends_a_script(toy_folder):
    mistakes = [
        "trase x",
        "down x+Foo",
        "show Mutashun",
        "define X = (",
        "why",
        "apply C",
        "draw .",
    ]
    done = run("shell", toy_folder, stdin="\n".join([*mistakes, "fēt"]))
    assert done.returncode == 1 and "foot" in done.stdout and "bug" not in done.stderr
    assert all(f"<stdin>:{number}: " in done.stderr for number in range(1, 8))
    assert "did you mean trace?" in done.stderr and "did you mean Mutation?" in done.stderr


@pytest.fixture
def terminal(tmp_path):
    def start(*arguments):
        settings = {"XDG_STATE_HOME": str(tmp_path), "TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1"}
        command = ["-m", "oefst", "shell", *map(str, arguments)]
        child = pexpect.spawn(sys.executable, command, env=os.environ | settings, encoding="utf-8")
        child.expect("oefst>")
        return child

    return start


def enter(child, keys, answer):
    child.send(keys + "\r")
    child.expect_exact(answer)
    child.expect("oefst>")


def test_the_prompt_types_special_letters_and_survives_mistakes(terminal):
    child = terminal()
    enter(child, "\x1btegn", "þegn\r\n  þegn")
    enter(child, "down d\x1bag+N+Pl+Nom", "dagas")
    enter(child, "down go\x1bmd+A+Pos+Strong+Masc+Sg+Acc", "gōdne")
    enter(child, r"up \th\aet", "þæt\r\n  ")
    enter(child, "down stān+Foo", "unknown tag +Foo")
    child.sendintr()
    child.expect("stopped")
    child.expect("oefst>")
    child.sendeof()
    child.expect(pexpect.EOF)
    assert child.wait() == 0


def test_the_prompt_completes_and_remembers(terminal, toy_folder):
    child = terminal(toy_folder)
    for keys, completed in (("parad\t", "igm"), (" fo\t", "ōt"), ("+Da\t", "t")):
        child.send(keys)
        child.expect_exact(completed)
    enter(child, "", "fōtum")
    child.send("show Mut\t")
    child.expect_exact("ation")
    enter(child, "", "i-mutation")
    child.sendline("quit")
    child.expect(pexpect.EOF)
    child = terminal(toy_folder)
    for recalled in ("quit", "ation"):
        child.send("\x1b[A")
        child.expect_exact(recalled)
    enter(child, "", "i-mutation")
    child.close()


def test_why_blames_a_rule_that_swaps_letters_which_lookup_takes_for_alike(tmp_path):
    (tmp_path / "alphabet.toml").write_text('[alike]\n"y" = "i"\n')
    (tmp_path / "root.lexc").write_text("Multichar_Symbols +N\nLEXICON Root\ncyning+N:cyning # ;")
    (tmp_path / "sounds.rules").write_text("Unround = $^rewrite(y:i / _ n) ;")
    answer = ask(Workbench(tmp_path, None, None, pytest.fail), "why cyning+N cyning")
    assert "it parts at Unround" in answer


@pytest.mark.parametrize("is_built", [False, True])
def test_down_of_an_exact_upper_string_gives_its_forms_alone(tmp_path, is_built):
    lexc = "Multichar_Symbols +N +Pl\nLEXICON Root\ncat+N:cat # ; cat+N+Pl:cats # ;"
    (tmp_path / "root.lexc").write_text(lexc)
    workbench = Workbench(tmp_path, None, None, lambda _: None)
    if is_built:
        ask(workbench, "build")
    assert "cats" not in ask(workbench, "down cat+N") and "cats" in ask(workbench, "down cat")
