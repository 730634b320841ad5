"""The reader of Xerox lexc."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from oefst.compiler.flags import is_flag
from oefst.compiler.regex import FINISH, START, regex_arcs
from oefst.compiler.sources import Source
from oefst.errors import Place, Problem, did_you_mean
from oefst.lookup.symbols import EPSILON, is_tag

ROOT = "Root"
END = "#"

_REGEX = r'<(?:%.|"[^"]*"|[^>%"!;])*>(?=\s)'
_TOKEN = re.compile(rf'!.*|"[^"]*"?|;|{_REGEX}|(?:%.|[^\s;!"])+')
_SIDE = r"(?:%.|[^:%])*"
_PAIR = re.compile(f"({_SIDE})(?::({_SIDE}))?")
_LIKE_A_TAG = re.compile(r"\+[A-Za-z0-9][A-Za-z0-9/]*|\{\w+\}|\^[A-Z][A-Z0-9]+|@[A-Z]\.[^@]*@")
_ESCAPE = re.compile("%(.)")


@dataclass(frozen=True)
class Entry:
    """A line of a LEXICON. Each side is a sequence of symbols, with EPSILON for `0`."""

    upper: tuple[str, ...]
    lower: tuple[str, ...]
    continuation: str
    info: str
    """The quoted string before the `;`, which holds the weight and the dictionary's facts."""
    place: Place


@dataclass
class Lexicon:
    symbols: set[str] = field(default_factory=set)
    """The Multichar_Symbols."""
    classes: dict[str, list[Entry]] = field(default_factory=dict)
    places: dict[str, Place] = field(default_factory=dict)

    def entries(self) -> Iterator[Entry]:
        return (entry for entries in self.classes.values() for entry in entries)


class _Token(NamedTuple):
    text: str
    place: Place


def _tokens(source: Source) -> Iterator[_Token]:
    for number, line in enumerate(source.text.split("\n"), 1):
        place = Place(source.name, number)
        for text in _TOKEN.findall(line):
            if text[0] != "!":
                yield _Token(text, place)


class _Reader:
    """Gathers the tokens of each entry, and cuts them into symbols once all are declared."""

    def __init__(self) -> None:
        self.lexicon = Lexicon()
        self.problems: list[Problem] = []
        self._statements: list[tuple[str, list[_Token]]] = []
        self._class: str | None = None

    def _report(self, token: _Token, cause: str) -> None:
        self.problems.append(Problem(token.place, cause))

    def _open_class(self, keyword: _Token, name: _Token | None) -> None:
        if name is None or name.place != keyword.place or name.text in (";", END):
            self._report(keyword, "LEXICON needs a name on the same line")
            return
        if name.text in self.lexicon.places:
            first = self.lexicon.places[name.text]
            self._report(name, f"LEXICON {name.text} is already defined at {first}")
        self._class = name.text
        self.lexicon.places.setdefault(name.text, name.place)
        self.lexicon.classes.setdefault(name.text, [])

    def _unended(self, pending: list[_Token]) -> None:
        if pending:
            self._report(pending[-1], f"missing ; after {pending[-1].text}")

    def read(self, source: Source) -> None:
        tokens = _tokens(source)
        pending: list[_Token] = []
        declaring = False
        for token in tokens:
            if token.text in ("LEXICON", "Multichar_Symbols"):
                self._unended(pending)
                pending, declaring = [], token.text != "LEXICON"
                if not declaring:
                    self._open_class(token, next(tokens, None))
            elif token.text == "Definitions" and (declaring or self._class is None):
                self._report(token, "Definitions are not supported; put them in a rule file")
                return
            elif declaring:
                if re.fullmatch(r"@[A-Z]\..*@", token.text) and not is_flag(token.text):
                    self._report(
                        token,
                        f"{token.text} is no flag; write @P.name.value@, with P, N, U, R, D or C",
                    )
                self.lexicon.symbols.add(_ESCAPE.sub(r"\1", token.text))
            elif self._class is None:
                self._report(token, f"expected Multichar_Symbols or LEXICON, not {token.text}")
                return
            elif token.text != ";":
                pending.append(token)
            elif pending:
                self._statements.append((self._class, pending))
                pending = []
            else:
                self._report(token, "an entry needs a continuation class, or # to end the word")
        if pending and pending[0].text != "END":
            self._unended(pending)

    def _cut(self, side: str, token: _Token) -> tuple[str, ...]:
        """Cut one side of an entry into symbols, and report those that were not declared."""
        pieces = self._pieces.findall(side)
        if "+" in side or "{" in side or "^" in side or "@" in side:
            self._check_declared(side, pieces, token)
        return tuple(EPSILON if piece == "0" else _ESCAPE.sub(r"\1", piece) for piece in pieces)

    def _check_declared(self, side: str, pieces: list[str], token: _Token) -> None:
        offset = 0
        for piece in pieces:
            name = _LIKE_A_TAG.match(side, offset)
            offset += len(piece)
            # With only +N declared, +Nom is cut into +N, o and m. Zeros may follow a tag.
            if name and len(tag := name[0].rstrip("0")) > len(piece):
                hint = did_you_mean(tag, filter(is_tag, self.lexicon.symbols))
                self._report(token, f"{tag} is not in Multichar_Symbols{hint}")

    def _missing_semicolon(self, tokens: list[_Token]) -> int:
        """The number of tokens in a first entry that ran on into the next line; 0 if none did."""
        words = sum(token.text[0] != '"' for token in tokens)
        for index, token in enumerate(tokens[:-1]):
            following = tokens[index + 1]
            ends_entry = token.text == END or token.text in self.lexicon.classes
            line_ends = token.place != following.place and following.text[0] != '"'
            if line_ends and (ends_entry or words > 2):
                return index + 1
        return 0

    def _regex_entry(self, token: _Token, continuation: str, info: str) -> Entry | None:
        """An entry that leads into classes of its own, one for each state of the expression."""
        try:
            if not token.text.endswith(">"):
                raise ValueError("it must end in > on the same line; write %< for the letter")
            arcs = regex_arcs(token.text[1:-1])
        except ValueError as error:
            self._report(token, f"in the < regex >, {error}")
            return None
        number = len(self.lexicon.classes)

        def name(state: int) -> str:
            return continuation if state == FINISH else f"<regex {number}.{state}>"

        for source, upper, lower, target in arcs:
            for symbol in upper + lower:
                if len(symbol) > 1 and symbol not in self.lexicon.symbols:
                    self._report(
                        token,
                        f"{symbol} is not in Multichar_Symbols; write {{{symbol}}} for its letters",
                    )
            entry = Entry(upper, lower, name(target), "", token.place)
            self.lexicon.classes.setdefault(name(source), []).append(entry)
        return Entry((), (), name(START), info, token.place)

    def _entry(self, tokens: list[_Token]) -> Entry | None:
        first = tokens[0]
        if any(token.text[0] == '"' and token.text.count('"') < 2 for token in tokens):
            self._report(first, 'missing " at the end of the quoted string')
            return None
        words = [token.text for token in tokens]
        info = words.pop()[1:-1] if words[-1][0] == '"' else ""
        if not 1 <= len(words) <= 2 or any(word[0] == '"' for word in words):
            found = " ".join(words)
            self._report(
                first, f'expected upper:lower Class "info" ; but found {found} (missing ;?)'
            )
            return None
        if (
            len(words) == 2
            and words[0][0] == "<"
            and words[0] not in self.lexicon.symbols
            and self._pieces.findall(words[0])[0] == "<"
        ):
            return self._regex_entry(first, words[1], info)
        pair = _PAIR.fullmatch(words[0] if len(words) == 2 else "")
        if not pair:
            self._report(first, f"{words[0]} has a stray : or %; write %: or %% for the letter")
            return None
        upper = self._cut(pair[1], first)
        lower = upper if pair[2] is None else self._cut(pair[2], first)
        return Entry(upper, lower, words[-1], info, first.place)

    def finish(self) -> None:
        longest_first = sorted(self.lexicon.symbols, key=lambda symbol: (-len(symbol), symbol))
        declared = ["".join(f"%?{re.escape(char)}" for char in symbol) for symbol in longest_first]
        self._pieces = re.compile("|".join([*declared, "%.", "."]))
        for name, tokens in self._statements:
            while tokens:
                length = self._missing_semicolon(tokens)
                self._unended(tokens[:length])
                length = length or len(tokens)
                if entry := self._entry(tokens[:length]):
                    self.lexicon.classes[name].append(entry)
                tokens = tokens[length:]


