"""This module parses and matches queries in a subset of CQL, the Corpus Query Language.

It also takes a short notation, in which `mid` is a lemma and `+Acc` a tag.
"""

import re
import unicodedata
import warnings
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple, NoReturn

from oefst.errors import QueryError, ReadingWarning, did_you_mean
from oefst.lookup.tagset import tags_in
from oefst.morphology.analyser import WordAnalyser
from oefst.morphology.queries import MAX_LETTERS, check_string
from oefst.text.tagged import read_features

_PIECE = re.compile(
    r"""\s*("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|%\w+|\{[\d,\s]*\}|!?==?|[][()|&!?*;]"""
    r"""|(?<=[])"'])\+|\+(?!\w)|[^][()|&!?*;=\s"'{}%]+|\S)"""
)
_REPEAT = re.compile(r"[?*+]|\{\s*(\d{1,3})?\s*(?:,\s*(\d{1,3})?\s*)?\}")
_FORM, _LEMMA, _POS, _TAGS, _FEATURES = range(5)  # the columns of a `SearchedWord`
_ATTRIBUTES = {"word": _FORM, "form": _FORM, "lemma": _LEMMA, "upos": _POS, "pos": _POS}
_ATTRIBUTES |= {"tags": _TAGS, "tag": _TAGS, "xpos": _TAGS, "feats": _FEATURES, "msd": _FEATURES}
_UPOS = "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".split()
# What treebanks in Universal Dependencies have, though a grammar's tags may not
_OTHER_VALUES = {"Case": ("Voc", "Abl", "Loc"), "VerbForm": ("Ger",), "Voice": ("Act",)}
_POSIX: dict[str, Callable[[str], bool]] = {
    "alpha": str.isalpha,
    "alnum": str.isalnum,
    "digit": str.isdecimal,
    "lower": str.islower,
    "upper": str.isupper,
    "space": str.isspace,
    "punct": lambda char: unicodedata.category(char)[0] in "PS",
}
_LAST_LETTER = 0x2100  # past the Latin, Greek and runic alphabets, and their punctuation
_MAX_DEPTH = 20
_MAX_TESTS = 40
_MAX_OPEN_REPEATS = 3
_MAX_CLOSED_REPEAT = 20  # a repetition with a higher limit counts as open
_FIRST_CODE = 0x100  # past every character that is special in a regular expression


class SearchedWord(NamedTuple):
    """A searched word holds what a query can ask of a token."""

    form: str
    lemma: str
    upos: str
    tags: str
    features: str


Test = Callable[[SearchedWord], bool]


def _unmarked(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))


