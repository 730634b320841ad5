"""Texts as they are published, each with the lemmas that a reader would give."""

import io
import json
import unicodedata
import zipfile

import pytest

import oefst
from tests.support import records, run

TEI = '<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body>{}</body></text></TEI>'


def tagged(tmp_path, name, content, **options):
    path = tmp_path / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return [w for _, _, words in oefst.load().tagger(**options).tag_files(path) for w in words]


def lemmas(words):
    return " ".join(w.lemma if w.is_word else w.source for w in words if w.source != "symbol")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Se däg wäs lang and he bäd þäs cyninges.", "sē dæg wesan lang and hē biddan sē cyning"),
        (
            "&THORN;a cw&aelig;&eth; se c&#x79;ning &amp; &wynn;ear&#240;",
            "þā cweþan sē cyning and weorþan",
        ),
        ("+Da cw+a+d se cyning +tt he h+af+d +tegnas", "þā cweþan sē cyning þæt hē habban þegn"),
        ("f[=o]r t[=o] h[=u]se and [.g]e.seah his h[e,]re", "faran tō hūs and gesēon hē here"),
        ("Đa wæs se ﬁsc dead", "þā wesan sē fisc dēad"),
        ("ðu arð ł ðu bist, f'gef us scylda usra", "þū wesan oþþe þū bēon forgiefan ic scyld ūser"),
        ("suæ uoe f'gefon scyldgum usum", "swā ic forgiefan scyldig ūser"),
        ("be·cōm and on·ġeat þæt hīe ġe·timbrodon", "becuman and ongietan þæt hē getimbrian"),
        ("He sealde oðru_m_ monnu_m_ _þæt_ l*an*d", "hē sellan ōþer mann sē land"),
        (
            "se cyn- \ning, cyn\u00ad\ning, cyn¬\n  ing, cyn=\ning, cyn⸗\n5 ing",
            "sē" + " cyning" * 5,
        ),
        ("to cea\u200bstre \u200b ceas|tre", "tō ceaster ceaster"),
        ("hæfde gy... gold and l... ...gne dom", "habban damaged gold and damaged damaged dōm"),
        ("mid þeg[..]um, se cyning… and ...", "mid damaged damaged sē cyning and"),
        ("mid xxx. scipa and .iii. cyningum", "mid xxx scip and iii cyning"),
        ("5monegum mægþum\n7he sealde cyninge2\n", "manig mǣgþ and hē sellan cyning"),
        ("Swa on ða ac, of ðære ac on þone stan.", "swā on sē āc of sē āc on sē stān"),
        ("hefaenricaes uard; uuiurthit aeththa.", "heofonrīce weard weorþan oþþe"),
        ("He aerist scop heben.", "hē ǣr scieppan heofon"),
    ],
)
def test_plain_text(text, expected):
    words = oefst.tag(text)
    assert lemmas(words) == expected
    assert all(text[word.start : word.end] == word.form for word in words)


def test_two_dots_over_a_are_an_ash_only_where_a_text_uses_them_so():
    assert not any(word.token.notes.codes for word in oefst.tag("Aäron. Männer zählen Bände."))


def test_the_summary_says_what_was_decoded_and_an_option_turns_it_off():
    done = run("tag", "--format", "jsonl", stdin="+Da cw+a+d se cyning &thorn;&aelig;t")
    assert "decoded: Helsinki codes in 2, entities in 1 of the tokens" in done.stderr
    assert records(done)[0]["tokens"][1]["form"] == "cw+a+d"
    done = run("gloss", "--no-decode", stdin="+Da cw+a+d se cyning")
    assert "cweþan" not in done.stdout and "decoded" not in done.stderr
    assert run("normalise", stdin="+Da cw+a+d").stdout == "Þā cwæþ"


