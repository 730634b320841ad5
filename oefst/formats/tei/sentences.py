"""Gathering a TEI document's tokens into sentences, each with its piece of the source."""

from collections.abc import Sequence
from typing import NamedTuple

from oefst.formats.xml_events import Event, Markup
from oefst.text.scanner import SEAM
from oefst.text.tokeniser import ends_sentence
from oefst.text.tokens import LONGEST_SENTENCE, Sentence, Slot, Token

# A gap is one character, the first of these that fits.
_SPACES = "\n\t "


class PendingSlot(NamedTuple):
    """A `Slot` whose token has no number yet."""

    start: int
    end: int
    part: str | None
    prefix: str


class Sentences:
    def __init__(self, markup: Markup) -> None:
        self._markup = markup
        self._sentence = Sentence([], markup=b"")
        self._done: list[Sentence] = []
        self._offset = 0
        self._gap = ""
        self._join = ""  # of the last token, if the document marked it
        self._is_in_s = False

    def done(self) -> list[Sentence]:
        """Those that were completed since the last call."""
        done, self._done = self._done, []
        return done

    def add_space(self, text: str) -> None:
        if text := text.replace(SEAM, " "):
            self._gap = next((char for char in _SPACES if char in self._gap + text), " ")

    def _end_token(self) -> None:
        if tokens := self._sentence.tokens:
            tokens[-1] = tokens[-1].changed(after=self._gap)
            self._offset += len(self._gap)
        self._gap = self._join = ""

    def _add(self, token: Token, places: Sequence[PendingSlot]) -> None:
        self._end_token()
        tokens = self._sentence.tokens
        if len(tokens) >= LONGEST_SENTENCE or (
            tokens and not self._is_in_s and ends_sentence(tokens, token)
        ):
            self._end_sentence()
        sentence, end = self._sentence, self._offset + len(token.form)
        sentence.slots += [
            Slot(len(sentence.tokens), *own) for own in places if own.start < own.end
        ]
        sentence.tokens.append(token.changed(start=self._offset, end=end))
        self._offset = end

    def add(self, token: Token, places: Sequence[PendingSlot]) -> None:
        """A token that was cut from running text."""
        if self._join in ("right", "both"):
            self._gap = ""
        elif self._join and token.form[0].isalnum():
            self.add_space(" ")
        self._add(token, places)
        if len(self._sentence.tokens) == 1:
            self._sentence.has_layout = True

    def add_marked(
        self, token: Token, places: Sequence[PendingSlot], join: str, is_mark: bool
    ) -> None:
        """A <w> or a <pc>, with its `join`."""
        if join in ("left", "both", "overlap") or self._join in ("right", "both"):
            self._gap = ""
        elif not is_mark or join == "right":
            self.add_space(" ")
        self._add(token, places)
        self._join, self._sentence.has_layout = join or "no", False

    def _end_sentence(self) -> None:
        if (sentence := self._sentence).tokens:
            if sentence.slots:
                start, sentence.markup = self._markup.take(max(slot.end for slot in sentence.slots))
                sentence.slots = [
                    s._replace(start=s.start - start, end=s.end - start) for s in sentence.slots
                ]
            self._done.append(sentence)
            self._sentence = Sentence([], markup=b"")

    def end_block(self, tag: Event, is_in_s: bool) -> None:
        """At either edge of a block. `is_in_s` says whether what follows is in an <s>."""
        self.add_space("\n")
        self._end_token()
        self._end_sentence()
        self._is_in_s = is_in_s
        self._sentence.id = tag.attributes.get("xml:id", "") if tag.value == "s" else ""

    def finish(self) -> None:
        self.add_space("\n")
        self._end_token()
        self._end_sentence()
        self._done.append(Sentence([], markup=self._markup.take(None)[1]))