def read_lexc(sources: Iterable[Source]) -> tuple[Lexicon, list[Problem]]:
    """Read several files as one lexicon. Symbols declared in any of them hold in all."""
    reader = _Reader()
    for source in sources:
        reader.read(source)
    reader.finish()
    return reader.lexicon, reader.problems


def reachable_classes(lexicon: Lexicon) -> set[str]:
    reached, pending = {ROOT}, [ROOT]
    while pending:
        onward = {entry.continuation for entry in lexicon.classes.get(pending.pop(), ())}
        pending += onward - reached
        reached |= onward
    return reached


def lexicon_of_ways(lexicon: Lexicon, ways: Iterable[Sequence[Entry]]) -> Lexicon:
    """One that has only the words which start in one of these ways from the root."""
    root = []
    for way in ways:
        upper, lower = sum((e.upper for e in way), ()), sum((e.lower for e in way), ())
        root.append(Entry(upper, lower, way[-1].continuation, way[-1].info, way[-1].place))
    small = Lexicon(lexicon.symbols, lexicon.classes | {ROOT: root}, lexicon.places)
    reached = reachable_classes(small)
    small.classes = {name: own for name, own in small.classes.items() if name in reached}
    return small


def check_continuations(lexicon: Lexicon, first_file: str) -> Iterator[Problem]:
    """Report classes that are undefined, empty or out of reach."""
    if ROOT not in lexicon.classes:
        yield Problem(Place(first_file, 1), f"no LEXICON {ROOT}, where every word starts")
        return
    undefined: dict[str, list[Entry]] = {}
    for entry in lexicon.entries():
        if entry.continuation != END and entry.continuation not in lexicon.classes:
            undefined.setdefault(entry.continuation, []).append(entry)
    for name, entries in undefined.items():
        hint = did_you_mean(name, lexicon.classes)
        yield from (Problem(entry.place, f"no LEXICON {name}{hint}") for entry in entries)
    reached = reachable_classes(lexicon)
    for name, place in lexicon.places.items():
        if name not in reached:
            yield Problem(place, f"LEXICON {name} is unreachable: no path from {ROOT} leads to it")