def test_what_is_decoded_or_damaged_stays_so_through_conllu():
    first = run("tag", stdin="däg and gy... gold").stdout
    again = records(run("tag", "--format", "jsonl", stdin=first))[0]["tokens"]
    assert [(t["lemma"], t["source"]) for t in again[:3:2]] == [
        ("dæg", "lexicon"),
        ("_", "damaged"),
    ]


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("Her com here mid xxx. scipa.\nHer on .dcccc.lxxviii. geare wearð he ofslegen.", 2),
        ("mid . xxx . scipa and mid.xii.mannum", 1),
        ("Þæt wæs cild. Þa com ic. He", 3),
        ("hæfde . . . gold", 1),
    ],
)
def test_the_points_of_a_numeral_or_a_lacuna_end_no_sentence(ang, text, count):
    assert len(list(ang.tagger().tokeniser.sentences([text]))) == count


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        ("- - - - 5 - - - - 10 - -", "1 2 3 4 5 6 7 8 9 10 11 12"),
        ("- - 705 - - - - 710", "703 704 705 706 707 708 709 710"),
        ("- - - - - 5 -", "- 1 2 3 4 5 6"),
        ("702 - - 705 -", "702 703 704 705 706"),
        ("- - - - 5 - - - - 10 - - - - - 5", "1 2 3 4 5 6 7 8 9 10 11 1 2 3 4 5"),
        ("9 - - 10 - 11", "9 9 9 10 10 11"),
    ],
)
@pytest.mark.parametrize("layout", ["{0} word\n", "word   {0}\n", "[{0}]\tword\n", "{0}\nword\n"])
def test_every_verse_has_its_own_number(labels, expected, layout):
    text = "".join("word\n" if own == "-" else layout.format(own) for own in labels.split())
    assert " ".join(word.token.ref or "-" for word in oefst.tag(text)) == expected


def test_numbers_stand_in_the_margin_of_the_page():
    page = oefst.gloss("a\nb\nc\nd\n5 hwæt\nic   \n").html()
    assert 'data-line="5"' in page and 'data-line="6"' not in page


def test_the_ref_of_a_conllu_token_is_its_reference(tmp_path):
    (word,) = tagged(tmp_path, "a.conllu", "1\tcyning" + "\t_" * 7 + "\tRef=Beo\\s11\n")
    assert word.token.ref == "Beo 11"


PAGE = """<!DOCTYPE html><html><head><title>The king</title><style>p {}</style></head><body>
<script>var word = "<p>"</script><!-- note -->
<p>&THORN;a cw&aelig;&eth se <b>c</b>yning<sup>1</sup><span class="pagenum">[Pg 3]</span>
&thorn;&auml;t word<p>hwæt<br>ic<table><tr><td>se<td>here</table>
<div><span class="linenum">12</span>com</div><div>ham</div></body></html>"""


def test_html(tmp_path):
    words = tagged(tmp_path, "a.html", PAGE)
    assert lemmas(words) == "þā cweþan sē cyning sē word hwæt ic sē here cuman hām"
    assert all(PAGE[word.start : word.end] == word.form for word in words)
    assert [(word.token.line, word.token.ref) for word in words[-2:]] == [(5, "12")] * 2
    assert "\tcyning\tcyning\t" in run("tag", stdin=PAGE).stdout


def word_file(body, method=zipfile.ZIP_DEFLATED):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", method) as archive:
        xml = f'<w:document xmlns:w="w"><w:body>{body}</w:body></w:document>'
        archive.writestr("word/document.xml", xml)
    return content.getvalue()


def test_word(tmp_path):
    body = (
        "<w:p><w:r><w:t>se cyn</w:t></w:r><w:del><w:r><w:delText>x</w:delText></w:r></w:del>"
        "<w:r><w:t>ing</w:t><w:tab/><w:t>com</w:t></w:r></w:p><w:p><w:r><w:t>to</w:t><w:br/></w:r>"
        "<w:r><w:rPr><w:vanish/></w:rPr><w:t>no</w:t></w:r><w:r><w:t>ceastre</w:t></w:r></w:p>"
    )
    words = tagged(tmp_path, "a.docx", word_file(body))
    assert lemmas(words) == "sē cyning cuman tō ceaster"
    assert [word.token.line for word in words] == [1, 1, 1, 2, 3]
    assert "\tceaster\t" in run("tag", stdin=word_file(body)).stdout