class _QueryParser:
    """The parser turns a query into tests of single tokens, and a regular expression over them.

    In the expression, `\\0`, a number and a semicolon stand for the test that has that number.
    """

    def __init__(self, text: str, analyser: WordAnalyser) -> None:
        self._analyser, self._tagset = analyser, analyser.morphology.tagset
        self._alphabet = analyser.morphology.alphabet
        self._text = unicodedata.normalize("NFC", text).strip()
        self._pieces = list(_PIECE.finditer(self._text))[::-1]
        self._column = self._open_repeats = 0
        self.tests: list[Test] = []

    def _fail(self, cause: str) -> NoReturn:
        raise QueryError(f"{cause}\n  {self._text}\n  {' ' * self._column}^")

    @property
    def _next(self) -> str:
        return self._pieces[-1][1] if self._pieces else ""

    def _take(self) -> str:
        self._column = self._pieces[-1].start(1) if self._pieces else len(self._text)
        return self._pieces.pop()[1] if self._pieces else ""

    def _accept(self, piece: str) -> bool:
        return self._next == piece and bool(self._take())

    def _expect(self, piece: str) -> None:
        if self._take() != piece:
            self._fail(f"the query needs {piece} here")

    def _tags_test(self, text: str) -> Test:
        """Return a test of whether a word has some tags, such as `+Dat+Pl`."""
        try:
            wanted = self._analyser.read_query(f"x{text}").tags
        except QueryError as error:
            self._fail(str(error))

        @cache
        def fits(tags: str, upos: str, features: str) -> bool:
            implied = self._tagset.tags_for(upos, read_features(features))
            written = tags_in(tags) if tags.startswith("+") else []
            # A corrector may have changed the features and left the tags.
            changed = set(map(self._tagset.category, set(implied) - set(written)))
            kept = [tag for tag in written if self._tagset.category(tag) not in changed]
            return self._tagset.fits([*implied, *kept], wanted)

        return lambda word: fits(word.tags, word.upos, word.features)

    def _expand_posix_classes(self, pattern: str) -> str:
        """Spell out POSIX's classes, such as [:alpha:], which Python's expressions lack."""

        def members(match: re.Match[str]) -> str:
            if match[1] not in _POSIX:
                self._fail(f"no class {match[0]}; there are {', '.join(_POSIX)}")
            return re.escape("".join(filter(_POSIX[match[1]], map(chr, range(_LAST_LETTER)))))

        return re.sub(r"\[:(\w+):\]", members, pattern)

    def _check_value(self, name: str, written: str, fits: Callable[[str], bool]) -> None:
        """Refuse a plain value that a feature or a part of speech can never have."""
        known = self._tagset.values_of(name) if name in self._tagset.features else _UPOS
        if written.isalnum() and not any(map(fits, (*known, *_OTHER_VALUES.get(name, ())))):
            hint = did_you_mean(written, known)
            self._fail(f"{name} is never {written}{hint}; it may be {', '.join(known)}")

    def _hint_at_lemma(self, lemma: str) -> None:
        """Warn if what is given as a lemma is only a form. A tagged file may still have it."""
        if not lemma.isalpha() or len(lemma) > MAX_LETTERS:
            return
        readings, key = self._analyser.analyse(lemma, guess=False), self._alphabet.key
        if readings and all(key(x.lemma) != key(lemma) for x in readings):
            lemmas = " or ".join(list(dict.fromkeys(x.lemma for x in readings))[:3])
            hint = f'{lemma} is no lemma, but a form of {lemmas}; "{lemma}" finds the form itself'
            warnings.warn(f"warning: {hint}", ReadingWarning, stacklevel=1)

    def _value_test(self, quoted: str, is_spelling: bool) -> Callable[[str], bool]:
        """Return a test of a string against a quoted regular expression, with any flags after it.

        A spelling matches þ and ð alike, and any length unless it has a mark itself.
        """
        flags = self._take() if self._next.startswith("%") else ""
        if flags and not re.fullmatch("%[cd]+", flags):
            self._fail(f"no flag {flags}; there are %c for any case, and %d for any diacritics")
        pattern, same = quoted[1:-1], str.maketrans(self._alphabet.same if is_spelling else {})
        ignores_marks = "d" in flags or (is_spelling and _unmarked(pattern) == pattern)

        def levelled(text: str) -> str:
            text = "".join(
                c.lower().translate(same).upper()
                if c.isupper() and not c.isascii()
                else c.translate(same)
                for c in text
            )
            return _unmarked(text) if ignores_marks else text

        case = re.IGNORECASE if "c" in flags else 0
        try:
            matches = re.compile(self._expand_posix_classes(levelled(pattern)), case).fullmatch
        except (re.error, OverflowError, RecursionError) as error:
            self._fail(f"not a regular expression: {getattr(error, 'msg', error)}")
        return cache(lambda text: bool(matches(levelled(text))))

    def _comparison(self) -> Test:
        """Parse a comparison such as `lemma="mid"` or `Case!="Acc"`."""
        written = self._take()
        name = written.lower()
        features = {feature.lower(): feature for feature in self._tagset.features}
        if name not in _ATTRIBUTES and name not in features:
            known = [*_ATTRIBUTES, *features.values()]
            listed = ", ".join(["lemma, upos, tags, word, feats", *sorted(features.values())])
            self._fail(f"no attribute {written}{did_you_mean(written, known)}; there are {listed}")
        operator = self._take()
        if operator not in ("=", "==", "!="):
            self._fail("the query needs = or != here")
        quoted = self._take()
        if len(quoted) < 2 or quoted[0] not in "\"'":
            self._fail('the query needs a value in quotes here, as in [lemma="mid"]')
        column = _ATTRIBUTES.get(name, _FEATURES)
        if column == _TAGS and re.fullmatch(r"(?:\\?\+\w+)+", quoted[1:-1]):
            test = self._tags_test(quoted[1:-1].replace("\\", ""))
        else:
            fits = self._value_test(quoted, is_spelling=column in (_FORM, _LEMMA))
            if name in features or column == _POS:
                self._check_value(features.get(name, "upos"), quoted[1:-1], fits)
            elif column == _LEMMA:
                self._hint_at_lemma(quoted[1:-1])

            def test(word: SearchedWord, /) -> bool:
                if name in features:
                    values = read_features(word.features).get(features[name], "")
                    return any(map(fits, values.split(",")))
                if column == _FEATURES:
                    return fits(word.features) or any(map(fits, word.features.split("|")))
                return fits(word[column])

        return (lambda word: not test(word)) if operator == "!=" else test

    def _factor(self, depth: int) -> Test:
        """Parse a comparison, a negation, or a condition in parentheses."""
        if depth > _MAX_DEPTH:
            self._fail("the query is nested too deep")
        if self._accept("!"):
            inner = self._factor(depth + 1)
            return lambda word: not inner(word)
        if not self._accept("("):
            return self._comparison()
        test = self._condition(depth + 1)
        self._expect(")")
        return test

    def _condition(self, depth: int) -> Test:
        """Parse factors that are joined by `&` and `|`, of which `&` binds tighter."""
        choices = [[self._factor(depth)]]
        while self._next in ("&", "|"):
            if self._take() == "|":
                choices.append([])
            choices[-1].append(self._factor(depth))
        return lambda word: any(all(test(word) for test in factors) for factors in choices)

    def _shorthand(self, text: str) -> Test:
        """Return the test for a word in the short notation: `mid`, `+Dat+Pl` or `stān+Pl`."""
        lemma, plus, tags = text.partition("+")
        has_tags = self._tags_test(plus + tags) if plus else None
        self._hint_at_lemma(lemma)
        has_lemma = self._value_test(f'"{re.escape(lemma)}"', is_spelling=True) if lemma else None
        return lambda word: (
            (not has_lemma or has_lemma(word.lemma)) and (not has_tags or has_tags(word))
        )

    def _token(self) -> Test:
        """Parse the test of one token: a condition in brackets, a quoted form, or shorthand."""
        piece = self._take()
        if piece == "[":
            test = (lambda word: True) if self._next == "]" else self._condition(0)
            self._expect("]")
            return test
        if len(piece) > 1 and piece[0] in "\"'":
            fits = self._value_test(piece, is_spelling=True)
            return lambda word: fits(word.form)
        if not re.match(r"\+?\w", piece):
            self._fail('the query needs a word here: mid, +Acc or [lemma="mid"]')
        return self._shorthand(piece)

    def _term(self, depth: int) -> str:
        """Parse a token or a group in parentheses, with any repetition after it."""
        if self._accept("("):
            pattern = f"(?:{self.choices(depth + 1)})"
            self._expect(")")
            is_simple = not re.search(r"[*+?|}]", pattern[3:].replace("(?:", ""))
        else:
            self.tests.append(self._token())
            pattern, is_simple = f"\0{len(self.tests) - 1};", True
        if len(self.tests) > _MAX_TESTS or depth > _MAX_DEPTH:
            self._fail("the query is too long")
        if not (repeat := _REPEAT.fullmatch(self._next)):
            return pattern
        text = "".join(self._take().split())
        least, most = int(repeat[1] or 0), int(repeat[2] or 999)  # a limit has three digits
        if text == "{}" or least > most:
            self._fail("a repetition reads {2} or {0,3}")
        # Nested repetitions, or many open ones, would let a search of one sentence take hours.
        if text in "*+" or ("," in text and most > _MAX_CLOSED_REPEAT):
            self._open_repeats += 1
        if (text != "?" and not is_simple) or self._open_repeats > _MAX_OPEN_REPEATS:
            self._fail("this repeats too freely; put the choice inside one [ ], or give a limit")
        return pattern + (text if text == "?" else f"{text}?")  # lazy, for the shortest match

    def choices(self, depth: int) -> str:
        """Parse sequences of terms with `|` between them. At depth 0, the query must then end."""
        pattern = self._term(depth)
        while self._next not in ("", ")", ";", "within"):
            if self._accept("|"):
                pattern += "|"
            pattern += self._term(depth)
        if not depth:
            if self._accept("within"):  # which always holds
                self._expect("s")
            self._accept(";")
            if self._take():
                self._fail("the query should end here")
        return pattern


