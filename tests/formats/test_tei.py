import json
import re
from xml.etree import ElementTree

import pytest

import oefst
from oefst.formats.interfaces import OpenDocument
from oefst.formats.tei.reading import read_tei
from oefst.formats.tei.writing import tei_sentence
from tests.support import DATA, run

HOMILY = DATA / "homily.xml"
ANNOTATION = r' lemma="[^"]*" pos="[^"]*" msd="[^"]*"'


def read(text, size=10**6):
    tokeniser = oefst.load().tagger(context=False).tokeniser
    pieces = [text[at : at + size] for at in range(0, len(text), size)]
    return list(read_tei(OpenDocument("a.xml", iter(pieces), tokeniser, is_told=True)))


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
    assert forms(output) == forms(UNMARKED)


@pytest.mark.parametrize(
    "expected",
    [
        "<w>cyni<ex>ng</ex></w> <w><hi>c</hi>om</w> <hi><w>ham</w></hi><pc>.</pc>",
        "<w><ex>and</ex></w> <w><g>þ</g>a</w> <w><g ref='#thorn'/>e</w>",
        "<w>þo<choice><abbr>n<am><g>~</g></am></abbr><expan>n<ex>ne</ex></expan></choice></w>",
        "<choice><abbr>þ<am>~</am></abbr><expan><w>þ<ex>æt</ex></w></expan></choice>",
        "þ<ex>æt is</ex> <w>god</w>",
        '<hi><w>se</w> <w part="I">cyn</w></hi><w part="F">ing</w>',
        '<name><w part="I">Ælf</w></name><w part="F">redes</w>',
        "<w>cyn<subst><del>n</del> <add>in</add></subst>g</w>",
    ],
)
@pytest.mark.parametrize("prefix", ["", "t:"])
def test_new_elements_follow_the_content_models(expected, prefix):
    document = (
        f'<TEI xmlns{":t" * bool(prefix)}="http://www.tei-c.org/ns/1.0"><p>{expected}</p></TEI>'
    )
    document = re.sub("(</?)", rf"\1{prefix}", document)
    sentences = read(re.sub(rf"</?{prefix}(w|pc)\b[^>]*>", "", document))
    tagger = oefst.load().tagger()
    output = "".join(tei_sentence(s, tagger.tag_tokens(s.tokens), False) for s in sentences)
    assert re.sub(ANNOTATION, "", output) == document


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
    ],
    ids=range(5),
)
def test_bad_xml_is_refused(text, message):
    with pytest.raises(oefst.FileError, match=message):
        read(text)


def test_an_external_entity_is_never_loaded(tmp_path):
    (tmp_path / "other.txt").write_text("cyning")
    done = run("tag", stdin=f'<!DOCTYPE a [<!ENTITY e SYSTEM "{tmp_path}/other.txt">]><a>&e;</a>')
    assert "external entity" in done.stderr and not done.stdout
