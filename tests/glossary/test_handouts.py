"""Word, LaTeX, Anki and interlinear text."""

import io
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


def test_word_has_the_numbered_text_and_the_entries(glossary):
    lines = [paragraph.text for paragraph in docx.Document(io.BytesIO(glossary.docx())).paragraphs]
    assert lines[:3] == [ODD, "1\tSē cyning ⁊ þā ǣrendracan", f"2\tcōmon {ODD}"]
    (entry,) = (line for line in lines if line.startswith("cuman"))
    assert entry.startswith("cuman verb, strong IV (cōm, cōmon, cumen), with inf.")
    assert "‘to come; to go’" in entry
    assert "cōmon pl. past 2" in entry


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
    database = sqlite3.connect(":memory:")
    database.deserialize(zipfile.ZipFile(io.BytesIO(glossary.anki())).read("collection.anki2"))
    notes = [fields.split("\x1f") for (fields,) in database.execute("select flds from notes")]
    assert len(notes) == len(glossary.entries) and notes[1][0] == "cyning"
    assert notes[1][4].startswith("Sē <b>cyning</b> ⁊")
    assert not any("<b>&{" in field or "[sound" in field for own in notes for field in own)


def test_the_interlinear_text_keeps_its_columns():
    assert oefst.gloss("Se cyning com.", title="A").interlinear().splitlines()[2:] == [
        "1  Se              cyning    com.",
        "   sē              cyning    cuman",
        "   nom. sg. masc.  nom. sg.  3rd sg. past",
        "   the             king      to come",
    ]


@pytest.mark.parametrize("options", [["a.pdf"], ["a.PDF", "--format", "html"], ["a.xyz"]])
def test_a_name_that_cannot_be_written_is_refused(tmp_path, options):
    done = run("gloss", "-o", *options, stdin="cyning", cwd=tmp_path)
    assert done.returncode == 1 and "can write .md" in done.stderr and not list(tmp_path.iterdir())