POS = "<T1,1>_CODE +Da_ADV^T $cw+a+d_VBDI he_PRO^N pax_FW ._. coael,+AHom_1:1.2_ID\n\n"
PSD = """( (CODE <T1,1>)
  (IP-MAT (NP-NOM *pro*) (ADVP (ADV^T +Da)) (VBDI $cw+a+d) (C 0)
     (NP (PRO^N he)) (CODE {TEXT:x}) (LATIN (FW pax)) (. .)) (ID coael,+AHom_1:1.2))
"""


@pytest.mark.parametrize(("name", "text"), [("a.pos", POS), ("a.psd", PSD), ("a", POS), ("b", PSD)])
def test_ycoe(tmp_path, name, text):
    words = tagged(tmp_path, name, text)
    assert lemmas(words) == "þā cweþan hē foreign"
    assert all(text[w.start : w.end] == w.form and w.token.ref == "1.2" for w in words)


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("<p>se <app><rdg/><rdg>cyning</rdg><rdg>biscop</rdg></app></p>", "sē cyning"),
        ("<p>se <app><rdg>biscop</rdg><lem>cyning</lem><wit>B</wit></app></p>", "sē cyning"),
        ("<p><app><rdgGrp><rdg>he</rdg><rdg>ic</rdg></rdgGrp><rdg>þu</rdg></app></p>", "hē"),
        ("<bibl>Printed in London.</bibl><l>se cyning</l>", "sē cyning"),
        ('<p>to <g ref="#wynn"/>ege <g ref="#et"/> <g ref="#x1"/>um</p>', "tō weg and damaged"),
        (
            "<p>mid þeg<gap/>um <w>cy<gap/></w> he <gap/> com</p>",
            "mid damaged damaged damaged hē cuman",
        ),
        ("<w><choice><facs>cȳg</facs><norm>cyning</norm></choice></w>", "cyning"),
        ("<w><facs>cō</facs><dipl>com</dipl><norm/></w>", "cuman"),
        ('<p>cyn-<lb/>\n ing ceas<pc force="weak">-</pc><lb break="no"/>tre</p>', "cyning ceaster"),
        (
            '<p>cyn <pb break="no"/><fw>2</fw>\n<lb/>ing com<lb/>ham cyni<lb/>nges</p>',
            "cyning cuman hām cyning",
        ),
        ("<l>to ceas- </l>\n<l>tre<caesura/>com</l><l>he</l>", "tō ceaster cuman hē"),
        ('<w part="I">ceas</w><pc>-</pc><lb/><w part="F">tre</w>', "ceaster"),
        (
            "<byline>se cyning</byline><dateline>com</dateline><salute>eft</salute>",
            "sē cyning cuman eft",
        ),
        ("<l><seg>se cyning</seg><seg>com</seg><note>x</note>ham</l>", "sē cyning cuman hām"),
        ("<p>&THORN;a cw&aelig;&eth; he</p>", "þā cweþan hē"),
        (
            "<head>The Wanderer</head><l>cræft/ <foreign>C</foreign>ond</l>",
            "foreign foreign damaged foreign and",
        ),
    ],
)
def test_tei_loses_and_fuses_no_word(tmp_path, body, expected):
    words = tagged(tmp_path, "a.xml", TEI.format(body))
    assert lemmas(words) == expected


def test_a_glyph_is_what_the_header_says(tmp_path):
    header = '<teiHeader><char xml:id="x1"><mapping>þ</mapping></char></teiHeader><text>'
    text = TEI.format('<p><g ref="#x1"/>egn</p>').replace("<text>", header)
    assert lemmas(tagged(tmp_path, "a.xml", text)) == "þegn"


