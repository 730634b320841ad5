"""Two-level rules, held to hfst-twolc."""

import random
import subprocess
from itertools import product

import pytest

from oefst import Analyser, GrammarError, GrammarWarning
from oefst.compiler import compile_grammar, find_sources
from tests.compiler.test_morphotactics import our_pairs
from tests.support import needs_hfst, run

LEXC = """Multichar_Symbols +N +Sg +Pl
LEXICON Root
leaf N ; fox N ; chief N ;
LEXICON N
+N+Sg:0 # ; +N+Pl:%>s # ;
"""
TWOLC = """Alphabet a c e f h i l o s x f:v %>:0 %>:e ;
Sets
Sibilant = s x ;
Definitions
Plural = %>: s ;
Rules
!! leaf>s -> leaves
"Voicing of f"
f:v <=> _ Plural ;
    except i e _ ;
"Epenthesis"
%>:e <=> [ Sibilant | :v ] _ s ;
"""
ALPHABET = """Alphabet a b c d a:b a:c b:c c:0 ;
Sets
S = a b ;
T = b c ;
Definitions
D = [ :b | d ] ;
Rules
"""
WORDS = ["".join(word) for length in range(1, 5) for word in product("abcd", repeat=length)]
ATOMS = "a b c d a: :b :c c: a:b c:0 S T: :S D ? \\a (b) [a|d] S+ :0* [T-c]".split()


def write(folder, lexc=LEXC, twolc=TWOLC):
    (folder / "root.lexc").write_text(lexc, "utf-8")
    (folder / "sounds.twol").write_text(twolc, "utf-8")
    return folder


def compiled(folder, resolves=False, engine="pyfoma"):
    return Analyser(compile_grammar(find_sources(folder, resolves=resolves), engine))


def hfsts(folder, resolves=False):
    script = f"""hfst-lexc -q root.lexc -o words.hfst
        hfst-twolc -q {"-R" * resolves} sounds.twol -o rules.hfst
        hfst-compose-intersect -q -1 words.hfst -2 rules.hfst | hfst-fst2strings"""
    done = subprocess.run(["sh", "-ec", script], cwd=folder, check=True, capture_output=True)
    sides = (line.split(":") for line in done.stdout.decode().split())
    return {(own[0], own[-1]) for own in sides if own[-1]}


def random_rule(chance, number):
    def context():
        left, right = (" ".join(chance.sample(ATOMS, chance.randint(0, 2))) for _ in "lr")
        edges = chance.choices(["", ".#."], [6, 1], k=2)
        return f"{edges[0]} {left} _ {right} {edges[1]} ;"

    centre = chance.choice(["a:b", "a:c", "b:c", "c:0", "X:Y"])
    text = f'"R{number}" {centre} {chance.choice(["<=>", "<=>", "=>", "<=", "/<="])} '
    text += " ".join(context() for _ in range(chance.randint(1, 2)))
    text += f" except {context()}" * (chance.random() < 0.2)
    return text + " where X in ( a b ) Y in T matched ;" * (centre == "X:Y")


@needs_hfst
@pytest.mark.filterwarnings("ignore::oefst.GrammarWarning")
@pytest.mark.parametrize("seed", range(24))
def test_random_rules_give_hfsts_relation(tmp_path, seed):
    chance, resolves = random.Random(seed), seed % 2 == 1
    rules = "\n".join(random_rule(chance, number) for number in range(chance.randint(1, 3)))
    write(tmp_path, "LEXICON Root\n" + "".join(f"{x} # ;\n" for x in WORDS), ALPHABET + rules)
    ours = {pair for pair in our_pairs(compiled(tmp_path, resolves)) if pair[1]}
    assert ours == hfsts(tmp_path, resolves), rules


@pytest.mark.parametrize("engine", ["pyfoma", "pynini"])
def test_a_folder_with_two_level_rules_compiles(tmp_path, engine):
    pytest.importorskip(engine)
    plurals = {low for up, low in our_pairs(compiled(write(tmp_path), engine=engine)) if "Pl" in up}
    assert plurals == {"leaves", "foxes", "chiefs"}


def test_the_more_specific_rule_wins_if_conflicts_are_resolved(tmp_path):
    rules = ALPHABET + '"General" a:b <=> _ d ;\n"Specific" a:c <=> d _ d ;\n"B" b:c /<= _ ;'
    write(tmp_path, "LEXICON Root\nad # ; dad # ;", rules)
    with pytest.warns(GrammarWarning, match="--resolve lets the second"):
        assert our_pairs(compiled(tmp_path)) == {("ad", "bd")}
    assert our_pairs(compiled(tmp_path, resolves=True)) == {("ad", "bd"), ("dad", "dcd")}


def test_a_failed_example_names_the_rule_that_blocks_it(tmp_path):
    write(tmp_path, twolc=TWOLC.replace("leaf>s -> leaves", "chief>s -> chieves"))
    with pytest.raises(GrammarError, match=r'sounds\.twol:7: .*"Voicing of f" blocks f:v'):
        compiled(tmp_path)


def test_the_shell_names_the_rule_that_blocks_a_pair(tmp_path):
    commands = """trace leaf+N+Pl
        why fox+N+Pl foxs
        show Voicing of f
        apply "Voicing of f" chief
        disable Voicing of f
        down chief+N+Pl"""
    done = run("shell", write(tmp_path), stdin=commands)
    assert '"Voicing of f" blocks f:f' in done.stdout and "except i e _" in done.stdout
    assert 'it parts at "Epenthesis"' in done.stdout and "which blocks >:0" in done.stdout
    assert "chieves" in done.stdout and not done.stderr


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("_ Plural ;", "Plural ;", "sounds.twol:9: a _ is missing"),
        ('"Epenthesis"\n', '"Epenthesis"\n[', "sounds.twol:12: a ] is missing"),
        ("f:v <=>", "f:v", "sounds.twol:9: one of <=>, =>, <= and /<= is missing"),
        ("_ s ;", "_ s ; where X in Vowel ;", "sounds.twol:12: no set Vowel"),
        ("Alphabet", "", "sounds.twol:1: two-level rules start with Alphabet"),
    ],
)
def test_faults_are_placed(tmp_path, old, new, message):
    with pytest.raises(GrammarError) as error:
        compiled(write(tmp_path, twolc=TWOLC.replace(old, new)))
    assert message in str(error.value)


def test_a_no_break_space_is_pointed_out(tmp_path):
    with pytest.warns(GrammarWarning, match=r"sounds\.twol:3: .*no-break space"):
        compiled(write(tmp_path, twolc=TWOLC.replace("= s x", "= s\u00a0 x")))
