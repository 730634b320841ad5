"""This fallback reads one or more prefixes and first members before a known word or a suffix.

The lexicon marks the forms that can come first, and `[formation]` in `tags.toml` says what each
kind may precede, and at what cost.
"""

from collections.abc import Callable, Mapping
from functools import partial
from weakref import WeakKeyDictionary

from oefst.lookup.dots import joined_headwords
from oefst.lookup.kernel.matches import Match
from oefst.lookup.kernel.splitting import Joint, Split
from oefst.lookup.kernel.upper_sides import Headword, TagSequence, UpperSides
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.settings import Formation
from oefst.lookup.symbols import FIRST, GUESS, is_member_mark
from oefst.morphology.analogy import common_start
from oefst.morphology.recogniser import Recogniser, is_generated_name

_Splitter = Callable[[str], list[Split]]
_SPLITTERS: WeakKeyDictionary[Recogniser, _Splitter] = WeakKeyDictionary()


def _joint(
    formation: Mapping[str, Mapping[str, Formation]],
    upper_sides: UpperSides,
    first: TagSequence,
    has_lemma: bool,
    rest: TagSequence,
) -> Joint | None:
    """Return the cost and tags of a first member joined to the rest, or None if it is barred."""
    rules, symbols = formation[first.member_mark], rest.symbols
    # A suffix goes by its mark, and a word by the first of its tags that the rules name.
    tags = (rest.member_mark,) if rest.member_mark else symbols
    tag = next((tag for tag in rules if tag in tags), "")
    if not tag or (cost := rules[tag].cost) is None:
        return None
    converted = ""
    if becomes := rules[tag].becomes:
        if symbols[-1] == tag != rest.word_class:
            return None  # the declined readings of the same form will serve
        converted, symbols = tag, (becomes, *symbols[symbols.index(tag) + 1 :])
    if not has_lemma:  # a clitic adds its tags, and nothing to the lemma
        symbols = (*symbols[:1], *first.symbols, *symbols[1:])
    return Joint(cost, upper_sides.sequence(symbols), converted)


def _splitter(recogniser: Recogniser) -> _Splitter:
    """Return a recogniser's function for splitting compounds, which is made only once."""
    if recogniser not in _SPLITTERS:
        formation = recogniser.settings.formation
        joiner = partial(_joint, formation, recogniser.upper_sides)
        marks = {"", *filter(is_member_mark, recogniser.morphology.transducer.upper_symbols)}
        firsts = frozenset(mark for mark in marks if FIRST in mark and mark in formation)
        lasts = frozenset(mark for mark in marks if not mark.startswith((FIRST, GUESS)))
        _SPLITTERS[recogniser] = recogniser.search.splitter(recogniser.usual, firsts, lasts, joiner)
    return _SPLITTERS[recogniser]


def _standard_form(recogniser: Recogniser, member: Match) -> str:
    """Return a member as it is spelt before any filter, without its boundary symbols."""
    labels = recogniser.morphology.transducer.labels
    standard = "".join([labels[number].standard for number in member.trail()])
    return recogniser.alphabet.without_boundaries(standard)


def _uninflected(recogniser: Recogniser, last: Match, tag: str) -> str:
    """Return a participle without its ending, which is the lemma of an adjective made from it."""
    symbols, written = last.sequence.symbols, _standard_form(recogniser, last)
    forms = recogniser.cell_forms(last.lexeme, symbols[: symbols.index(tag) + 1]) or (written,)
    return max(forms, key=lambda form: common_start(form, written))


def _first_member_text(recogniser: Recogniser, member: Match) -> str:
    """Return a member's standard form, or its lemma if it is a prefix or a listed variant."""
    if not member.lexeme.tags or member.sequence.is_variant:
        return member.lexeme.lemma
    return _standard_form(recogniser, member)


def _compound_lexeme(
    recogniser: Recogniser, members: list[Match], tags: str, last_lemma: str
) -> Lexeme:
    """Return the lexeme of a compound that has these members.

    `tags` is the word class of the last member, if that has changed.
    """
    head = members[-1].lexeme
    start = "".join(_first_member_text(recogniser, member) for member in members[:-1])
    if not start:
        return head
    lemma = (start + last_lemma).lower()
    lexemes = [member.lexeme for member in members]
    return Lexeme(
        lemma.capitalize() if head.lemma[0].isupper() else lemma,
        tags or head.tags,
        gloss=" + ".join(x.short_gloss or x.lemma for x in lexemes if x.lemma),
        model="" if tags else head.model,
        basis="last part",
        dots=joined_headwords(lexemes),
    )


def read(recogniser: Recogniser, word: str, key: str, so_far: list[Match]) -> list[Match]:
    """Return the compounds that a word may be, unless a known word is likely enough."""
    # That two elements could make a name does not rule out a compound.
    if recogniser.is_plausible(so_far) and not all(map(is_generated_name, so_far)):
        return []
    # No compound can win against a known word that is likely enough in any spelling.
    settings = recogniser.settings.compounds
    cutoff = min([settings.max_weight, *(match.weight + settings.margin for match in so_far)])
    if cutoff < settings.min_weight:
        return []
    alphabet = recogniser.alphabet
    splits = [split for split in _splitter(recogniser)(key) if split.weight <= cutoff]
    if not splits:
        return []
    known_keys = set(map(alphabet.key, {match.headword.lemma for match in so_far}))
    # A compound's headword and misfit are worked out once, for all the cells that share its form.
    # None stands for a compound whose lemma is among the matches so far.
    compounds: dict[tuple[object, ...], tuple[Headword, float] | None] = {}
    matches = []
    for split in splits:
        match = split.as_match()
        members, head = match.members or [], match.headword
        tags = split.sequence.word_class if split.converted else ""
        last_lemma = _uninflected(recogniser, members[-1], split.converted) if tags else head.lemma
        parts = (*members[:-1], head, tags, last_lemma, match.form)
        if parts not in compounds:
            lexeme = _compound_lexeme(recogniser, members, tags, last_lemma)
            form = match.form.lower()
            if known_keys and alphabet.key(lexeme.lemma) in known_keys and lexeme != head.lexeme:
                compounds[parts] = None
            else:
                form = form.capitalize() if lexeme.lemma[0].isupper() else form
                compounds[parts] = Headword(lexeme), alphabet.fit.misfit(word, form)
        if compound := compounds[parts]:
            match.headword, misfit = compound
            match.set_weight(split.weight + misfit)
            matches.append(match)
    return matches
