"""A handout in LaTeX, which any of its three engines can set."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

from pylatex import Document, NoEscape, Package
from pylatex.utils import escape_latex

from oefst.files.tabular import printable
from oefst.glossary.entries import Entry
from oefst.glossary.lines import Line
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
\newcommand\textline[2]{{\leftskip=%.1fem \leavevmode\llap{\scriptsize#1\quad}#2\par}}
\newcommand\entry[1]{\hangindent=1em #1\par\smallskip}"""


def _text(text: str) -> str:
    own = re.sub(r" {2,}|\t", "\0", unicodedata.normalize("NFC", text))
    pieces = (str(escape_latex(printable(piece))) for piece in own.split("\0"))
    # The braces keep TeX from joining two marks into another.
    return re.sub(r"([`',<>])(?=\1)|[!?](?=`)", r"\g<0>{}", r"\qquad{}".join(pieces))


def _stand_ins(letter: str, alphabet: Alphabet) -> tuple[str, str]:
    """For pdfLaTeX, and for a font that lacks the letter."""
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


def _entry(entry: Entry) -> str:
    uses = "; ".join(
        " ".join(
            filter(None, [_text(u.form), u.parse and f"\\emph{{{_text(u.parse)}}}", _text(u.where)])
        )
        for u in entry.uses
    )
    facts = entry.facts and f" \\emph{{{_text(entry.facts)}}}"
    gloss = entry.lexeme.gloss and f" ‘{_text(entry.lexeme.gloss)}’"
    gloss += entry.phrases and f" {_text(entry.phrases)}"
    return f"\\entry{{\\textbf{{{_text(entry.lemma)}}}{facts}{gloss}: {uses}}}"


def _body(
    title: str, lines: Sequence[Line], entries: Sequence[Entry], credit: str
) -> Iterator[str]:
    yield f"{{\\LARGE {_text(title)}\\par}}\\bigskip\\raggedright"
    for line in lines:
        yield f"\\textline{{{_text(line.number)}}}{{{_text(str(line))}}}"
    yield r"\begin{multicols}{2}[\section*{Glossary}]\small"
    yield from map(_entry, entries)
    yield r"\end{multicols}"
    yield f"{{\\footnotesize {_text(credit)}\\par}}"


def document(
    title: str, lines: Sequence[Line], entries: Sequence[Entry], credit: str, alphabet: Alphabet
) -> str:
    file = Document(
        document_options=["a4paper", "11pt"],
        fontenc=None,
        inputenc=None,
        lmodern=False,
        textcomp=False,
        page_numbers=None,
        geometry_options={"margin": "2.2cm"},
    )
    for name in ("iftex", "multicol"):
        file.packages.append(Package(name))
    fonts = "".join(f"\\IfFontExistsTF{{{name}}}{{\\setmainfont{{{name}}}}}{{" for name in _FONTS)
    margin = 1.2 + 0.45 * min(max((len(line.number) for line in lines), default=0), 16)
    file.preamble.append(NoEscape(_PREAMBLE % (fonts + "}" * len(_FONTS), margin)))
    body = "\n".join(_body(title, lines, entries, credit))
    for letter in sorted(set(_EVERY_ENGINE.sub("", body))):
        old, new = _stand_ins(letter, alphabet)
        file.preamble.append(NoEscape(f"\\letter{{{ord(letter):04X}}}{{{old}}}{{{new}}}"))
    file.append(NoEscape(body))
    return str(file.dumps()) + "\n"
