"""Editions whose translation, notes, markup or numbers could pass for their text."""

import io
import zipfile

import pytest

import oefst
from tests.support import run

HEADER = "<teiHeader><fileDesc><titleStmt><title>A</title></titleStmt></fileDesc></teiHeader>"
WORD = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"


def tei(body, attributes=""):
    root = '<TEI xmlns="http://www.tei-c.org/ns/1.0">'
    return f"{root}{HEADER}<text{attributes}><body>{body}</body></text></TEI>"


def html(body):
    return (
        f'<!DOCTYPE html>\n<html lang="en"><head><title>A</title></head><body>{body}</body></html>'
    )


def archive(members):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as file:
        for name, text in members.items():
            file.writestr(name, text, zipfile.ZIP_STORED if name == "mimetype" else 8)
    return content.getvalue()


def word(*paragraphs):
    body = "".join(f"<w:p>{own}</w:p>" for own in paragraphs)
    document = f'<w:document xmlns:w="{WORD}"><w:body>{body}</w:body></w:document>'
    return archive({"word/document.xml": document})


def text_run(text, properties=""):
    return f"<w:r><w:rPr>{properties}</w:rPr><w:t>{text}</w:t></w:r>"


def odt(body):
    content = f"<o:document-content><o:body><o:text>{body}</o:text></o:body></o:document-content>"
    return archive({"mimetype": "application/vnd.oasis.opendocument.text", "content.xml": content})


def epub(*pages):
    numbers = range(len(pages))
    items = "".join(f'<item id="p{n}" href="{n}.xhtml" media-type="text/html"/>' for n in numbers)
    spine = "".join(f'<itemref idref="p{n}"/>' for n in numbers)
    members = {
        "mimetype": "application/epub+zip",
        "META-INF/container.xml": '<c><rootfile full-path="book/a.opf"/></c>',
        "book/a.opf": f"<package>{items}<spine>{spine}</spine></package>",
    }
    return archive(members | {f"book/{n}.xhtml": html(pages[n]) for n in reversed(numbers)})


@pytest.fixture
def read(tmp_path):
    def tagged(name, content):
        (path := tmp_path / name).write_bytes(
            content if isinstance(content, bytes) else content.encode()
        )
        return oefst.tag(path)

    return tagged


def lemmas(words):
    return " ".join(word.lemma for word in words if word.is_word)


