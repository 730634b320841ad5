"""This module counts how a text's words were read, and notices when far too few of them were."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from oefst.text.tagged import DAMAGED, USER, Tagged
from oefst.text.tokens import Token

SOURCES = ("lexicon", "variant", "compound", "edit", "guess", "none", "foreign", DAMAGED, USER)
_WELL_READ, _RESPELT = {"lexicon", USER}, {"variant", "compound"}
_UNRECOGNISED = {"edit", "guess", "none"}

# A spelling that needs several filters may as well be a word of another language.
_LIKELY_WEIGHT = 16.0
_MIN_WORDS = 8
# Editions of every dialect pass 0.9. A short passage may have bad luck.
_MIN_LIKELY, _MIN_LIKELY_IN_PASSAGE, _MIN_LIKELY_IN_ASCII = 0.8, 0.65, 0.9
_PASSAGE_WORDS = 200
_MAX_TRACE_SHARE = 0.04

# What a fault leaves in the tokens, and its cause. Each is enough for a warning by itself.
_TRACES = {
    "[ÃÂÄÅÇÈ][\x80-\xbfŒ-ž–-›€™]|[Ãâ]\\Z|√|├": (
        "it was converted from the wrong encoding, as in Ã¾ for þ; go back to the original file"
    ),
    "\ufffd": "letters were lost when it was converted; go back to the original file",
    r"\A[\\{}^~_|<>=+@$#%]\Z": "it has markup or codes that oefst does not read; "
    "save it as plain text, or name its format with --input-format",
    r"\A(?:[Tt]his|that|with|which|have|they|[Dd]ie|[Dd]er|und|ist|les|des)\Z": (
        "it is in a modern language, or has a translation or notes beside the text"
    ),
}
_TRACE = re.compile("|".join(f"({pattern})" for pattern in _TRACES))


@lru_cache(2**14)
def _trace(form: str) -> int:
    """Return the number of the fault whose trace a token has, from 1, or 0."""
    match = _TRACE.search(form)
    return (match.lastindex or 0) if match else 0


@dataclass
class Tally:
    """A tally counts tagged words by the source of their readings, and by any signs of a fault."""

    sources: Counter[str] = field(default_factory=Counter)
    unknown: Counter[str] = field(default_factory=Counter)
    decoded: Counter[str] = field(default_factory=Counter)
    """The number of tokens in each kind of code."""
    likely: int = 0
    """The number of words that read well."""
    is_ascii: bool = True
    reach: int = 0
    """The offset at which the last token ends."""
    traces: Counter[int] = field(default_factory=Counter)

    def count(self, words: Sequence[Tagged]) -> None:
        self.reach = words[-1].end if words else self.reach
        self.sources.update([word.reading.source for word in words])
        self.is_ascii = self.is_ascii and all(word.token.decoded.isascii() for word in words)
        for token, reading, _, _, _ in words:
            form, source = token.form, reading.source
            if source in _WELL_READ or (source in _RESPELT and reading.weight < _LIKELY_WEIGHT):
                self.likely += len(form) > 1 or not form.isascii() or form in "a7&"
            elif source in _UNRECOGNISED:
                self.unknown[form] += 1
            if source != "lexicon" and (trace := _trace(token.decoded)):
                is_cross = form == "+" and token.after  # as before a charter's witness
                if not is_cross:
                    self.traces[trace] += 1
            if type(token) is not Token:
                self.decoded.update(token.notes.codes)

    def add(self, other: "Tally") -> None:
        for name in ("sources", "unknown", "decoded", "traces"):
            getattr(self, name).update(getattr(other, name))
        self.likely, self.reach = self.likely + other.likely, other.reach or self.reach
        self.is_ascii &= other.is_ascii

    @property
    def words(self) -> int:
        return sum(self.sources[source] for source in SOURCES)

    def __str__(self) -> str:
        shares = (f"{s} {self.sources[s] / self.words:.1%}" for s in SOURCES if self.sources[s])
        return f"{self.words:,} words" + (f": {', '.join(shares)}" if self.words else "")

    @property
    def decoding(self) -> str:
        """A line that says what was decoded, or an empty string."""
        kinds = ", ".join(f"{name} in {count:,}" for name, count in self.decoded.most_common())
        return kinds and f"decoded: {kinds} of the tokens; --no-decode turns this off"

    def _cause(self) -> str:
        """Return the likely reason why the text reads badly, or an empty string."""
        if self.traces:
            ((trace, count),) = self.traces.most_common(1)
            if count > max(_MAX_TRACE_SHARE * self.words, 1):
                return list(_TRACES.values())[trace - 1]
        native = self.words - self.sources[DAMAGED] - self.sources["foreign"]
        if self.sources["foreign"] > max(native, _MIN_WORDS):
            return "it is mostly in Latin or another language"
        is_long_ascii = self.is_ascii and native >= _PASSAGE_WORDS // 4
        if is_long_ascii and self.likely < _MIN_LIKELY_IN_ASCII * native:
            return "its special letters are missing, as after a scan or a conversion to ASCII"
        min_share = _MIN_LIKELY if native > _PASSAGE_WORDS else _MIN_LIKELY_IN_PASSAGE
        if native >= _MIN_WORDS and self.likely < min_share * native:
            return "it may be in another language, or need --encoding, or be a poor scan"
        return ""

    def warning(self, name: str, language: str) -> str:
        """Return a warning if far too little of one document was read, or else an empty string."""
        if not self.words:
            return f"{name}: warning: it has no words"
        if not language or not (cause := self._cause()):
            return ""
        return f"{name}: warning: much of it does not read as {language}; {cause}"
