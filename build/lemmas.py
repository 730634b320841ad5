"""From entries to lemmas: joining the Supplement to the dictionary, and folding variants in."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field

from build.entries import Entry
from build.spelling import (
    akin_key,
    are_akin,
    is_word,
    joined,
    rereadings,
    same_key,
    standard,
    unmarked_key,
    with_length_marks,
)
from build.wordlist import Row

_LIGHT_WORDS = set(
    "a an and as at be by for from in into is of on one or that the to who with add any kind not s "
    "which adj adv p pp m n f pl e es de ed it its make thing some".split()
)
# An entry with so few citations and a reference to a like word is a variant of that word.
_FEW_CITATIONS = 3


@dataclass(frozen=True)
class Inflection:
    gender: str
    continuation: str
    basis: str
    """What decided the continuation class."""


@dataclass(eq=False)
class Lemma:
    headword: str
    word_class: str
    genders: list[str] = field(default_factory=list)
    parts: dict[str, list[str]] = field(default_factory=dict)
    gloss: str = ""
    variants: list[str] = field(default_factory=list)
    id: int | None = None
    wright: tuple[int, ...] = ()
    flags: frozenset[str] = frozenset()
    """The word list's flags, and `participle` or `plural` if the entry says so."""
    see: list[str] = field(default_factory=list)
    citations: int = 0
    quoted: list[str] = field(default_factory=list)
    inflections: list[Inflection] = field(default_factory=list)
    """One for each gender, once they are settled."""
    stated_class: str = ""
    """The continuation class that the corrections give it."""
    prior: float | None = None
    english: set[str] = field(default_factory=set)
    """The `content_words` of what Bosworth-Toller says of its sense."""
    senses: set[str] = field(default_factory=set)
    """Those of Clark Hall's equivalents."""
    strong_class: int = 0
    """As Clark Hall numbers it."""
    fixed: frozenset[str] = frozenset()
    """The fields that the corrections have set."""
    history: set[tuple[str, int | None]] = field(default_factory=set)
    """The headwords that it has had or has taken in, each with its number."""
    former: list[str] = field(default_factory=list)
    """Its names in earlier releases, where they were not today's."""
    homograph: int = 0
    usual: list[str] = field(default_factory=list)
    """Forms that lead their cells, though its class puts others first."""

    def respell(self, headword: str) -> None:
        """The old spelling stays as a variant."""
        if headword != self.headword:
            self.history.add((self.headword, self.id))
            self.variants.append(self.headword)
            self.headword = headword

    def absorb(self, other: "Lemma") -> None:
        """Take in what another entry says of the same word."""
        self.variants += [other.headword, *other.variants]
        self.genders = self.genders or other.genders
        self.gloss = self.gloss or other.gloss
        self.citations += other.citations
        self.quoted += other.quoted
        self.english |= other.english
        self.history |= {(other.headword, other.id), *other.history}
        self.wright = self.wright or other.wright
        self.id = self.id or other.id
        self.flags = self.flags or other.flags - {"corrected"}
        if same_key(other.headword) == same_key(self.headword):
            self.parts = other.parts | self.parts


def index(lemmas: Iterable[Lemma], key: Callable[[str], str]) -> dict[str, list[Lemma]]:
    found = defaultdict(list)
    for lemma in lemmas:
        found[key(lemma.headword)].append(lemma)
    return dict(found)


def content_words(gloss: str) -> set[str]:
    return {word[:5] for word in re.findall("[a-z]+", gloss.lower()) if word not in _LIGHT_WORDS}


def share_sense(first: str, second: str) -> bool:
    return bool(content_words(first) & content_words(second))


def _lemma_of(entry: Entry, word_class: str) -> Lemma:
    flags = {"participle": entry.is_participle, "plural": entry.is_plural and word_class == "N"}
    return Lemma(
        entry.corrected or entry.headword,
        word_class,
        entry.genders if word_class == "N" else [],
        entry.parts,
        entry.gloss,
        list(entry.variants),
        flags=frozenset(name for name, holds in flags.items() if holds),
        see=[entry.see] if entry.see else [],
        citations=entry.citations,
        quoted=list(entry.quoted),
        english=content_words(entry.english),
    )


def _take_row(lemma: Lemma, row: Row) -> None:
    lemma.id, lemma.wright, lemma.flags = row.id, row.wright, lemma.flags | row.flags
    if lemma.word_class == "N":
        lemma.genders = lemma.genders or row.genders


def _mend_misread(entries: list[Entry], rows: list[Row]) -> None:
    """Respell a headword that the word list lacks, if one letter makes its parts known ones."""
    listed = {unmarked_key(row.headword) for row in rows}
    unspelt = listed - {unmarked_key(entry.headword) for entry in entries}
    members = {unmarked_key(member) for row in rows for member in row.headword.split("-")}

    def is_known(word: str) -> bool:
        return "-" in word and all(unmarked_key(member) in members for member in word.split("-"))

    for entry in entries:
        if entry.word_class and unmarked_key(entry.headword) not in listed:
            readings = list(rereadings(entry.headword))
            mended = [word for word in readings if unmarked_key(word) in unspelt]
            mended += [] if is_known(entry.headword) else filter(is_known, readings)
            entry.headword = standard([*mended, entry.headword][0])