CASES = {
    "bold.md": (
        "Se cyning lufað his **þegn**as[^1] and þone [biscop](b.md).",
        "sē cyning lufian hē þegn and sē biscop",
    ),
    "wiki.txt": ("Þæs [[cyning]]es sunu lufode '''[[bōc|bēc]]'''.", "sē cyning sunu lufian bōc"),
    "inserted.txt": ("Se bisc`o´p ge‸seah he`o´ra folc.", "sē biscop gesēon hē folc"),
    "digits.txt": ("Se cyning¹ com mid his þegnum.²", "sē cyning cuman mid hē þegn"),
    "helsinki.txt": (
        "<B COTEST>\n<P 12>\n[^TEXT: A SERMON.\nED. B. THORPE.^]\n"
        "+Ta eode se biscop [\\MS: mynstre\\] & bletsode +t+at fol[{c{] .",
        "þā gān sē biscop and blētsian sē folc",
    ),
    "gutenberg.txt": (
        "The Project Gutenberg eBook of Beowulf\n\n"
        "*** START OF THE PROJECT GUTENBERG EBOOK B ***\n\n"
        "Se cyning com.\n\n*** END OF THE PROJECT GUTENBERG EBOOK B ***\nA man is in his hand.",
        "sē cyning cuman",
    ),
    "short.txt": (
        "He cwæð þt he geseah þ' cild on þã lãde.",
        "hē cweþan þæt hē gesēon sē cild on sē land",
    ),
    "runes.txt": ("ᚠᛁᛋᚳ᛫ᚠᛚᚩᛞᚢ᛫ᚪᚻᚩᚠ. Þæt is ᛟ .", "fisc flōd āhebban sē wesan ēþel"),
    "capital.txt": ("Hronæs ban is hwit.", "hran bān wesan hwīt"),
    "late.txt": (
        "Ælch man þe gehyrde þas word ne durste sprecan on his time.",
        "ǣlc mann þe gehīeran þes word ne durran sprecan on hē tīma",
    ),
    "doe.txt": ("&T;a cw&ae;&d; se cyning &t;as word.", "þā cweþan sē cyning þes word"),
    "doe.xml": (
        f'<TEI.2>{HEADER}<text><body><s n="1">He for to &t;&ae;re <corr>byrig</corr>.</s>'
        "</body></text></TEI.2>",
        "hē faran tō sē burg",
    ),
    "doe.sgml": (
        '<tei.2 id=T1><teiHeader><catRef target="V"></teiHeader><text><body><p>\n'
        "<s n=1>Se cyning com<lb>to &t;&ae;re byrig & for.<s n=2>He com.</body></text></tei.2>",
        "sē cyning cuman tō sē burg and faran hē cuman",
    ),
    "hook.xml": (
        tei("<l>þ&aeligmacr;r h&ecedil; þone h&ecedil;re sōhte</l>"),
        "þǣr hē sē here sēcan",
    ),
    "note.xml": (
        tei('<p>He com to byrig<hi rend="sup">a</hi> and eode ham<ref rend="sup">a</ref>.</p>'),
        "hē cuman tō burg and gān hām",
    ),
    "charter.xml": (
        tei(
            '<p>Concedo his terminis <foreign xml:lang="ang">of þam forda</foreign></p>',
            ' xml:lang="la"',
        ),
        "of sē ford",
    ),
    "hidden.html": (
        html(
            '<p>Þa com se<span hidden>th</span> biscop<b style="display:none">e</b>'
            '<i class="tooltiptext">bishop</i></p>'
        ),
        "þā cuman sē biscop",
    ),
    "note.html": (
        html('<p>He com to byrig<sup><a href="#a">a</a></sup> and cwæð þ<sup>t</sup> he com.'),
        "hē cuman tō burg and cweþan þæt hē cuman",
    ),
    "lang.html": (
        html('<table><tr><td lang="ang">Se cyning com.<td>And he is a man.</table>'),
        "sē cyning cuman",
    ),
    "ruby.html": (
        html('<p lang="la"><ruby>Dominus<rt lang="ang">dryhten</rt></ruby></p>'),
        "dryhten",
    ),
    "facing.txt": (
        "Se cyning com.\n\nThe king came to the town, and he was not a bad man, "
        "but such as we all are."
        "\n\nÞa sealde he gold.\n\nThen he gave gold to the bishop, and those men are in his hand.",
        "sē cyning cuman þā sellan hē gold",
    ),
    "witnesses.txt": (
        "Of þam forda on þone broc.\n+ Ego Ælfhere dux.\n+ Ego Æþelweard minister.\n"
        "+ Ælfwine minister.",
        "of sē ford on sē brōc",
    ),
    "joined.docx": (
        word("<w:pPr><w:rPr><w:del/></w:rPr></w:pPr>" + text_run("se cyn"), text_run("ing com")),
        "sē cyning cuman",
    ),
    "mark.docx": (
        word(
            text_run("se cyning")
            + '<w:r><w:footnoteReference w:customMarkFollows="1"/><w:t>e</w:t></w:r>'
            + text_run(" com")
        ),
        "sē cyning cuman",
    ),
    "symbol.docx": (
        word(text_run("he cw") + '<w:r><w:sym w:char="00E6"/><w:sym w:char="F0F0"/></w:r>'),
        "hē cweþan",
    ),
    "box.docx": (
        word(
            text_run("se cyn")
            + f"<w:r><w:txbxContent><w:p>{text_run('word')}</w:p></w:txbxContent></w:r>"
            + text_run("ing com")
        ),
        "sē cyning cuman word",
    ),
    "shown.docx": (
        word(
            text_run("se ")
            + text_run("cyning", '<w:vanish w:val="off"/>')
            + text_run("es", "<w:vanish/>")
        ),
        "sē cyning",
    ),
    "a.odt": (
        odt(
            "<t:p>se<t:s/>cyn<t:note><t:p>god</t:p></t:note><t:span>ing</t:span></t:p><t:p>com</t:p>"
        ),
        "sē cyning cuman",
    ),
    "a.epub": (epub("<p>Se cyning com.</p>", "<p>He cwæð.</p>"), "sē cyning cuman hē cweþan"),
}


@pytest.mark.parametrize("name", CASES)
def test_only_the_text_is_read(read, name):
    content, expected = CASES[name]
    assert lemmas(read(name, content)) == expected


