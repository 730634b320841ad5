"""This module decodes what editions write for the letters that they lack.

Entities, ligatures and Project Gutenberg's brackets are the same in any language. The others are
in the grammar's alphabet.
"""

import re
import unicodedata
from collections.abc import Callable

from oefst.lookup.alphabet import Alphabet
from oefst.text import entities
from oefst.text.rewritten import Rewritten
from oefst.text.tokens import Token

ENTITIES = "entities"
_GUTENBERG = "Gutenberg's brackets"
_LOOK_ALIKES = "look-alikes"

# In Gutenberg's brackets, a sign before the letter stands above it, and one after it below.
_ABOVE = dict(zip("=.')`^:~", "\u0304\u0307\u0301\u0306\u0300\u0302\u0308\u0303", strict=True))
_BELOW = {",": "\u0328", ".": "\u0323"}
_SPELT = {"ae": "æ", "oe": "œ", "th": "þ", "dh": "ð", "gh": "ȝ", "yogh": "ȝ", "wynn": "ƿ"}
_NAMES = f"(?i:{'|'.join(_SPELT)})"
_SIGNS = f"[{re.escape(''.join(_ABOVE))}]"
_BRACKETED = rf"\[(?:{_SIGNS}{{1,2}}(?:{_NAMES}|[^\W\d_]),?|{_NAMES},?|[eoæEOÆ],|[a-z]\.)\]"
_TYPOGRAPHY = {char: unicodedata.normalize("NFKC", char) for char in "ﬀﬁﬂﬃﬄﬅﬆĳ"}
_TYPOGRAPHY |= dict.fromkeys("\u0305\u00af\u02c9", "\u0304")  # lines that stand for a macron

_LETTERS = re.compile(r"[^\W\d_]{1,100}")
_WITNESSES = 200  # so many distinct words settle whether a text uses a doubtful code


def _bracketed_letter(code: str) -> str:
    """Return the letter that one of Gutenberg's codes stands for: ā for `[=a]`."""
    inner = code[1:-1]
    body = inner.lstrip("".join(_ABOVE))
    name = body.rstrip("".join(_BELOW))
    letter = _SPELT.get(name.lower(), name)
    marks = _BELOW.get(body[-1], "") + "".join(map(_ABOVE.__getitem__, inner[: -len(body)][::-1]))
    return unicodedata.normalize("NFC", (letter.upper() if name[0].isupper() else letter) + marks)


def _code_pattern(code: str) -> str:
    """Return the regular expression for a code, in which `#` is the edge of a word."""
    bare = code.strip("#") or code
    is_first, is_last = code.startswith(f"#{bare}"), code.endswith(f"{bare}#")
    # The edge is tested after the code itself, so that a search can skip to its first letter.
    before = rf"(?<![\w\u0300-\u036f].{{{len(bare)}}})" if is_first else ""
    return re.escape(bare) + before + (r"(?!\w)" if is_last else "")


class Codes:
    """This class gathers all the codes that an alphabet's texts may use."""

    def __init__(self, alphabet: Alphabet) -> None:
        self.letters = {code: (new, _LOOK_ALIKES) for code, new in _TYPOGRAPHY.items()}
        self.doubtful: dict[str, dict[int, str]] = {}
        """The sets of codes that a text must be seen to use, as tables for `str.translate`."""
        written = list(_TYPOGRAPHY)
        for name, code_set in alphabet.codes.items():
            letters = {code: new for code, new in code_set.letters.items() if code}
            written += letters
            self.letters |= {code: (new, name) for code, new in letters.items()}
            if code_set.only_if_words:
                self.doubtful[name] = {ord(c): new for c, new in letters.items() if len(c) == 1}
        longest_first = map(_code_pattern, sorted(written, key=lambda x: -len(x.strip("#"))))
        self.pattern = re.compile("|".join([entities.REFERENCE, _BRACKETED, *longest_first]))
        self.vowels = alphabet.vowels


class Decoder:
    """A decoder reads one document, whose first words show how to read the rest.

    With no codes, it changes nothing.
    """

    def __init__(self, codes: Codes | None, is_word: Callable[[str], bool]) -> None:
        self._codes, self._is_word = codes, is_word
        self._witnesses: dict[str, dict[str, bool]] = {}

    def _letters(self, match: re.Match[str], codes: Codes) -> tuple[str | None, str]:
        """Return the letters that a matched code stands for, and the name of its set.

        A code may stand for other letters at the edge of a word, or as a word by itself.
        """
        code, text, (start, end) = match[0], match.string, match.span()
        before = "" if text[start - 1 : start].isalpha() else "#"
        after = "" if text[end : end + 1].isalpha() else "#"
        for key in (before + code + after, before + code, code + after, code):
            if key in codes.letters:
                return codes.letters[key]
        if code[0] == "[":
            return _bracketed_letter(code), _GUTENBERG
        letter = entities.referred_to(code)
        return codes.letters.get(letter or "", (letter, ENTITIES))

    def _rewritten(self, text: str, codes: Codes, unused: set[str]) -> Rewritten:
        """Decode a text, leaving alone the sets of codes that are `unused`."""
        result = Rewritten(text)
        for match in codes.pattern.finditer(text):
            new, name = self._letters(match, codes)
            start = match.start()
            # After a vowel, the two dots part the syllables: Aäron.
            is_kept = name in unused or (
                name in codes.doubtful and start and text[start - 1].lower() in codes.vowels
            )
            if is_kept and match[0][0] == "&":
                new, name = entities.referred_to(match[0]), ENTITIES
            elif is_kept:
                continue
            if new:
                result.replace(*match.span(), new, name)
        return result

    def _is_used(self, name: str, table: dict[int, str], text: str) -> bool:
        """Tell whether a set of codes makes known words of at least half the words that have it."""
        seen = self._witnesses.setdefault(name, {})
        if len(seen) < _WITNESSES and any(chr(code) in text for code in table):
            for word in _LETTERS.findall(text):
                if (new := word.translate(table)) != word and word not in seen:
                    seen[word] = self._is_word(new)
                    if len(seen) == _WITNESSES:
                        break
        return 2 * sum(seen.values()) >= len(seen) > 0

    def decoded(self, text: str) -> Rewritten:
        """Decode the document's next piece, with the doubtful codes that it is seen to use."""
        if not (codes := self._codes) or not codes.pattern.search(text):
            return Rewritten(text)
        sure = self._rewritten(text, codes, set(codes.doubtful))
        plain = sure.text
        unused = {n for n, table in codes.doubtful.items() if not self._is_used(n, table, plain)}
        return sure if len(unused) == len(codes.doubtful) else self._rewritten(text, codes, unused)

    def token(self, token: Token) -> Token:
        """Decode one token, for a format that has cut its own tokens."""
        if result := self.decoded(token.decoded):
            text = result.text
            return token.noted(decoded=text, codes=result.causes(0, len(text)))
        return token
