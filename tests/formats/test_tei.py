import json
import re
from xml.etree import ElementTree

import pytest

import oefst
from oefst.formats.tei.reading import read_tei
from tests.support import DATA, run

HOMILY = DATA / "homily.xml"
ANNOTATION = r' lemma="[^"]*" pos="[^"]*" msd="[^"]*"'


def read(text, size=10**6):
    pieces = [text[at : at + size] for at in range(0, len(text), size)]
    return list(read_tei(pieces, "a.xml", oefst.load().tagger(context=False).tokeniser))


def forms(text, size=10**6):
    return [token.form for sentence in read(text, size) for token in sentence.tokens]


def test_the_text_is_read_as_edited():
    first, second = map(json.loads, run("tag", "--format", "jsonl", HOMILY).stdout.splitlines())
    assert first["id"] == "s1"
    assert [t["lemma"] for t in first["tokens"]] == [
        "þā",
        "cuman",
        "sē",
        "cyning",
        "and",
        "cweþan",
        "·",
        "pax",
    ]
    assert first["tokens"][-1]["feats"] == {"Foreign": "Yes"}
    assert [t["form"] for t in second["tokens"]] == ["godspell", "he", "sæde"]


def test_the_document_comes_back_intact():
    output = run("tag", "--format", "tei", HOMILY).stdout
    assert re.sub(ANNOTATION, "", output) == HOMILY.read_text(encoding="utf-8").replace(
        ' lemma="old"', ""
    )
    lemmas = [
        w.get("lemma")
        for w in ElementTree.fromstring(output).iter("{http://www.tei-c.org/ns/1.0}w")
    ]
    assert lemmas[:5] == ["þā", "cuman", "sē", "cyning", None] and lemmas.count("godspell") == 2


UNMARKED = """<!DOCTYPE TEI [<!ENTITY th "þ">]><TEI><teiHeader>no</teiHeader>\
<text><l n="1">&th;a <hi>c</hi>om se cy
  <lb break="no"/>ning</l><l n="2">&amp; <choice><abbr>ꝥ</abbr><expan>þæt</expan></choice>\
 <![CDATA[wif]]>.</l></text></TEI>"""


def test_tei_without_words_is_tokenised():
    assert (
        forms(UNMARKED)
        == forms(UNMARKED, size=7)
        == ["þa", "com", "se", "cyning", "&", "þæt", "wif", "."]
    )
    output = run("tag", "--format", "tei", stdin=UNMARKED).stdout
    assert re.sub(r"</?(w|pc)\b[^>]*>", "", output) == UNMARKED
    words = [
        (w.text, w.get("part"), w.get("lemma")) for w in ElementTree.fromstring(output).iter("w")
    ]
    assert words[1:3] == [("c", "I", "cuman"), ("om", "F", "cuman")]
    assert forms(output) == forms(UNMARKED)


def test_plain_text_becomes_tei_and_its_markup_stays_text():
    root = ElementTree.fromstring(run("tag", "--format", "tei", stdin='se <b> & "cyning"').stdout)
    assert "".join(root.find(".//{*}s").itertext()) == 'se <b> & "cyning"'


@pytest.mark.parametrize("encoding", ["UTF-16", "windows-1252"])
def test_a_declared_encoding(encoding):
    text = f'<?xml version="1.0" encoding="{encoding}"?>\r\n<TEI><text><w>þæt</w></text></TEI>'
    output = run("tag", "--format", "tei", stdin=text.encode(encoding)).stdout
    assert ElementTree.fromstring(output.encode()).find(".//w").text == "þæt"


LAUGHS = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f'<!DOCTYPE a [<!ENTITY e0 "ha">{LAUGHS}]><a>&e9;</a>', "expands to more than 10,000"),
        (
            f'<!DOCTYPE a [<!ENTITY e "{"x" * 9000}">]><a>{"&e;" * 500}</a>',
            "more than 10 times as long",
        ),
        ('<!DOCTYPE a [<!ENTITY e "&e;">]><a>&e;</a>', "expands to more than"),
        ("<a>" * 300, "nested more than 200 deep"),
        ("<a>\n<b></a>", "a.xml:2: not well-formed XML: mismatched tag"),
        ("<a>&thorn;</a>", "undefined entity"),
        ('<!DOCTYPE a SYSTEM "a.dtd"><a>&thorn;</a>', "&thorn; is not declared in the file itself"),
    ],
    ids=range(7),
)
def test_bad_xml_is_refused(text, message):
    with pytest.raises(oefst.FileError, match=message):
        read(text)


def test_an_external_entity_is_never_loaded(tmp_path):
    (tmp_path / "other.txt").write_text("cyning")
    done = run("tag", stdin=f'<!DOCTYPE a [<!ENTITY e SYSTEM "{tmp_path}/other.txt">]><a>&e;</a>')
    assert "external entity" in done.stderr and not done.stdout