@pytest.mark.parametrize("name", ["bold.md", "wiki.txt", "facing.txt", "gutenberg.txt"])
def test_normalising_keeps_what_is_not_the_text(name):
    def undone(text):
        return text.translate(str.maketrans("āǣēīōūȳ", "aæeiouy"))

    text = CASES[name][0]
    assert undone(oefst.normalise(text, macrons_only=True)) == undone(text)


def test_a_glossary_prints_a_word_without_its_markup():
    entries = oefst.gloss(CASES["wiki.txt"][0] + " Se bisc`o´p com.").entries
    assert {"cyninges", "biscop"} <= {use.form for entry in entries for use in entry.uses}


def test_the_cross_of_a_witness_is_not_taken_for_markup():
    assert "markup" not in run("tag", stdin=CASES["witnesses.txt"][0]).stderr


def test_an_unknown_entity_damages_one_word_and_is_reported(read):
    with pytest.warns(oefst.ReadingWarning, match="a.xml:1: warning: the entity &xyzzy;"):
        words = read("a.xml", tei("<l>se cyn&xyzzy;ng com</l>"))
    assert lemmas(words) == "sē cuman"


@pytest.mark.parametrize(
    ("name", "content", "refs"),
    [
        ("a.txt", "5 God het. 6 God cwæð 7 eode. (8) God com.\nHe for.", "5 5 6 6 7 8 8 8 8"),
        ("a.txt", "3:16 God het. ¹⁷God cwæð 7 eode.", "3:16 3:16 3:17 3:17 3:17 3:17"),
        (
            "a.xml",
            tei('<p><s n="12.3">He com.</s> <s n="12.9">He for.</s></p>'),
            "12.3 12.3 12.9 12.9",
        ),
        (
            "a.xml",
            tei('<p><pb n="7r"/><lb n="3"/>He <lb/>com <pb n="7v"/><lb n="1"/>ham</p>'),
            "7r.3 7r.4 7v.1",
        ),
    ],
)
def test_a_reference_is_the_editions_own(read, name, content, refs):
    assert [word.token.ref for word in read(name, content) if word.is_word] == refs.split()


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.odt", odt("<t:p>" + "a" * 10**7 + "</t:p>"), "too large"),
        ("a.odt", odt("<t:span>" * 300), "nested more than 200"),
        ("a.odt", b"se cyning", "not an OpenDocument text"),
        ("a.epub", epub(*["a" * 10**6] * 10), "too large"),
        ("a.epub", archive({"mimetype": "application/epub+zip"}), "not an EPUB book"),
        ("a.sgml", "<tei.2>" + "<div>" * 300, "nested more than 200"),
    ],
    ids=range(6),
)
def test_the_limits_cover_every_reader(read, name, content, cause):
    with pytest.raises(oefst.FileError, match=cause):
        read(name, content)


def rows(*lines):
    return "".join("\t".join((line.split() + ["_"] * 9)[:10]) + "\n" for line in lines) + "\n"


MULTIWORD = rows("1 Hwæt", "2-3 wēnstu _ _ _ _ _ _ _ SpaceAfter=No", "2 wēnst", "3 þū", "4 ?")


@pytest.mark.parametrize(
    "command",
    [
        "normalise",
        "gloss --format latex",
        *(f"tag --format {name}" for name in "conllu tei tsv jsonl vertical cg table".split()),
    ],
)
def test_a_multiword_token_keeps_its_surface(command):
    output = run(*command.split(), stdin=MULTIWORD).stdout
    assert output.count("wēnstu") >= 1 and "wēnstþū" not in output and "wēnst þū" not in output


def test_a_treebanks_annotation_does_not_give_way_to_a_worse_one():
    kept = rows("1 xqzt xqzt NOUN _ Case=Nom", "2 tō tōgædere ADV _ Typo=Yes")
    assert kept in run("tag", stdin=kept).stdout
    irish = rows("1 úar úar ADJ _ Case=Nom", "2 gaimred gaimred NOUN _ Case=Nom")
    tagged = run("tag", "--lang", "sga", "--no-context", stdin=irish).stdout
    assert "\túar\tADJ\t_\tCase=Nom" in tagged and "\tgaimred\tNOUN\t_\tCase=Nom" in tagged


def test_no_word_is_marked_up_where_the_schema_allows_none():
    text = tei("<p>Se <msName>cyning</msName> com <dim>twa</dim></p>")
    output = run("tag", "--format", "tei", stdin=text).stdout
    assert "<msName>cyning</msName>" in output and "<dim>twa</dim>" in output
