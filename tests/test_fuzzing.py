"""Damaged sources and files give our own errors, or work. Each run tries the same damage."""

import contextlib
import json
import os
import random
import re
import struct
import zlib
from itertools import pairwise

import pytest

import oefst
from oefst.lookup import storage
from oefst.lookup.kernel import recurrent
from oefst.tagger.weights import Block, NeuralNetwork, Rows
from tests.support import DATA, compile_folder

ROUNDS = int(os.environ.get("OEFST_FUZZ", 60))
PIECES = [*";:\"%!<>()[]{}|@#0^$_*+?.,=/\\~-'&\n ", "LEXICON", "define", "filter", "!!", "->", "''"]
VALUES = [None, True, -1, 0, 2**40, 1.5, "", "x", "\ud800", [], [[]], ["x"], {}, {"x": 1}]


def garbled(text, random):
    tokens = re.findall(r"\w+|\s+|.", text)
    for _ in range(random.randint(1, 3)):
        at = random.randrange(len(tokens))
        tokens[at : at + random.randint(0, 2)] = [random.choice(random.choice([PIECES, tokens]))]
    return "".join(tokens)


def altered(value, random):
    """JSON with one part of it replaced or removed."""
    if not value or not isinstance(value, list | dict) or random.random() < 0.1:
        return random.choice(VALUES)
    value = value.copy()
    key = random.choice(list(value)) if isinstance(value, dict) else random.randrange(len(value))
    if random.random() < 0.1:
        del value[key]
    else:
        value[key] = altered(value[key], random)
    return value


def use(analyser):
    for call in (analyser.analyse, analyser.generate, analyser.paradigm, analyser.tag):
        for item in ("monnan", "fōt", "stān+N+Pl", "hundes", "stanun"):
            with contextlib.suppress(oefst.OefstError):
                for answer in call(item):
                    str(answer.explain() if isinstance(answer, oefst.Reading) else answer)


@pytest.mark.parametrize("name", ["root.lexc", "stems.lexc", "sounds.rules", "alphabet.toml"])
def test_a_garbled_source(toy_folder, name):
    path, refused = toy_folder / name, 0
    text = path.read_text("utf-8")
    for seed in range(ROUNDS):
        path.write_text(garbled(text, random.Random(seed)), "utf-8")
        try:
            use(compile_folder(toy_folder))
        except oefst.GrammarError as error:
            assert all(str(toy_folder) in problem.place.file for problem in error.problems)
            refused += 1
    assert 0 < refused < ROUNDS


TOY = (DATA / "format-1" / "toy.fst").read_bytes()
(LENGTH,) = struct.unpack_from("<I", TOY, 16)
HEAD, REST = TOY[20 : 20 + LENGTH], TOY[20 + LENGTH :]


def use_resealed(head, rest):
    """The checksum fits, so that the damage gets past it."""
    preamble = TOY[:12] + struct.pack("<II", zlib.crc32(head + rest), len(head))
    use(oefst.Analyser(storage.from_bytes(preamble + head + rest, "damaged.fst")))


def test_a_damaged_transducer():
    refused = 0
    for seed in range(10 * ROUNDS):
        chance, head, rest = random.Random(seed), HEAD, REST
        if seed % 2:
            head = json.dumps(altered(json.loads(head), chance)).encode()
        else:
            at = chance.randrange(min(len(rest), 1200))
            rest = rest[:at] + chance.randbytes(1) + rest[at + 1 :]
        try:
            use_resealed(head, rest)
        except oefst.TransducerError as error:
            assert "damaged.fst" in str(error)
            refused += 1
    assert refused > ROUNDS


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b'"arc_label",1', b'"arc_label",1099511627776'),
        (b'"heaviest":0.5', b'"heaviest":null'),
        (b'"heaviest":0.5', b'"heaviest":Infinity'),
        (b'"vowels":"aeiou"', b'"vowels":5'),
        (b'["NasalO",', b'["Renamed",'),
    ],
)
def test_damage_that_would_hang_or_crash_lookup_is_refused(old, new):
    assert old in HEAD
    with pytest.raises(oefst.TransducerError, match="damaged"):
        use_resealed(HEAD.replace(old, new), REST)


def test_a_damaged_model(ang, tmp_path):
    text, refused = (DATA / "format-1" / "small.model").read_text("utf-8"), 0
    for seed in range(3 * ROUNDS):
        chance = random.Random(seed)
        damaged = (
            json.dumps(altered(json.loads(text), chance)) if seed % 2 else garbled(text, chance)
        )
        (tmp_path / "a.model").write_text(damaged, "utf-8")
        try:
            assert len(ang.tagger(model=tmp_path / "a.model").tag("þā cōm se cyning")) == 4
        except oefst.ModelError as error:
            assert "a.model" in str(error)
            refused += 1
    assert refused > ROUNDS / 2


def any_network(chance, symbols):
    """Its parts fit one another, but have odd sizes and numbers that no training would give."""
    sizes = [0.0, 1e-300, 0.001, 0.02, 1.0, 900.0][: chance.randint(3, 6)]

    def rows(count, width):
        scales, biases = (
            tuple(chance.choice(sizes) * chance.choice([1, -1]) for _ in range(count)) for _ in "12"
        )
        return Rows(chance.randbytes(count * width), scales, biases)

    widths, blocks = [chance.randint(1, 40) for _ in range(chance.randint(2, 4))], []
    for width, after in pairwise(widths):
        memory = chance.randint(1, 20)
        gates = [rows(4 * memory, width + memory) for _ in "12"]
        blocks.append(Block(*gates, rows(after, 2 * memory + width)))
    inputs, outputs, states = symbols.input_symbols, symbols.output_symbols, symbols.states[:9]
    inputs, outputs = (tuple(chance.sample(own, 400)) for own in (inputs, outputs))
    return NeuralNetwork(
        *(inputs, outputs, rows(400, widths[0]), *blocks[0], rows(400, widths[-1]), (1.0, 1.0)),
        tuple(blocks[1:]),
        *((states, rows(9, 9)) if chance.random() < 0.7 else ()),
    )


def test_a_model_with_any_network_gives_probabilities_and_the_same_in_both_kernels(ang, tmp_path):
    text, shipped = "Þā cōm se cyning. Hwæt! Hē cwæð tō þām mannum", ang.tagger().model.network
    for seed in range(ROUNDS // 3):
        oefst.Model({}, network=any_network(random.Random(seed), shipped)).save(tmp_path / "m")
        ours = [list(x.probabilities) for x in oefst.Tagger(ang, tmp_path / "m").tag(text)]
        assert [sum(own) for own in ours] == pytest.approx([1] * 12)
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(recurrent, "extension", None)
            assert [
                list(x.probabilities) for x in oefst.Tagger(ang, tmp_path / "m").tag(text)
            ] == ours
