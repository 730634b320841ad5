"""The senses of one of Clark Hall's articles, and a short gloss from them."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from build.glosses import is_gloss, modern
from build.lemmas import content_words

_MOST_LETTERS = 40
_MOST_WORDS = 3
_PARTICLES = frozenset("to out up off away down forth in on over".split())
_SIGLUM = r"(?:Æ|[A-ZÆ][A-Za-z]{0,4})"
_SIGLA = re.compile(rf"(?:(?:{_SIGLUM}|etc)[,;. ]*)+")
_NOT_SIGLA = re.compile(
    r"\b(?:God|Lent|Lord|Latin|Greek|Roman|Welsh|Jew|Dane|Satan|May|June|July)\b"
)
_PIECE = re.compile(r"‘_[^_]*_[,?]?’|_[^_]*_|\([^()]*\)|[^_(‘]+|.")
_OLD_ENGLISH = re.compile(r"(?<![\w^#])[+a-zæðāǣēīōūȳ]+(?![\w.])|\b[a-zæðāǣēīōūȳ]*[æðāǣēīōūȳ]\w*\.")
_LINKS = frozenset(
    "and or also usu often in of with the as esp only used hence but not rare".split()
)


@dataclass(frozen=True)
class Sense:
    equivalents: tuple[str, ...]
    start: int
    """Where in the article its first equivalent stands."""
    sources: int
    """How many texts he cites for it."""
    prefix: str
    """`only` if it needs ge-, and `without` if it never has it."""


def _equivalents(italic: str) -> list[str]:
    text = re.sub(
        r"\(‘[^()]*\)|[‘’_?†‡]|, etc\.?", lambda m: "," * (m[0] == "?"), _apostrophes(italic)
    )
    items = re.split("[,;]", re.sub(r"\([^()]*(?:\)|$)", "", text.replace("\0", "'")))
    words = (" ".join(item.split()).strip(". ") for item in items)
    return [word if word.endswith("s'") else word.strip("'") for word in words if word]


def _apostrophes(text: str) -> str:
    """Also parts a quoted word from the next, where the comma is wanting."""
    text = re.sub(
        rf"(?<=\w)’ (?!(?:{'|'.join(sorted(_PARTICLES))}|of|for|with|or|and)\b)", ", ", text
    )
    return re.sub(r"(?<=\w)’(?=\w)", "\0", text)


def _is_citation(italic: str) -> bool:
    text = italic.strip("_‘’ ")
    return bool(_SIGLA.fullmatch(text)) and not _NOT_SIGLA.search(text)


def read_senses(text: str) -> list[Sense]:
    """Colons part them. What follows a phrase in roman type translates that, and is left out."""
    senses: list[Sense] = []
    own: list[str] = []
    start = sources = 0
    prefix, in_phrase, is_open = "", False, False
    for piece in _PIECE.finditer(text + ":"):
        words = piece[0]
        if words[0] == "(":
            prefix = "only" if re.fullmatch(r"\(\+(?: only)?\)", words) and senses else prefix
            is_open = is_open and "_" not in words
        elif "_" in words and not _is_citation(words):
            if not in_phrase and not sources:
                found = _equivalents(words)
                if not own:
                    start = piece.start()
                if is_open and own and found:  # as in: _a book_ or _a scroll_
                    own[-1] += f" or {found.pop(0)}"
                own += found
            is_open = False
        else:
            for number, part in enumerate(words.split(":")):
                if number:
                    if own:
                        senses.append(Sense(tuple(own), start, sources, prefix))
                    own, sources, prefix = [], 0, ""
                    in_phrase = in_phrase and not part.strip()
                is_open = part.strip() == "or"
                sources += len(re.findall(rf"\b{_SIGLUM}\b", part)) if own else 0
                is_quoted = any(word not in _LINKS for word in _OLD_ENGLISH.findall(part))
                in_phrase |= bool(own or senses) and (
                    is_quoted or bool(re.search(r"\. [a-z+]", part) and own)
                )
    return senses


def gloss_of(senses: list[Sense], is_verb: bool, known: Collection[str] = ()) -> str:
    """One equivalent for each main sense, or two for a sense that stands alone.

    A sense is a main one if the other dictionary has it too: `known` are its `content_words`.
    Without those, it is one for which he cites several texts.
    """

    def usable(sense: Sense) -> list[str]:
        article = r"^(?:to|an?|the) (?=.)" if is_verb else r"^(?:an?|the) (?=.)"
        plain = (modern(re.sub(article, "", text)) for text in sense.equivalents)
        return [text for text in plain if is_gloss(text) and not (is_verb and text in _PARTICLES)]

    def shared(sense: Sense) -> list[str]:
        short = [text for text in usable(sense) if len(text.split()) <= _MOST_WORDS]
        return [text for text in short if content_words(text) and content_words(text) <= set(known)]

    senses = [sense for sense in senses if usable(sense)]
    if not senses:
        return ""
    main = [shared(sense)[0] for sense in senses if shared(sense)]
    if not main:
        main = [usable(sense)[0] for sense in senses if sense is senses[0] or sense.sources > 1]
    first = next((sense for sense in senses if main[0] in usable(sense)), senses[0])
    others = [*shared(first), *usable(first)]
    chosen = [main[0]]
    for text in (*main[1:], *others):
        is_new = all(
            text.lower() not in own.lower() and own.lower() not in text.lower() for own in chosen
        )
        if is_new and len(chosen) < 2 and len(chosen[0] + text) <= _MOST_LETTERS:
            chosen.append(text)
    return "to " * is_verb + ", ".join(chosen)
