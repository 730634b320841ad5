import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

import oefst
from oefst.formats.plain import whole_pieces
from oefst.text.tokens import LONGEST_SENTENCE


@pytest.fixture(scope="module")
def tokeniser(ang):
    return ang.tagger(context=False).tokeniser


def cut(tokeniser, *pieces):
    return [[token.form for token in sentence.tokens] for sentence in tokeniser.sentences(pieces)]


@pytest.mark.parametrize(
    ("text", "sentences"),
    [
        ('Hē cōm. "Hwæt!" cwæð hē', [["Hē", "cōm", "."], ['"', "Hwæt", "!", '"'], ["cwæð", "hē"]]),
        (
            "[ge]bolgen hē[o] ge(seah) [word]",
            [["[ge]bolgen", "hē[o]", "ge(seah)", "[", "word", "]"]],
        ),
        ("heofon-rīce - and", [["heofon-rīce", "-", "and"]]),
        ("wæs .xii. geara·ond", [["wæs", ".xii.", "geara", "·", "ond"]]),
        ("⁊swarode ⁊he &c", [["⁊swarode", "⁊", "he", "&", "c"]]),
        ("1.2.3: ic eom\n1.2.4: þu eart", [["ic", "eom"], ["þu", "eart"]]),
        ("5 nu sculon\nherian weard   10\n", [["nu", "sculon", "herian", "weard"]]),
        ("7 he com 7 eode 7\n7 cwæð", [["7", "he", "com", "7", "eode", "7", "7", "cwæð"]]),
        ("6 he com\n7 he eode", [["he", "com", "he", "eode"]]),
        ("to folce\n\nleofan men", [["to", "folce"], ["leofan", "men"]]),
        ("cyn-\n  inges", [["cyn-\n  inges"]]),
    ],
)
def test_text_as_editors_print_it(tokeniser, text, sentences):
    assert cut(tokeniser, text) == sentences


def test_signs_and_brackets_are_read_and_kept():
    tagged = oefst.tag("7 ꝥ & ⁊ [ge]bolgen .xii. ſƿẏðe")
    assert [t.form for t in tagged] == "7 ꝥ & ⁊ [ge]bolgen .xii. ſƿẏðe".split()
    assert [t.lemma for t in tagged if t.form != "ꝥ"] == [
        "and",
        "and",
        "and",
        "gebelgan",
        "xii",
        "swīþe",
    ]


def test_a_token_knows_its_line_and_the_editions_number():
    tagged = oefst.tag("186.19c.3: ic\n\nþu eart  25\n")
    assert [(t.token.line, t.token.ref) for t in tagged] == [(1, "186.19c.3"), (3, "25"), (3, "25")]


def test_text_without_punctuation_or_line_breaks_is_cut(tokeniser):
    sentences = cut(tokeniser, *whole_pieces(["word " * 10_000] * 6))
    assert {form for sentence in sentences for form in sentence} == {"word"}
    assert sum(map(len, sentences)) == 60_000 and max(map(len, sentences)) == LONGEST_SENTENCE


@given(st.text(" \n\t.7&[]-:æþā12xi\u0304") | st.text())
def test_tokens_rebuild_their_input_exactly(tokeniser, text):
    sentences = list(tokeniser.sentences([text]))
    assert (
        "".join(s.before + "".join(t.form + t.after for t in s.tokens) for s in sentences) == text
    )
    assert all(text[t.start : t.end] == t.form for s in sentences for t in s.tokens)


@given(st.text(" \n.7[]-:æa1\u0304"), st.integers(1, 5))
def test_tokens_do_not_depend_on_how_the_text_arrives(tokeniser, text, size):
    chunks = [text[at : at + size] for at in range(0, len(text), size)]
    whole = [unicodedata.normalize("NFC", text)]
    assert list(tokeniser.sentences(whole_pieces(chunks))) == list(tokeniser.sentences(whole))
