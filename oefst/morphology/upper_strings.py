"""This module generates from a whole analysis, whatever the order and the number of its tags."""

from oefst.lookup.paths import Path, split_upper
from oefst.lookup.symbols import homograph_number, is_mark, is_tag, splitter
from oefst.morphology.generator import GeneratedForm
from oefst.morphology.recogniser import Recogniser


class UpperStrings:
    """This class finds the forms of an upper side that is given as one string."""

    def __init__(self, recogniser: Recogniser) -> None:
        self._recogniser, self._tagset = recogniser, recogniser.morphology.tagset
        self._uppers = recogniser.morphology.transducer.upper_symbols
        self._split = splitter(self._uppers)

    def is_irregular(self, text: str) -> bool:
        """Tell whether the text says what a query of a lemma and a set of tags cannot."""
        symbols = self._split(text)
        tags = list(filter(is_tag, symbols))
        return bool(tags) and (
            symbols[-len(tags) :] != tags
            or len(set(map(self._tagset.category, tags))) < len(tags)
            or any(is_mark(tag) and not homograph_number(tag) for tag in tags)
        )

    def _generated(self, path: Path) -> GeneratedForm:
        lexeme, sequence = self._recogniser.upper_sides.read(path.upper)
        return GeneratedForm(lexeme, sequence, path.form, path.weight, "lexicon", path)

    def find(self, text: str) -> list[GeneratedForm]:
        """Return the standard forms whose upper side is just this, or else is printed so."""
        if exact := self._recogniser.down.exactly(text):
            return list(map(self._generated, exact))
        symbols = self._split(text)
        lemma, tags = "".join(s for s in symbols if not is_tag(s)), set(filter(is_tag, symbols))
        admitted = tags | set(filter(homograph_number, self._uppers))
        forms = map(self._generated, self._recogniser.down.forms(lemma, admitted.__contains__))
        return [x for x in forms if split_upper(x.path.upper)[0] + x.sequence.text == text]
