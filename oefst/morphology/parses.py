"""This module words parses as a glossary does, such as "nom./acc. pl."."""

from collections.abc import Iterable, Iterator
from itertools import combinations, product

from oefst.lookup.lexemes import Lexeme
from oefst.lookup.tagset import Tagset, tags_in

# For each category, the tags that a merged parse has in it
_Parse = dict[str, frozenset[str]]


def word_class(lexeme: Lexeme, tagset: Tagset) -> str:
    """Return a lexeme's word class in words, such as "masc. noun"."""
    names = tagset.settings.parse.classes
    return names.get(lexeme.tags) or " ".join(map(tagset.label, reversed(tags_in(lexeme.tags))))


def _merged(parses: list[_Parse]) -> list[_Parse]:
    """Join two parses while they differ in one category alone."""
    for first, second in combinations(parses, 2):
        if first.keys() == second.keys() and sum(first[x] != second[x] for x in first) <= 1:
            joined = {name: first[name] | second[name] for name in first}
            return _merged([joined if x is first else x for x in parses if x is not second])
    return parses


def _joined(tags: frozenset[str], tagset: Tagset) -> str:
    """Join the short names of some tags with slashes.

    A tag that goes without saying, such as the indicative, is said only beside another.
    """
    ordered = sorted(tags, key=lambda tag: tagset.order([tag]))
    return "/".join(tagset.short(x) or (tagset.label(x) if len(tags) > 1 else "") for x in ordered)


def _parses(cells: Iterable[str], lexeme: Lexeme, tagset: Tagset) -> list[_Parse]:
    """Return the merged parses of some cells, plainest first, without the lexeme's tags."""
    tag_lists = [tags_in(cell.removeprefix(lexeme.tags)) for cell in dict.fromkeys(cells)]
    tag_lists.sort(key=tagset.order)
    return _merged([{tagset.category(tag): frozenset({tag}) for tag in tags} for tags in tag_lists])


def merged_cells(
    cells: Iterable[str], lexeme: Lexeme, tagset: Tagset
) -> Iterator[tuple[str, list[str]]]:
    """Yield each group of cells that differ in one category, after its tags as `+Sg+Nom/Acc`."""
    for parse in _parses(cells, lexeme, tagset):
        choices = [sorted(tags, key=lambda tag: tagset.order([tag])) for tags in parse.values()]
        text = "".join("+" + "/".join(tag[1:] for tag in tags) for tags in choices)
        yield lexeme.tags + text, [lexeme.tags + "".join(tags) for tags in product(*choices)]


def describe_cells(cells: Iterable[str], lexeme: Lexeme, tagset: Tagset) -> str:
    """Put some cells of one lexeme into words, without the tags that all of its forms have."""
    order = tagset.settings.parse.order
    texts = []
    for parse in _parses(cells, lexeme, tagset):
        names = sorted(parse, key=lambda name: order.index(name) if name in order else -1)
        words = (_joined(parse[name], tagset) for name in names)
        texts.append(" ".join(filter(None, words)))
    return "; ".join(filter(None, dict.fromkeys(texts)))