def _match_rows(entries: list[Entry], rows: Iterable[Row]) -> tuple[list[Lemma], list[Entry]]:
    """Make a lemma of each main entry that has a word class. Also returns the other entries."""
    free = defaultdict(list)
    for row in sorted(rows, key=lambda row: row.id):
        free[unmarked_key(row.headword)].append(row)

    def claim(entry: Entry, exact: bool) -> Row | None:
        rows = free[unmarked_key(entry.headword)]
        fitting = [
            row
            for row in rows
            if (not entry.word_class or entry.word_class in row.flags)
            and (not exact or joined(row.headword) == joined(entry.headword))
        ]
        row = max(fitting, key=lambda row: bool(row.flags & set(entry.genders)), default=None)
        return rows.pop(rows.index(row)) if row else None

    main = [e for e in entries if not e.is_addition and not e.is_form and (e.word_class or e.gloss)]
    additions = [entry for entry in entries if entry.is_addition and entry.word_class]
    classed, unclassed = ([e for e in main if bool(e.word_class) == has] for has in (True, False))
    claimed: dict[int, Row] = {}
    for group, exact in ((classed, True), (classed, False), (unclassed, True), (additions, True)):
        for entry in group:
            if id(entry) not in claimed and (own := claim(entry, exact)):
                claimed[id(entry)] = own

    lemmas, others = [], []
    for entry in entries:
        found = claimed.get(id(entry))
        word_class = entry.word_class or next(iter(found.word_classes if found else ()), "")
        if word_class and not entry.is_form and (found or not entry.is_addition):
            lemmas.append(_lemma_of(entry, word_class))
            if found:
                _take_row(lemmas[-1], found)
        elif not entry.is_form:
            others.append(entry)
    known = index(lemmas, unmarked_key)
    forms = {joined(entry.headword) for entry in entries if entry.is_form}
    for row in (row for rows in free.values() for row in rows):
        classes = {lemma.word_class for lemma in known.get(unmarked_key(row.headword), ())}
        is_new = row.word_classes and not classes & row.flags and joined(row.headword) not in forms
        if is_new and is_word(row.headword):
            lemmas.append(Lemma(row.headword, row.word_classes[0]))
            _take_row(lemmas[-1], row)
    return lemmas, others


def _best_host(entry: Entry, candidates: list[Lemma]) -> Lemma | None:
    """The lemma to which an entry of the Supplement, or a bare reference, belongs."""
    return max(
        (lemma for lemma in candidates if entry.word_class in ("", lemma.word_class)),
        key=lambda lemma: (
            same_key(lemma.headword) == same_key(entry.headword),
            share_sense(lemma.gloss, entry.gloss),
            joined(lemma.headword) == joined(entry.headword),
            lemma.citations,
        ),
        default=None,
    )


def _add_supplement(lemmas: list[Lemma], entries: list[Entry]) -> list[Lemma]:
    known = index(lemmas, unmarked_key)
    deleted = set()
    for entry in entries:
        candidates = known.get(unmarked_key(entry.headword), [])
        host = _best_host(entry, candidates)
        if host is None:
            if entry.is_addition and entry.word_class:
                lemmas.append(_lemma_of(entry, entry.word_class))
        elif entry.is_deleted:
            deleted |= {host} if host.citations <= _FEW_CITATIONS else set()
        elif entry.is_addition or entry.citations:
            headword = entry.corrected or entry.headword
            is_plain = len(candidates) == 1 or joined(entry.headword) == joined(host.headword)
            if unmarked_key(headword) != unmarked_key(host.headword):
                host.see.insert(0, headword)
            elif entry.is_addition and is_plain and (entry.corrected or len(candidates) == 1):
                # The Supplement's length marks are the better ones; its letters need not be.
                host.headword = with_length_marks(host.headword, headword)
            host.parts = entry.parts | host.parts
            host.gloss = host.gloss or (
                entry.gloss if entry.word_class or entry.citations > 1 else ""
            )
            host.genders = host.genders or entry.genders
            host.citations += entry.citations
            host.quoted += entry.quoted
            host.english |= content_words(entry.english)
        elif entry.see and len(candidates) == 1:
            host.see.insert(0, entry.see)
    return [lemma for lemma in lemmas if lemma not in deleted]


def conjugations(lemma: Lemma) -> set[str]:
    """Strong or weak, by the past tense that the entry gives, or else by the word list."""
    stated = {"weak" if past.endswith("e") else "strong" for past in lemma.parts.get("past", ())}
    return stated or set(lemma.flags & {"strong", "weak"})


