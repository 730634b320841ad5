"""This module gathers a TEI document's tokens into sentences, each with its piece of source."""

from collections.abc import Sequence
from typing import NamedTuple

from oefst.formats.xml_events import Event, Markup
from oefst.text.scanner import SEAM
from oefst.text.tokeniser import ends_sentence
from oefst.text.tokens import LONGEST_SENTENCE, Sentence, Slot, Token

# A gap is one character, the first of these that fits.
_SPACES = "\n\t "


class PendingSlot(NamedTuple):
    """A pending slot is a `Slot` whose token has no number yet."""

    start: int
    end: int
    part: str | None
    prefix: str


class SentenceBuilder:
    """The builder takes tokens and spaces in order, and gives them offsets and sentences."""

    def __init__(self, markup: Markup) -> None:
        self._markup = markup
        self._sentence = Sentence([], markup=b"")
        self._done: list[Sentence] = []
        self._offset = 0
        self._gap = ""
        self._join = ""  # the `join` of the last token, if the document marked it
        self._is_in_s = False

    def done(self) -> list[Sentence]:
        """Return the sentences that were completed since the last call."""
        done, self._done = self._done, []
        return done

    def add_space(self, text: str) -> None:
        if text := text.replace(SEAM, " "):
            self._gap = next((char for char in _SPACES if char in self._gap + text), " ")

    def _end_token(self) -> None:
        """Give the last token the gap that has gathered after it."""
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
        index = len(sentence.tokens)
        sentence.slots += [Slot(index, *place) for place in places if place.start < place.end]
        sentence.tokens.append(token.changed(start=self._offset, end=end))
        self._offset = end

    def add(self, token: Token, places: Sequence[PendingSlot]) -> None:
        """Add a token that was cut from running text."""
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
        """Add a token that is a <w> or a <pc>, spaced as its `join` says."""
        if join in ("left", "both", "overlap") or self._join in ("right", "both"):
            self._gap = ""
        elif not is_mark or join == "right":
            self.add_space(" ")
        self._add(token, places)
        self._join, self._sentence.has_layout = join or "no", False

    def _end_sentence(self) -> None:
        """Complete the sentence, and give it the source up to its last slot."""
        if (sentence := self._sentence).tokens:
            if sentence.slots:
                start, sentence.markup = self._markup.take(max(slot.end for slot in sentence.slots))
                sentence.slots = [
                    s._replace(start=s.start - start, end=s.end - start) for s in sentence.slots
                ]
            self._done.append(sentence)
            self._sentence = Sentence([], markup=b"")

    def end_block(self, tag: Event, is_in_s: bool) -> None:
        """End the sentence at either edge of a block. `is_in_s` says if an <s> is open after it."""
        self.add_space("\n")
        self._end_token()
        self._end_sentence()
        self._is_in_s = is_in_s
        self._sentence.id = tag.attributes.get("xml:id", "") if tag.value == "s" else ""

    def finish(self) -> None:
        """End the last sentence, and add an empty one that holds the rest of the source."""
        self.add_space("\n")
        self._end_token()
        self._end_sentence()
        self._done.append(Sentence([], markup=self._markup.take(None)[1]))
