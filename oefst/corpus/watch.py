"""Following the reading of a corpus, document by document."""

import warnings

from oefst.corpus.tally import Tally
from oefst.errors import FileError, ReadingWarning
from oefst.tagger.tagger import Tagger


class Watch:
    """Issues Python's warnings. A front end overrides `show` and `tell`."""

    def __init__(self) -> None:
        self.files = self.done = self.words = 0
        self.total = Tally()
        """Of the documents that were read to their ends."""
        self._own, self._language = Tally(), ""

    def start(self, files: int, tagger: Tagger) -> None:
        self.files += files
        self._language = tagger.analyser.morphology.alphabet.language

    def count(self, tally: Tally) -> None:
        self._own.add(tally)
        self.words += tally.words
        self.show()

    def end(self, name: str) -> None:
        if warning := self._own.warning(name, self._language):
            self.tell(warning)
        self.total.add(self._own)
        self._own, self.done = Tally(), self.done + 1

    def fail(self, error: FileError) -> None:
        self.tell(str(error))
        self._own, self.done = Tally(), self.done + 1

    def show(self) -> None:
        """Called as the counts grow."""

    def tell(self, message: str) -> None:
        warnings.warn(message, ReadingWarning, stacklevel=2)
