from importlib.util import find_spec

import pytest

import oefst
from oefst.compiler import compile_grammar, find_sources
from oefst.files import shipped
from oefst.lookup import storage
from tests.compiler.test_morphotactics import our_pairs
from tests.support import DATA, PROJECT, compile_folder, compile_texts, run

HEAD = "Multichar_Symbols +N +Pl {UML}\nLEXICON Root\n"


def test_lexc_and_rules_give_the_forms(toy):
    assert toy.generate("fōt+N+Pl") == ["fēt", "fōtas", "fōtum"]
    assert toy.generate("a!0+N+Sg") == ["a!0"]
    assert [form.weight for form in toy.forms("fōt+N+Pl")] == [0, 0.5, 0]


def test_homographs_stay_apart(toy):
    assert [a.gloss for a in toy.analyse("hundas")] == ["dog", "hundred"]
    assert [p.lexeme.gloss for p in toy.paradigm("hund+Hom2")] == ["hundred"]


@pytest.mark.skipif(not find_spec("pynini"), reason="pynini is not installed")
def test_both_engines_give_the_same_bytes(toy):
    other = compile_folder(DATA / "toy", "pynini")
    assert storage.to_bytes(other.morphology) == storage.to_bytes(toy.morphology)


def test_builds_repeat_to_the_byte_and_show_progress(tmp_path):
    for seed in "12":
        done = run(
            "compile",
            DATA / "toy",
            "-o",
            tmp_path / seed,
            "--engine",
            "pyfoma",
            env={"PYTHONHASHSEED": seed},
        )
        assert "composing rule 1 of 1: Mutation" in done.stderr
    assert (tmp_path / "1").read_bytes() == (tmp_path / "2").read_bytes()
    assert (
        "mann+N+Pl" in run("analyse", "--fst", tmp_path / "1", "--format", "flookup", "menn").stdout
    )


@pytest.mark.parametrize("language", shipped.transducers())
def test_shipped_transducer_is_fresh(language):
    digest = find_sources(PROJECT, language).digest()
    assert oefst.load(language).morphology.source_digest == digest, "run make fst"


@pytest.mark.parametrize(
    ("lexc", "rules", "message"),
    [
        ("a+N:a #\nb+N:b # ;", "", "root.lexc:3: missing ;"),
        ("a+N:a #", "", "root.lexc:3: missing ;"),
        ("a Noun ;\nLEXICON Nouns\n# ;", "", "root.lexc:3: no LEXICON Noun (did you mean Nouns?)"),
        ("a A ;\nLEXICON A\n# ;\nLEXICON A\n# ;", "", "root.lexc:6: LEXICON A is already defined"),
        ("a # ;\nLEXICON A\n# ;", "", "root.lexc:4: LEXICON A is unreachable"),
        ("a+Nom:a # ;", "", "root.lexc:3: +Nom is not in Multichar_Symbols"),
        ("a+N:a # ;\nb+Pl:b{UML} # ;", "", "root.lexc:4: {UML} reaches the surface"),
        ('a # "weight: -1" ;', "", "root.lexc:3: weight must be a number"),
        ("a # ;", "R = a -> b || c _ d ;", "a.rules:1: -> is foma's notation; put the rule in"),
        ("a # ;", "R = a -> 0 || c _ d ;", "or write $^rewrite(a:'' / c _ d), at column 7"),
        ("a # ;", "R = $^rewrite(a:b\n  / $X _ ) ;", "a.rules:2: unknown name $X, at column 5"),
        ("a # ;", "R = a (b | c ;", "Missing closing parenthesis, at column 7"),
        ("a # ;", "define V = a ;\n\nR = $^rewrite($W:b) ;", "a.rules:3: unknown name $W"),
        ("a # ;", "!! a -> c\nR = $^rewrite(a:b) ;", "a.rules:1: R turns a into b, not c"),
        ("a # ;", "R = $^rewrite(a:b)\nS = $^rewrite(b:c) ;", "a.rules:1: missing ;"),
        ("a # ;", "R = $^rewrite(a:b ;", "a.rules:1: cannot compile R"),
        ("a # ;", "R = $^rewrite('{UMl}':b) ;", "a.rules:1: '{UMl}' is not in Multichar_Symbols"),
        ("a # ;", "R = b:c ;", "root.lexc:2: the grammar has no words"),
        ("a # ;", "filter F = $^rewrite(a:b) ;", "a.rules:1: a filter reads"),
        ("a # ;", "filter F <1> = a:b ;", "a.rules:1: filter F must read $^rewrite"),
        ("a # ;", "filter F <1> = $^rewrite('':b) ;", "a.rules:1: filter F must rewrite a letter"),
        ("a # ;", "filter F <1> = $^rewrite(a+:b) ;", "a.rules:1: filter F rewrites too many"),
        (
            "a # ;",
            "!! aa -> bb\nfilter F <1> = $^rewrite(a:b) ;",
            "a.rules:1: F turns aa into ab, ba, bb",
        ),
    ],
)
@pytest.mark.filterwarnings("ignore::oefst.GrammarWarning")
def test_faults_are_reported_with_file_and_line(tmp_path, lexc, rules, message):
    with pytest.raises(oefst.GrammarError) as error:
        compile_texts(tmp_path, HEAD + lexc, rules)
    assert message in str(error.value)


