"""Word, LaTeX, Anki and interlinear text."""

import io
import re
import shutil
import sqlite3
import subprocess
import zipfile

import docx
import pytest

import oefst
from tests.support import run

ODD = r"<b>&{{x}} \input{a} $1 #%_~^ [sound:a] 中"


@pytest.fixture(scope="module")
def glossary():
    return oefst.gloss(f"Sē cyning ⁊ þā ǣrendracan\ncōmon {ODD}", title=ODD)


@pytest.fixture(scope="module")
def poem(tmp_path_factory):
    """Six lines of TEI, saved with a note on the first word."""
    lines = "<l>Iu se cyning <caesura/> sweord xqzzt</l>" * 6
    tei = tmp_path_factory.mktemp("poem") / "a.xml"
    tei.write_text(f"<TEI><text><body>{lines}</body></text></TEI>", "utf-8")
    saved = oefst.gloss(tei).conllu().replace("|Ref=", "|WordNote=Long\\sago.|Ref=", 1)
    tei.with_suffix(".conllu").write_text(saved, "utf-8")
    return tei.with_suffix(".conllu")


def word_document(glossary):
    return docx.Document(io.BytesIO(glossary.docx()))


def test_word_has_the_text_and_the_entries(glossary):
    document = word_document(glossary)
    lines = [paragraph.text for paragraph in document.paragraphs]
    text = [row.cells[0].text.replace("?", "") for row in document.tables[0].rows]
    assert [lines[0], *text] == [ODD, "\tSē cyning ⁊ þā ǣrendracan", f"\tcōmon {ODD}"]
    (entry,) = (line for line in lines if line.startswith("cuman"))
    assert entry.startswith("cuman verb, strong IV (cōm, cōmon, cumen), with inf.")
    assert "‘to come; to go’" in entry
    assert "cōmon pl. past 2" in entry


def test_word_has_a_readers_layout(poem):
    glossary = oefst.gloss(poem, hide_doubts=True, known=100)
    document = word_document(glossary)
    rows = [[cell.text for cell in row.cells] for row in document.tables[0].rows]
    assert [text.partition("\t")[0] for text, _ in rows] == ["", "", "", "", "5", ""]
    assert rows[0][0] == "\tIu se cyning\u2003\u2003sweord xqzzt"
    assert "sweord sword" in rows[0][1] and "the" not in rows[0][1]
    assert "iu, see gēo" in [paragraph.text for paragraph in document.paragraphs]
    package = zipfile.ZipFile(io.BytesIO(glossary.docx()))
    assert b"Long ago." in package.read("word/footnotes.xml")
    assert b'"PAGE"' in package.read("word/footer.xml")
    beneath = word_document(oefst.gloss(poem, glosses="beneath", known=100))
    assert not beneath.tables and "sweord sword" in beneath.paragraphs[2].text


def test_latex_has_a_readers_layout(poem):
    source = oefst.gloss(poem, hide_doubts=True).latex()
    assert r"\beside{5}{Iu se cyning\caesura{}sweord xqzzt}" in source
    assert r"Iu\footnote{\emph{Iu}: Long ago.}" in source and r"\pagestyle{plain}" in source


def notes_of(glossary, column="flds"):
    database = sqlite3.connect(":memory:")
    database.deserialize(zipfile.ZipFile(io.BytesIO(glossary.anki())).read("collection.anki2"))
    return [value for (value,) in database.execute(f"select {column} from notes")]


@pytest.mark.parametrize("is_hidden", [False, True])
def test_every_format_marks_a_doubtful_word_unless_told_not_to(poem, is_hidden):
    glossary = oefst.gloss(poem, hide_doubts=is_hidden)
    marks = [
        "(1?, 2?" in glossary.markdown(),
        glossary.tsv().splitlines()[-1].split("\t")[-2].startswith("1, 2"),
        "xqzzt?" in glossary.interlinear(),
        r"xqzzt\doubt{?}" in glossary.latex(),
        "xqzzt?" in word_document(glossary).tables[0].cell(0, 0).text,
        "</i>?" in notes_of(glossary)[-1],
        'class="w doubtful"' in glossary.student(),
    ]
    assert marks == [not is_hidden] * len(marks)


def test_a_deck_updates_its_cards_whatever_it_is_called():
    def cards(text, **options):
        return set(notes_of(oefst.gloss(text, **options), "guid"))

    first = cards("Se cyning geceas", title="Draft")
    assert first == cards("Se cyning geceas", title="Final", dots=True, mark_text=True)
    assert first.isdisjoint(cards("Se cyning com", title="Draft"))


@pytest.mark.parametrize(
    ("text", "glosses"),
    [
        ("Hit nis min hus", "it, is not, my, house"),
        ("Þa menn nyston", "the, men, did not know"),
        ("Hie sungon betran sangas", "they, sang, better, songs"),
        ("Heo hæfþ us gebunden", "she, has, us, bound"),
    ],
)
def test_an_interlinear_gloss_follows_its_form(text, glosses):
    tier = oefst.gloss(text, hide_doubts=True).interlinear().splitlines()[-1]
    assert re.split(" {2,}", tier.strip()) == glosses.split(", ")


def test_latex_keeps_text_as_text(glossary):
    source = glossary.latex()
    assert r"\textbackslash{}input\{a\} \$1 \#\%\_" in source and "\\input{" not in source
    assert r"\letter{01E3}{\={æ}}" in source


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="TeX is not installed")
def test_tex_sets_it(glossary, tmp_path):
    glossary.save(tmp_path / "a.tex")
    command = ["pdflatex", "-no-shell-escape", "-interaction=nonstopmode", "a.tex"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 0


def test_the_deck_has_a_card_for_each_entry(glossary):
    notes = [fields.split("\x1f") for fields in notes_of(glossary)]
    assert len(notes) == len(glossary.entries) and notes[1][0] == "cyning"
    assert notes[1][4].startswith("Sē <b>cyning</b> ⁊")
    assert not any("<b>&{" in field or "[sound" in field for own in notes for field in own)


def test_the_interlinear_text_keeps_its_columns():
    assert oefst.gloss("Se cyning com.", title="A").interlinear().splitlines()[2:] == [
        "1  Se              cyning    com.",
        "   sē              cyning    cuman",
        "   nom. sg. masc.  nom. sg.  3rd sg. past",
        "   the             king      came",
    ]


@pytest.mark.parametrize("options", [["a.pdf"], ["a.PDF", "--format", "html"], ["a.xyz"]])
def test_a_name_that_cannot_be_written_is_refused(tmp_path, options):
    done = run("gloss", "-o", *options, stdin="cyning", cwd=tmp_path)
    assert done.returncode == 1 and "can write .md" in done.stderr and not list(tmp_path.iterdir())
