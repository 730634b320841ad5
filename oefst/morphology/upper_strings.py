"""Generating from a whole analysis, whatever the order and the number of its tags."""

from oefst.lookup.paths import FENCE, split_upper
from oefst.lookup.symbols import homograph_number, is_mark, is_tag, splitter
from oefst.morphology.generator import Found
from oefst.morphology.recogniser import Recogniser


class UpperStrings:
    def __init__(self, recogniser: Recogniser) -> None:
        self._recogniser, self._tagset = recogniser, recogniser.morphology.tagset
        self._uppers = recogniser.morphology.transducer.upper_symbols
        self._split = splitter(self._uppers)

    def is_irregular(self, text: str) -> bool:
        """Has it what a query of a lemma and a set of tags cannot say?"""
        symbols = self._split(text)
        tags = list(filter(is_tag, symbols))
        return bool(tags) and (
            symbols[-len(tags) :] != tags
            or len(set(map(self._tagset.category, tags))) < len(tags)
            or any(is_mark(tag) and not homograph_number(tag) for tag in tags)
        )

    def find(self, text: str) -> list[Found]:
        """The standard forms whose upper side is just this, or whose reading is printed so."""
        symbols, found = self._split(text), dict[str, list[Found]]()
        lemma, tags = "".join(s for s in symbols if not is_tag(s)), set(filter(is_tag, symbols))
        admitted = tags | set(filter(homograph_number, self._uppers))
        for path in self._recogniser.down.forms(lemma, admitted.__contains__):
            lexeme, sequence = self._recogniser.upper_sides.read(path.upper)
            own = Found(lexeme, sequence, path.form, path.weight, "lexicon", path)
            found.setdefault(path.upper.replace(FENCE, ""), []).append(own)
            found.setdefault(FENCE + split_upper(path.upper)[0] + sequence.text, []).append(own)
        return found.get(text, []) + found.get(FENCE + text, [])
