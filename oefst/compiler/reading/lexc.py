"""This module reads lexicons in Xerox's lexc notation."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from oefst.compiler.foma.evaluation import evaluate
from oefst.compiler.foma.syntax import LITERAL, NotationError, unescaped
from oefst.compiler.networks.conversion import Template, expand
from oefst.compiler.networks.entry_info import check_info
from oefst.compiler.networks.flags import is_flag
from oefst.compiler.networks.lexicon import END, ROOT, LexcEntry, Lexicon, check_continuations
from oefst.compiler.sources.files import SourceFile
from oefst.compiler.sources.findings import Findings, problem_at
from oefst.errors import Place, Problem, did_you_mean
from oefst.lookup.symbols import EPSILON, is_tag

_BLANK = re.compile(r"(?:\s+|!.*)*")
_TOKEN = re.compile(r'"[^"\n]*"?|;|(?:%.|[^\s;!"])+')
_SYMBOL = re.compile(r"(?:%.|[^\s!])+")
_REGEX = re.compile(rf"<((?:{LITERAL}|!.*|@?->|[@=^<]>|[^>;])*+)>")
_DEFINITION = re.compile(rf"([^\s=]+)\s*=((?:{LITERAL}|!.*|[^;])*+);")
# Nearly all of a large lexicon is lines like this, which are read at one go.
_PLAIN_ENTRY = re.compile(
    r'([^\s;!"%<:]+)(?::([^\s;!"%:]+))?[ \t]+([^\s;!"%:]+)(?:[ \t]+"([^"\n]*)")?[ \t]*;'
)
_SIDE = r"(?:%.|[^:%])*"
_PAIR = re.compile(f"({_SIDE})(?::({_SIDE}(:(?:%.|[^%])*)?))?")  # to foma, a second : is a letter
_LIKE_A_TAG = re.compile(r"\+[A-Za-z0-9][A-Za-z0-9/]*|\{\w+\}|\^[A-Z][A-Z0-9]+|@[A-Z]\.[^@]*@")
_HASH_LINE = re.compile(r"(?<![^\n])#[^;\n]*(?=\n)(?!\s*;)")
_KEYWORDS = ("lexicon", "multichar_symbols", "definitions", "end")


class _LexcToken(NamedTuple):
    text: str
    place: Place
    column: int = -1
    """The column of the expression, if the token is one between < and >, or else -1."""


class _PlainEntry(NamedTuple):
    upper: str
    lower: str | None
    continuation: str
    info: str | None
    place: Place


class _LexcScanner:
    """The scanner finds declarations and entries, to be cut into symbols once all are declared."""

    def __init__(self) -> None:
        self.lexicon, self.problems = Lexicon(), list[Problem]()
        self.statements: list[tuple[str, _PlainEntry | list[_LexcToken]]] = []
        self.names: dict[str, Template] = {}
        self.unended: list[list[_LexcToken]] = []
        """The tokens that no ; follows before a keyword or the end of a file."""
        self._class: str | None = None
        self._pending: list[_LexcToken] = []

    def report(self, place: Place, cause: str, check: str = "") -> None:
        self.problems.append(Problem(place, cause, check))

    def compiled(self, text: str, place: Place, column: int) -> Template | None:
        """Compile a regular expression, or report its fault and return None."""
        try:
            return evaluate(text, self.names)
        except NotationError as error:
            cause = f"in the < regex >, {error}"
            self.problems.append(problem_at(place, text, error.offset, cause, column))
            return None

    def _open_class(self, name: str, place: Place) -> None:
        # Another file may add to a class, but in one file the second is more likely a slip.
        if (first := self.lexicon.places.get(name)) and first.file == place.file:
            self.report(place, f"LEXICON {name} is already defined at {first}", "repeated lexicon")
        self._class = name
        self.lexicon.places.setdefault(name, place)
        self.lexicon.classes.setdefault(name, [])

    def _keyword(self, word: str, text: str, end: int) -> str:
        """Return the keyword that a word is, in lower case, or "" if it is none.

        A word of the language may be spelt like a keyword, but then it starts an entry.
        """
        if word.lower() not in _KEYWORDS:
            return ""
        if word in ("LEXICON", "Multichar_Symbols"):
            return word.lower()
        rest = text[end : text.find("\n", end) % (len(text) + 1)].partition("!")[0]
        is_alone = word.lower() != "end" or not rest.strip()
        is_entry = self._class is not None and (";" in rest or self._pending or not is_alone)
        return "" if is_entry else word.lower()

    def _declare(self, word: str, place: Place) -> None:
        if re.fullmatch(r"@[A-Z]\..*@", word) and not is_flag(word):
            advice = "write @P.name.value@, with P, N, U, R, D or C"
            self.report(place, f"{word} is no flag; {advice}")
        self.lexicon.symbols.add(unescaped(word))

    def _add(self, token: _LexcToken) -> None:
        assert self._class is not None
        if token.text != ";":
            self._pending.append(token)
        elif self._pending:
            self.statements.append((self._class, self._pending))
            self._pending = []
        else:
            self.report(token.place, "an entry needs a continuation class, or # to end the word")

    def _is_declared(self, text: str, at: int) -> bool:
        """Tell whether a declared symbol that starts with `<` stands at an offset."""
        return any(text.startswith(s, at) for s in self.lexicon.symbols if s[0] == "<" and s[1:])

    def read(self, source: SourceFile) -> None:
        """Scan one file, adding its symbols, definitions and statements to those found so far."""
        text, at, line, counted, section = source.text, 0, 1, 0, "lexicon"
        while (blank := _BLANK.match(text, at)) and (at := blank.end()) < len(text):
            line, counted = line + text.count("\n", counted, at), at
            place = Place(source.name, line)
            is_start = section == "lexicon" and self._class is not None and not self._pending
            if is_start and (match := _PLAIN_ENTRY.match(text, at)) and match[1] != "LEXICON":
                entry = _PlainEntry._make((*match.groups(), place))
                self.statements.append((self._class or "", entry))
                at = match.end()
                continue
            if section == "lexicon" and not self._pending and (match := _HASH_LINE.match(text, at)):
                self.report(place, "a comment starts with !, though foma takes #", "comment with #")
                at = match.end()
                continue
            match = (_SYMBOL if section == "multichar_symbols" else _TOKEN).match(text, at)
            assert match
            column = at - text.rfind("\n", 0, at)
            if keyword := self._keyword(match[0], text, match.end()):
                self.unended.append(self._pending)
                self._pending, section = [], keyword
                if keyword == "end":
                    return
                if keyword == "lexicon":
                    name = re.compile(rf"[ \t]+({_TOKEN.pattern})").match(text, match.end())
                    if not name or name[1] in (";", END):
                        self.report(place, "LEXICON needs a name on the same line")
                    else:
                        self._open_class(name[1], place)
                        match = name
            elif section == "multichar_symbols":
                self._declare(match[0], place)
            elif section == "definitions":
                if not (match := _DEFINITION.match(text, at)):
                    return self.report(place, "a definition reads: Name = expression ;")
                if template := self.compiled(match[2], place, column + match.start(2) - at - 1):
                    self.names[match[1]] = template
            elif self._class is None:
                return self.report(place, f"expected Multichar_Symbols or LEXICON, not {match[0]}")
            elif is_start and text[at] == "<" and not self._is_declared(text, at):
                if not (match := _REGEX.match(text, at)):
                    return self.report(place, "a < regex > must end in >; write %< for the letter")
                self._add(_LexcToken(match[1], place, column))
            else:
                self._add(_LexcToken(match[0], place))
            at = match.end()
        self.unended.append(self._pending)
        self._pending = []


class _EntryBuilder:
    """The builder cuts the scanner's statements into symbols, and adds them to the lexicon."""

    def __init__(self, scanner: _LexcScanner) -> None:
        self._scanner, self._lexicon = scanner, scanner.lexicon
        symbols = sorted(self._lexicon.symbols, key=lambda symbol: (-len(symbol), symbol))
        by_start: dict[str, list[str]] = {}
        for first, *rest in map(list, symbols):
            by_start.setdefault(first, []).append("".join(f"%?{re.escape(char)}" for char in rest))
        declared = (f"%?{re.escape(first)}(?:{'|'.join(ends)})" for first, ends in by_start.items())
        self._pieces = re.compile("|".join([*declared, "%.", "."]))
        self._special = re.compile(f"[%0+{{^@{re.escape(''.join(by_start))}]")
        self._cut_rest = cache(self._symbols_of)
        self._regexes: list[tuple[str, Template, str, str, Place]] = []

    def _symbols_of(self, side: str) -> tuple[tuple[str, ...], list[str]]:
        """Return the symbols of one side of an entry, and what looks like an undeclared tag."""
        pieces, offset, undeclared = self._pieces.findall(side), 0, []
        for piece in pieces:
            name = _LIKE_A_TAG.match(side, offset)
            offset += len(piece)
            # With only +N declared, +Nom is cut into +N, o and m. Zeros may follow a tag.
            if name and len(tag := name[0].rstrip("0")) > len(piece):
                undeclared.append(tag)
        return tuple(EPSILON if x == "0" else unescaped(x) for x in pieces), undeclared

    def _cut(self, side: str, place: Place) -> tuple[str, ...]:
        """Cut one side of an entry into symbols, and report the tags that are not declared."""
        if not (special := self._special.search(side)):
            return tuple(side)
        symbols, undeclared = self._cut_rest(side[special.start() :])
        for tag in undeclared:
            hint = did_you_mean(tag, filter(is_tag, self._lexicon.symbols))
            if not hint and tag.startswith("+"):
                hint = "; write %+ for a plain +"
            cause = f"{tag} is not in Multichar_Symbols{hint}"
            self._scanner.report(place, cause, "undeclared symbol")
        return (*side[: special.start()], *symbols)

    def _entry(
        self, upper: str, lower: str | None, continuation: str, info: str | None, place: Place
    ) -> LexcEntry:
        uppers = self._cut(upper, place)
        lowers = uppers if lower is None else self._cut(lower, place)
        return LexcEntry(uppers, lowers, continuation, info or "", place)

    def _missing_semicolon(self, tokens: list[_LexcToken]) -> int:
        """Return the number of tokens in a first entry that ran on into the next line, or 0."""
        if len(_joined([token.text for token in tokens if token.text[:1] != '"'])) <= 2:
            return 0
        for index, token in enumerate(tokens[:-1], 1):
            is_last = token.place != tokens[index].place and tokens[index].text[:1] != '"'
            if is_last and token.column < 0:
                return index
        return 0

    def _of_tokens(self, name: str, tokens: list[_LexcToken]) -> Iterator[LexcEntry]:
        """Yield the entry that some tokens spell, or report why not. A regex is kept for later."""
        (_, place, column), words = tokens[0], [token.text for token in tokens]
        is_regex = column >= 0
        quoted = [word for word in (words[1:] if is_regex else words) if word[0] == '"']
        if any(word.count('"') < 2 for word in quoted):
            return self._scanner.report(place, 'missing " at the end of the quoted string')
        info = words.pop()[1:-1] if quoted and words[-1] == quoted.pop() else ""
        words = words if is_regex else _joined(words)
        if not is_regex and len(words) > 2 and not quoted and self._is_stray(words[:-1]):
            cause = f"expected upper:lower Class ; but found {' '.join(words)}"
            advice = f"foma skips what comes before {words[-2]}, so put % before a space"
            self._scanner.report(place, f"{cause}; {advice}", "stray text")
            words = words[-2:]
        if not (2 if is_regex else 1) <= len(words) <= 2 or quoted:
            instead = f"but found {' '.join(words)} (missing ;?)"
            self._scanner.report(place, f'expected upper:lower Class "info" ; {instead}')
        elif is_regex:
            if template := self._scanner.compiled(words[0], place, column):
                self._regexes.append((name, template, words[1], info, place))
        else:
            pair = _PAIR.fullmatch(words[0] if len(words) == 2 else "")
            if not pair or pair[3]:
                cause = f"{words[0]} has a stray : or %; write %: or %% for the letter"
                self._scanner.report(place, cause, "second colon" if pair else "")
            if pair:
                yield self._entry(pair[1], pair[2], words[-1], info, place)

    def _add_regexes(self) -> None:
        """Add the entries that are regular expressions. Their `?` is any symbol of the lexicon."""
        lexicon, entries = self._lexicon, list(self._lexicon.entries())
        known = lexicon.symbols.union(*(entry.upper + entry.lower for entry in entries))
        for _, template, _, _, place in self._regexes:
            for symbol in sorted(s for s in template.named - known if len(s) > 1 and s.isalpha()):
                cause = f"{symbol} is not in Multichar_Symbols; write {{{symbol}}} for its letters"
                self._scanner.problems.append(Problem(place, cause, "undeclared symbol", True))
            lexicon.symbols |= {symbol for symbol in template.named if len(symbol) > 1}
            known |= template.named
        plain = [x for x in known if x and not is_flag(x) and not is_tag(x)]
        for name, template, continuation, info, place in self._regexes:
            start = lexicon.add_network(expand(template, plain), continuation, place)
            lexicon.classes[name].append(LexcEntry((), (), start, info, place))

    def _is_stray(self, words: Iterable[str]) -> bool:
        """Tell whether some words end no entry, so that they may be skipped as foma skips them."""
        return not any(word == END or word in self._lexicon.classes for word in words)

    def _report_unended(self, tokens: list[_LexcToken]) -> None:
        last, cause = tokens[-1], f"missing ; after {tokens[-1].text}"
        if self._is_stray(token.text for token in tokens):
            self._scanner.report(last.place, f"{cause}, or ! before a comment", "stray text")
        else:
            self._scanner.report(last.place, cause)

    def finish(self) -> None:
        """Add an entry to the lexicon for each statement, and report those that lack a `;`."""
        for name, statement in self._scanner.statements:
            entries = self._lexicon.classes[name]
            if isinstance(statement, _PlainEntry):
                entries.append(self._entry(*statement))
                continue
            while length := self._missing_semicolon(statement):
                self._report_unended(statement[:length])
                statement = statement[length:]
            entries += self._of_tokens(name, statement)
        for tokens in filter(None, self._scanner.unended):
            self._report_unended(tokens)
        if self._regexes:
            self._add_regexes()