def test_verses_in_tei_are_counted(tmp_path):
    body = '<div><l>a</l><l>a</l></div><div><l>a</l><l n="705">a <lb n="3"/>a</l><l>a</l></div>'
    refs = [word.token.ref for word in tagged(tmp_path, "a.xml", TEI.format(body))]
    assert refs == ["1", "2", "704", "705", "705", "706"]


def test_join():
    body = (
        '<s><w>se</w> <w join="right">cyning</w> <pc>.</pc></s><s><w>he</w><w>com</w><pc>,</pc></s>'
    )
    output = run("tag", stdin=TEI.format(body)).stdout
    assert "# text = se cyning.\n" in output and "# text = he com,\n" in output


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.xml", "<poem><l>Hwylc</l></poem>", "a.xml:1: this is XML but not TEI"),
        ("a.txt", '<poem n="1">\n<l>Hwylc</l></poem>', "XML but not TEI"),
        ("a.txt", json.dumps([{"text": "se cyning"}]), "this is JSON"),
        ("a.json", "[1]", "this is JSON"),
        ("a.txt", r"{\rtf1\ansi se cyning}", "an RTF file"),
        ("a.txt", r"\documentclass{article}", "LaTeX"),
        ("a.txt", "%PDF-1.4\n", "a PDF file"),
        ("a.docx", b"\xd0\xcf\x11\xe0", "Office file"),
        ("a.docx", word_file("")[:60], "damaged"),
        ("a.docx", word_file("", zipfile.ZIP_BZIP2), "damaged"),
        ("a.docx", word_file(" " * 10**7), "too large"),
        ("a.docx", word_file("<w:p>" * 300), "nested more than 200"),
        ("a.html", "<div>" * 300, "nested more than 200"),
        ("a.html", "<p>se\n<!-- cyning", "a.html:2: a tag, a comment or a script starts here"),
        ("a.psd", "(" * 300, "nested more than 200"),
        ("a.psd", "\n( (IP (N cyning)", "a.psd:2: the tree that starts here is never closed"),
        ("a.pos", "se_D cyning", "a.pos:1: cyning is not a word with its tag"),
    ],
    ids=lambda value: value[:12] if isinstance(value, str) else "bytes",
)
def test_other_kinds_and_bad_files_are_refused_by_name(tmp_path, name, content, message):
    with pytest.raises(oefst.FileError, match=message):
        tagged(tmp_path, name, content)


PROSE = "Þa cwæð se cyning þæt he wolde faran to þære byrig, and þær wæron his þegnas. " * 6


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (PROSE.encode().decode("latin-1"), "wrong encoding"),
        (PROSE.encode("cp1252").decode("utf-8", "replace"), "letters were lost"),
        (
            unicodedata.normalize("NFD", PROSE).encode("ascii", "replace").decode(),
            "special letters",
        ),
        (PROSE.replace("þ", r"{\th}"), "markup or codes"),
        ("This is the book which they have read with care, and that is all.", "modern language"),
        (
            "Gallia est omnis divisa in partes tres, quarum unam incolunt Belgae, aliam Aquitani.",
            "Latin",
        ),
    ],
    ids=range(6),
)
def test_a_file_that_reads_badly_gets_a_warning(tmp_path, text, cause):
    (tmp_path / "bad.txt").write_text(text, "utf-8")
    with pytest.warns(oefst.ReadingWarning, match=f"bad.txt: warning: .*{cause}"):
        oefst.normalise(tmp_path / "bad.txt")


def test_the_warning_names_only_the_bad_file_even_in_a_quiet_run(tmp_path):
    (tmp_path / "good.txt").write_text(PROSE, "utf-8")
    (tmp_path / "bad.txt").write_text(PROSE.encode().decode("latin-1"), "utf-8")
    done = run("tag", "-q", tmp_path)
    assert "bad.txt: warning" in done.stderr and "good.txt" not in done.stderr
