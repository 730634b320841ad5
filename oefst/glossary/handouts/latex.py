"""This module writes a handout in LaTeX, for pdfLaTeX, XeLaTeX or LuaLaTeX."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from pylatex import Document, NoEscape, Package
from pylatex.utils import escape_latex

from oefst.files.tabular import printable
from oefst.glossary.entries import DOUBT_MARK
from oefst.glossary.handout import TEXT_SHARE, Handout, StyledRun
from oefst.glossary.lines import Line
from oefst.glossary.numbering import CAESURA
from oefst.lookup.alphabet import Alphabet

_FONTS = ("Junicode", "Charis SIL", "Gentium Plus", "Noto Serif", "Times New Roman")
# Each combining mark has a command in pdfLaTeX, and a letter of its own in a Unicode font.
_ACCENTS = {
    "\u0304": ("=", "AF"),
    "\u0307": (".", "2D9"),
    "\u0301": ("'", "B4"),
    "\u0302": ("^", "2C6"),
    "\u0306": ("u", "2D8"),
    "\u030c": ("v", "2C7"),
    "\u0328": ("k", "2DB"),
}
# The characters that every engine can set without a stand-in
_EVERY_ENGINE = re.compile("[\0-\xff‘’“”„–—…†‡œŒ]")
_PREAMBLE = r"""\ifPDFTeX
  \usepackage[T1]{fontenc}
  \IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
  \newcommand\letter[3]{\DeclareUnicodeCharacter{#1}{#2}}
\else
  \usepackage{fontspec}
  %s
  \newcommand\letter[3]{\catcode"#1=\active \begingroup\lccode`\~="#1
    \lowercase{\endgroup\protected\def~}{\iffontchar\font"#1 \char"#1 \else#3\fi}}
\fi
\setlength\parindent{0pt}
\newlength\numberwidth \setlength\numberwidth{%.1fem}
\newcommand\caesura{\hspace{2em}}
\newcommand\doubt[1]{\textsuperscript{#1}}
\newcommand\linenumber[1]{\leavevmode\llap{\makebox[\numberwidth][l]{\footnotesize#1}}}
\newcommand\textline[2]{{\leftskip=\numberwidth \linenumber{#1}#2\par}\smallskip}
\newcommand\beneath[1]{\nopagebreak{\leftskip=\numberwidth \advance\leftskip2em
  \footnotesize#1\par}\medskip}
\newcommand\beside[3]{\raggedright\linenumber{#1}#2\strut &
  \raggedright\footnotesize#3\tabularnewline[2pt]}
\newenvironment{glossed}[1]{\begin{longtable}{@{\hspace\numberwidth}p{#1\textwidth}
  p{\dimexpr\textwidth-#1\textwidth-\numberwidth-2\tabcolsep\relax}@{}}}{\end{longtable}}
\newcommand\entry[1]{\hangindent=1em #1\par\smallskip}"""
_STYLES = {
    "headword": r"\textbf{%s}",
    "grammar": r"\emph{%s}",
    "gloss": "‘%s’",
    "doubt": r"\doubt{%s}",
}


def _text(text: str) -> str:
    escaped = str(escape_latex(printable(unicodedata.normalize("NFC", text))))
    # The braces keep TeX from joining two marks into another.
    return re.sub(r"([`',<>])(?=\1)|[!?](?=`)", r"\g<0>{}", escaped)


def _stand_ins(letter: str, alphabet: Alphabet) -> tuple[str, str]:
    """Return a letter's two stand-ins: for pdfLaTeX, and for a Unicode font that lacks it."""
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if len(marks) == 1 and marks[0] in _ACCENTS and _EVERY_ENGINE.match(base):
        command, code = _ACCENTS[marks[0]]
        dotless = "\\i" if base == "i" and command != "k" else base
        return f"\\{command}{{{dotless}}}", f'\\accent"{code} {base}'
    plain = alphabet.abbreviations.get(letter) or alphabet.letter_keys(letter)[:1]
    if unicodedata.combining(letter) or unicodedata.category(letter) in ("Cf", "Zs"):
        plain = " " * letter.isspace()
    elif not plain or not all(map(_EVERY_ENGINE.match, plain)):
        plain = f"[U+{ord(letter):04X}]"
    return _text(plain), _text(plain)


def _runs(runs: Iterable[StyledRun]) -> str:
    return "".join(_STYLES.get(run.style, "%s") % _text(run.text) for run in runs)


def _line(line: Line, handout: Handout) -> Iterator[str]:
    yield r"\hspace{9em}" * line.is_half_line
    for token in line.tokens:
        yield _text(token.text)
        if handout.is_marked(token):
            yield _runs([StyledRun("doubt", DOUBT_MARK)])
        for note in handout.notes.get(token.place, ()):
            yield rf"\footnote{{\emph{{{_text(note.heading)}}}: {_text(note.text)}}}"
        gap = line.gap_after(token)
        yield r"\caesura{}" if gap == CAESURA else gap


def _lines(handout: Handout) -> Iterator[str]:
    """Yield the source of the text's lines, as a table if their glosses stand beside them."""
    is_beside = handout.settings.layout.glosses == "beside" and handout.lines
    if is_beside:
        yield rf"\begin{{glossed}}{{{TEXT_SHARE}}}"
    for line in handout.lines:
        text = f"{{{_text(line.margin)}}}{{{''.join(_line(line, handout))}}}"
        glosses = r"\quad{}".join(map(_runs, handout.glosses(line)))
        if line.starts_paragraph:
            yield r"\noalign{\medskip}" if is_beside else r"\medskip"
        yield rf"\beside{text}{{{glosses}}}" if is_beside else rf"\textline{text}"
        if glosses and not is_beside:
            yield rf"\beneath{{{glosses}}}"
    if is_beside:
        yield r"\end{glossed}"


def _body(handout: Handout) -> Iterator[str]:
    yield r"\pagestyle{plain}"
    yield rf"{{\LARGE {_text(handout.title)}\par}}\bigskip\raggedright"
    yield from _lines(handout)
    yield r"\begin{multicols}{2}[\section*{Glossary}]\small"
    yield from (rf"\entry{{{_runs(item)}}}" for item in handout.glossary())
    yield r"\end{multicols}"
    yield rf"{{\footnotesize {_text(handout.credit)}\par}}"


def document(handout: Handout) -> str:
    """Return the source of a handout, with a stand-in for each letter that a font may lack."""
    file = Document(
        document_options=["a4paper", "11pt"],
        fontenc=None,
        inputenc=None,
        lmodern=False,
        textcomp=False,
        page_numbers=False,
        geometry_options={"margin": "2.2cm"},
    )
    for name in ("iftex", "longtable", "multicol"):
        file.packages.append(Package(name))
    fonts = "".join(f"\\IfFontExistsTF{{{name}}}{{\\setmainfont{{{name}}}}}{{" for name in _FONTS)
    margin = 1.2 + 0.45 * handout.margin_width  # in ems: a gap, and room for each character
    file.preamble.append(NoEscape(_PREAMBLE % (fonts + "}" * len(_FONTS), margin)))
    body = "\n".join(_body(handout))
    for letter in sorted(set(_EVERY_ENGINE.sub("", body))):
        pdftex, fallback = _stand_ins(letter, handout.analyser.morphology.alphabet)
        file.preamble.append(NoEscape(f"\\letter{{{ord(letter):04X}}}{{{pdftex}}}{{{fallback}}}"))
    file.append(NoEscape(body))
    return str(file.dumps()) + "\n"