class QueryMatcher:
    """The matcher finds the runs of words that fit a query.

    Each word becomes one character, which encodes the tests it passes, and `re` does the rest.
    """

    def __init__(self, query: str, analyser: WordAnalyser) -> None:
        """Parse a query, or raise QueryError."""
        check_string(query)
        parser = _QueryParser(query, analyser)
        self._template, self._tests = parser.choices(0), parser.tests
        self._codes: dict[tuple[bool, ...], str] = {}
        self._regex: re.Pattern[str] | None = None

    def code(self, word: SearchedWord) -> str:
        """Return the character that stands for all words that pass the same tests as this one."""
        passed = tuple([test(word) for test in self._tests])
        if passed not in self._codes:
            self._codes[passed], self._regex = chr(_FIRST_CODE + len(self._codes)), None
        return self._codes[passed]

    def _codes_passing(self, number: re.Match[str]) -> str:
        """Return a character class of the codes that pass a test. The space keeps it non-empty."""
        codes = (code for passed, code in self._codes.items() if passed[int(number[1])])
        return f"[ {''.join(codes)}]"

    def spans(self, codes: str) -> Iterator[tuple[int, int]]:
        """Yield the shortest match from each word, leaving out any inside an earlier match."""
        if self._regex is None:
            self._regex = re.compile(re.sub("\0(\\d+);", self._codes_passing, self._template))
        start = end = 0
        while start < len(codes) and (match := self._regex.search(codes, start)):
            start, stop = match.span()
            if "|" in self._template:  # `re` would take the first alternative, however long
                stops = range(start + 1, (stop if stop > start else len(codes)) + 1)
                stop = next((x for x in stops if self._regex.fullmatch(codes, start, x)), start)
            if stop > max(end, start):
                yield start, stop
                end = stop
            start += 1