def conflict(first: Lemma, second: Lemma) -> bool:
    """Do the entries give the two different paradigms?"""
    if first.genders and second.genders and not set(first.genders) & set(second.genders):
        return True
    kinds = [conjugations(lemma) for lemma in (first, second)]
    return all(kinds) and not kinds[0] & kinds[1]


def _host_of(lemma: Lemma, akin: list[Lemma]) -> Lemma | None:
    """The lemma of which this one is another spelling, if there is one."""

    def claim(other: Lemma) -> int:
        agree = share_sense(lemma.gloss, other.gloss) or not (lemma.gloss and other.gloss)
        slight = lemma.citations <= _FEW_CITATIONS
        lesser = (lemma.citations, other.id or 0) < (other.citations, lemma.id or 0)
        refers = unmarked_key(other.headword) in map(unmarked_key, lemma.see)
        same = unmarked_key(lemma.headword) == unmarked_key(other.headword)
        listed = same_key(lemma.headword) in map(same_key, other.variants)
        if other is lemma or other.word_class != lemma.word_class:
            return 0
        if lemma.headword.startswith("un-") != other.headword.startswith("un-"):
            return 0
        if lemma.headword[0].isupper() != other.headword[0].isupper():
            return 0
        if conflict(lemma, other) and not (slight and lesser and agree and refers):
            return 0
        if refers and not same and (agree or slight) and (lesser or slight):
            return 3 + (same_key(other.headword) in map(same_key, lemma.see))
        if lesser and agree and same:
            return 2 + (same_key(lemma.headword) == same_key(other.headword))
        return int(lesser and listed and (agree or slight))

    host = max(akin, key=lambda other: (claim(other), other.citations))
    return host if claim(host) else None


def _fold_variants(lemmas: list[Lemma]) -> list[Lemma]:
    akin = index(lemmas, akin_key)
    hosts: dict[Lemma, Lemma] = {}

    def final(lemma: Lemma) -> Lemma:
        return final(hosts[lemma]) if lemma in hosts else lemma

    # The least cited go first, so that of two which refer to each other the commoner stays.
    for lemma in sorted(lemmas, key=lambda lemma: lemma.citations):
        host = _host_of(lemma, akin[akin_key(lemma.headword)])
        if host and final(host) is not lemma:
            hosts[lemma] = host
    for lemma in hosts:
        final(lemma).absorb(lemma)
    return [lemma for lemma in lemmas if lemma not in hosts]


def _references(lemmas: list[Lemma], entries: list[Entry]) -> Iterator[tuple[Lemma, str]]:
    """Each bare reference (`cining. v. cyning`) as a variant of its lemma."""
    known = index(lemmas, same_key)
    for lemma in lemmas:
        for key in {same_key(variant) for variant in lemma.variants} - known.keys():
            known[key] = [lemma]
    for entry in entries:
        refers = entry.see and not entry.is_addition and are_akin(entry.headword, entry.see)
        if refers and (host := _best_host(entry, known.get(same_key(entry.see), []))):
            yield host, entry.headword


def gather_lemmas(entries: list[Entry], rows: list[Row], listed: list[Row]) -> list[Lemma]:
    """`listed` are further rows, which only give numbers to lemmas that have none."""
    _mend_misread(entries, rows)
    lemmas, others = _match_rows(entries, rows)
    lemmas = _fold_variants(_add_supplement(lemmas, others))
    numbers = {lemma.id for lemma in lemmas}
    known = index(lemmas, same_key)
    for row in listed:
        unnumbered = [
            x
            for x in known.get(same_key(row.headword), ())
            if not x.id and x.word_class in row.flags
        ]
        if unnumbered and row.id not in numbers:
            _take_row(max(unnumbered, key=lambda lemma: lemma.citations), row)
            numbers.add(row.id)
    for host, variant in _references(lemmas, others):
        host.variants.append(variant)
    for lemma in lemmas:
        akin = (variant for variant in lemma.variants if are_akin(variant, lemma.headword))
        lemma.variants = list(dict.fromkeys(akin))
    return [lemma for lemma in lemmas if lemma.id or lemma.gloss]  # the rest are misread entries


def merge_doubles(lemmas: list[Lemma]) -> list[Lemma]:
    """Join lemmas that have come to have one spelling and paradigm, unless both have a sense."""
    kept: dict[tuple[str, str], list[Lemma]] = defaultdict(list)
    for lemma in sorted(lemmas, key=lambda lemma: -lemma.citations):
        group = kept[joined(lemma.headword), lemma.word_class]
        for other in group:
            alike = other.inflections[0].continuation == lemma.inflections[0].continuation
            is_slight = not lemma.gloss or (not lemma.id and lemma.citations <= _FEW_CITATIONS)
            if (alike and is_slight) or (
                share_sense(lemma.gloss, other.gloss) and not conflict(lemma, other)
            ):
                other.absorb(lemma)
                break
        else:
            group.append(lemma)
    return [lemma for group in kept.values() for lemma in group]
