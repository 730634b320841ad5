"""foma's notation, beside what foma makes of it."""

import random
import subprocess
from itertools import product

import pytest

from oefst.compiler.foma.evaluation import evaluate
from oefst.compiler.foma.syntax import NotationError
from oefst.compiler.networks.conversion import expand
from oefst.compiler.networks.rule import Rule
from tests.support import needs_foma

# No rule names z.
WORDS = ["".join(word) for length in range(1, 5) for word in product("abcz", repeat=length)]


def ours(expression):
    rule = Rule(None, expand(evaluate(expression, {}), "abcxyz"))
    return {(word, "".join(output)) for word in WORDS for output in rule.apply(word)}


def fomas(expression, folder):
    command = ["foma", "-e", f"regex {expression};", "-e", "save stack net", "-s"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    words = "\n".join(WORDS) + "\n"
    found = subprocess.check_output(["flookup", "-i", folder / "net"], input=words, text=True)
    return {tuple(line.split("\t")) for line in found.splitlines() if line and "+?" not in line}


def random_rule(seed):
    pick = random.Random(seed).choice

    def strings():
        one, other = pick("abc"), pick("abc")
        return pick(
            [one, one, f"{one} {other}", f"[{one} | {other}]", f"{one}+", f"{one} ({other})"]
        )

    def side(edge):
        return pick(
            ["", "", strings(), strings(), "?", f"\\{pick('abc')}", ".#.", edge, f"{strings()} c*"]
        )

    def group(arrow, may_insert):
        new = ["x", "0", "x y", "[x | y]", pick("abc"), "x ... y"]
        changes = [(strings(), pick(new)) for _ in range(pick([1, 1, 2]))]
        # Beside a parallel rule that lengthens, foma loses some insertions.
        changes = pick([changes, changes, [("[..]", "x")]]) if may_insert else changes
        text = " , ".join(f"{a} {arrow} {b}" for a, b in changes)
        contexts = [f"{side('.#. a')} _ {side('b .#.')}" for _ in range(pick([0, 1, 1, 2]))]
        sign = pick(["||", "||", "//"] + ["\\\\", "\\/"] * ("@" not in arrow))
        return f"{text} {sign} {' , '.join(contexts)}" if contexts else text

    arrow = pick(["->", "->", "(->)", "@->", "@>"])
    count = pick([1, 1, 1, 2])
    return " ,, ".join(group(arrow, count == 1 and "@" not in arrow) for _ in range(count))


@needs_foma
@pytest.mark.parametrize("seed", range(40))
def test_a_random_rule_does_what_it_does_in_foma(seed, tmp_path):
    assert ours(rule := random_rule(seed)) == fomas(rule, tmp_path), rule


@needs_foma
@pytest.mark.parametrize(
    "expression",
    [
        "a -> b || c _ .o. b -> 0 || _ .#.",
        "[. a* .] -> x",
        "a => b _ c , .#. _",
        "[x <- a || b _].i",
        '{ab}:"x" | %a c* 0 [] | ?:y',
        "~$[a b] & ?^{2,3} - c^>1",
        "$.a | $?[b c] z",
        "[a b c].r | [a:b c].u | [a:b c].l c | a^<3 z",
        "[a b]/c | [a b <> c]",
        "a:x b .P. ? b",
        "[a:x | b:x] .p. c:x",
        "[a -> x | y] .O. ~$y .O. ~$b",
        "a < b",
        "[a | b]+ .x. x y",
        "[a* b]* c",
        "\\[a | b] ~a*",
    ],
)
def test_each_operator_does_what_it_does_in_foma(expression, tmp_path):
    assert ours(expression) == fomas(expression, tmp_path) != set()


@pytest.mark.parametrize(
    ("expression", "cause", "offset"),
    [
        ("a ->@ b", "right-to-left replacement (->@) is not supported", 2),
        ("_eq(a, b, c)", "the function _eq is not supported", 0),
        ('@txt"words"', "a file can be read only in a script", 0),
        ("a -> b || c", "needs a _", 11),
        ("[a | b", "a ] is missing", 6),
        ("a:b -> c", "must be plain strings", 0),
        ("[" * 500, "nested too deep", None),
    ],
)
def test_what_cannot_be_read_is_named_and_placed(expression, cause, offset):
    with pytest.raises(NotationError) as error:
        evaluate(expression, {})
    assert cause in str(error.value) and offset in (None, error.value.offset)