def test_a_failed_build_leaves_the_old_file(toy_folder):
    output = toy_folder / "fst" / "toy.fst"
    assert run("compile", toy_folder, "--engine", "pyfoma").returncode == 0
    before = output.read_bytes()
    (toy_folder / "more.lexc").write_text("LEXICON Lost\n# ;\n")
    done = run("compile", "-q", toy_folder)
    assert (done.returncode, output.read_bytes()) == (1, before)
    assert "more.lexc:1: LEXICON Lost is unreachable" in done.stderr


def test_sources_may_be_saved_by_windows(toy, toy_folder):
    for path, encoding in (
        (toy_folder / "root.lexc", "utf-16"),
        (toy_folder / "sounds.rules", "utf-8-sig"),
    ):
        path.write_text(path.read_text(encoding="utf-8"), encoding=encoding, newline="\r\n")
    assert storage.to_bytes(compile_folder(toy_folder).morphology) == storage.to_bytes(
        toy.morphology
    )


def test_a_grammar_may_loop(tmp_path):
    compounds = compile_texts(
        tmp_path, HEAD + "sǣ More ;\nmann More ;\nLEXICON More\nRoot ;\n+N:0 # ;"
    )
    assert [str(a) for a in compounds.analyse("sǣmannsǣ")] == ["sǣmannsǣ+N"]
    assert compounds.generate("mannmann+N") == ["mannmann"]


def test_a_loop_that_reads_nothing_cannot_hang_lookup(tmp_path):
    loops = compile_texts(
        tmp_path,
        HEAD + "a Loop ;\nLEXICON Loop\n+N:0 Loop ;\n+Pl:0 Loop ;\nx:0 Loop ;\n0:y Loop ;\n# ;",
    )
    assert "a" in [str(a) for a in loops.analyse("a")]
    assert "a" in loops.generate("a")
    assert loops.generate("a", variants=True, limit=3)[0] == "a"


@pytest.mark.parametrize(
    ("rule", "warning"),
    [
        (
            "R = $^rewrite(a:0 / c _) ;",
            "a.rules:2: warning: 0 is the digit here; the empty string is ''",
        ),
        ("R = $^rewrite(a:o / .#. _) ;", "here that is # alone"),
        ("R = $^rewrite(a:tc / c _) ;", "write (t c)"),
        ("R = $^rewrite(t:d / V _) ;", "the name is $V"),
        ("R = $^rewrite(t:d / q _) ;", "nothing before R gives q"),
        ("R = $^rewrite(t:d / t _) ;", "a.rules:2: warning: R changes no word"),
    ],
)
@pytest.mark.parametrize("engine", ["pyfoma", "pynini"][: 1 + bool(find_spec("pynini"))])
def test_a_likely_slip_in_a_rule_is_warned_of(tmp_path, rule, warning, engine):
    (tmp_path / "root.lexc").write_text("LEXICON Root\ncat # ;")
    (tmp_path / "a.rules").write_text(f"define V = a | e ;\n{rule}")
    lines = []
    compile_grammar(find_sources(tmp_path), engine, warn=lines.append)
    assert warning in "\n".join(lines)


@pytest.mark.parametrize(
    ("lexc", "pairs"),
    [
        ("a # ;\nb B ;", {("a", "a")}),
        ("a # ;\nLEXICON A\nb # ;", {("a", "a")}),
        ("un+do+N:undo # ;", {("un+do+N", "undo")}),
        ("a+N:a{UML} # ;", {("a+N", "a{UML}")}),
    ],
)
def test_lenient_makes_counted_warnings_of_the_stricter_checks(tmp_path, lexc, pairs):
    (tmp_path / "root.lexc").write_text(HEAD + lexc)
    strict = run("compile", tmp_path, "-o", tmp_path / "a.fst")
    assert strict.returncode == 1 and "--lenient" in strict.stderr
    assert "1 warning: " in run("compile", "--lenient", tmp_path, "-o", tmp_path / "a.fst").stderr
    analyser = oefst.load(tmp_path / "a.fst")
    assert our_pairs(analyser) == pairs
    assert all(analyser.generate(upper) == [lower] for upper, lower in pairs)