def _joined(words: list[str]) -> list[str]:
    """Join the words on the two sides of a colon. The last word is a class in any case."""
    joined: list[str] = []
    for word in words[:-1]:
        is_open = joined and re.search(r"(?<!%):\Z", joined[-1]) and not re.search("(?<!%):", word)
        if is_open or (joined and word[:1] == ":"):
            joined[-1] += word
        else:
            joined.append(word)
    return joined + words[-1:]


def read_lexc(sources: Iterable[SourceFile]) -> tuple[Lexicon, list[Problem]]:
    """Read several files as one lexicon. Symbols declared in any of them hold in all."""
    scanner, sources = _LexcScanner(), list(sources)
    for source in sources:
        scanner.read(source)
    _EntryBuilder(scanner).finish()
    lexicon = scanner.lexicon
    if ROOT not in lexicon.classes and lexicon.places:  # words start in the first, as in foma
        name, place = next(iter(lexicon.places.items()))
        lexicon.classes[ROOT], lexicon.places[ROOT] = [LexcEntry((), (), name, "", place)], place
    elif ROOT not in lexicon.classes and not scanner.problems:
        scanner.report(Place(sources[0].name, 1), f"no LEXICON {ROOT}, where every word starts")
    return lexicon, scanner.problems


def checked_lexicon(files: Sequence[SourceFile], findings: Findings, in_script: bool) -> Lexicon:
    """Read several files as one lexicon, and report its faults. Raises GrammarError.

    An undefined class leads nowhere, as in HFST, but `in_script` it ends the word, as in foma.
    """
    lexicon, problems = read_lexc(files)
    # An entry that could not be read would leave its class unreachable.
    if all(problem.check for problem in problems):
        problems += check_continuations(lexicon)
    findings.take([*problems, *check_info(lexicon)])
    if not in_script:
        return lexicon
    for entry in list(lexicon.entries()):
        if entry.continuation != END and entry.continuation not in lexicon.classes:
            lexicon.classes[entry.continuation] = [LexcEntry((), (), END, "", entry.place)]
            lexicon.places[entry.continuation] = entry.place
    return lexicon
