"""What must hold for any grammar and any input."""

from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pyfoma import FST

import oefst
from oefst.lookup import storage
from tests.support import compile_texts

WORDS = ["".join(word) for length in range(1, 6) for word in product("abc", repeat=length)]
SIDE = st.text("abc", max_size=2)
REWRITE = st.builds(
    lambda old, new, left, right: f"$^rewrite({old}:({new or repr('')}) / {left} _ {right})",
    st.sampled_from("abc"),
    SIDE.map(" ".join),
    st.sampled_from(["", "#", "a", "[bc]"]),
    st.sampled_from(["", "#", "b", "[ac]"]),
).filter(lambda rule: rule[10] != rule[13:-1].partition(")")[0])


def entries(lemmas, tags, continuations):
    weights = st.sampled_from([0, 0, 0.5, 4, 30])
    entry = st.tuples(lemmas, st.sampled_from(tags), SIDE, st.sampled_from(continuations), weights)
    return st.lists(entry, min_size=1, max_size=4)


CLASSES = st.fixed_dictionaries(
    {
        "Root": entries(st.text("abc", min_size=1, max_size=2), ["+N", "+V"], ["A", "B", "#"]),
        "A": entries(st.just(""), ["+Sg", "+Pl", ""], ["B", "#"]),
        "B": entries(st.just(""), ["+Nom", "+Dat", ""], ["#"]),
    }
)


def ours(folder, classes, rules):
    lexc = "Multichar_Symbols +N +V +Sg +Pl +Nom +Dat\n"
    for name, own in classes.items():
        lines = (f'{a + tag or 0}:{b or 0} {to} "weight: {w}" ;\n' for a, tag, b, to, w in own)
        lexc += f"LEXICON {name}\n{''.join(lines)}"
    return compile_texts(folder, lexc, "".join(f"R{n} = {r} ;\n" for n, r in enumerate(rules)))


def pyfomas(classes, rules):
    grammar = {
        name: [((a + (tag and f"'{tag}'"), b), to, w) for a, tag, b, to, w in own]
        for name, own in classes.items()
    }
    fst = FST.rlg(grammar, "Root")
    for rule in rules:
        fst = fst.compose(FST.re(rule))
    return fst


@settings(max_examples=60)
@given(CLASSES, st.lists(REWRITE, max_size=2))
def test_lookup_agrees_with_pyfoma_and_survives_saving(tmp_path_factory, classes, rules):
    classes["Root"] += [("c", "+N", "c", "A", 0), ("c", "+V", "c", "B", 0)]  # all are reachable
    compiled, theirs = ours(tmp_path_factory.mktemp("g"), classes, rules), pyfomas(classes, rules)
    content = storage.to_bytes(compiled.morphology)
    analyser = oefst.Analyser(storage.from_bytes(content, "saved"))
    assert storage.to_bytes(analyser.morphology) == content
    for word in WORDS:
        found = analyser.analyse(word, guess=False)
        assert set(map(str, found)) == set(theirs.analyze(word)), word
        for reading in found:
            forms = analyser.forms(str(reading), guess=False)
            own = {form.form for form in forms if form.tags == reading.tags}
            assert own == set(theirs.generate(str(reading)))


TEXT = st.text(max_size=25) | st.text("aæeþðnsgāǣ\u0304\u0301-·+*^ 7.\0\ud800", max_size=14)


@pytest.mark.parametrize("language", ["ang", "sga"])
@settings(max_examples=120)
@given(TEXT)
def test_any_string_gets_an_answer_or_a_clear_error(language, text):
    analyser = oefst.load(language)
    for reading in analyser.analyse(text)[:3]:
        assert reading.lemma and str(reading.explain()) is not None
    for call, query in product((analyser.generate, analyser.paradigm), (text, f"{text}+V+Pl")):
        try:
            assert isinstance(call(query), list)
        except oefst.QueryError as error:
            assert str(error)
    assert all(text[word.start : word.end] == word.form for word in analyser.tag(text))
    for tool in (oefst.gloss, oefst.lemmas, oefst.normalise):
        assert tool(text, tagger=analyser.tagger()) is not None
