"""This module follows the reading of a corpus, document by document."""

import warnings
from collections.abc import Iterable

from oefst.corpus.tally import Tally
from oefst.errors import FileError, ReadingWarning
from oefst.formats.documents import Document
from oefst.tagger.tagger import Tagger


class Watch:
    """A watch counts progress and issues warnings. A front end overrides `show` and `tell`."""

    def __init__(self) -> None:
        self.files = self.done = self.words = 0
        self.total = Tally()
        """The tally of the documents that were read to their ends."""
        self._current, self._language = Tally(), ""
        self._sizes: list[int] = []

    def start(self, files: int, tagger: Tagger, documents: Iterable[Document] = ()) -> None:
        self.files += files
        self._sizes += [x.path.stat().st_size if x.path.is_file() else 0 for x in documents]
        self._language = tagger.analyser.morphology.alphabet.language

    @property
    def share(self) -> float | None:
        """How much of the input has been read, by its size, or None if that is not known."""
        if not (total := sum(self._sizes)):
            return None
        begun = min(self._current.reach, sum(self._sizes[self.done : self.done + 1]))
        return (sum(self._sizes[: self.done]) + begun) / total

    def count(self, tally: Tally) -> None:
        self._current.add(tally)
        self.words += tally.words
        self.show()

    def end(self, name: str) -> None:
        """Finish the current document, and warn if far too little of it was read."""
        if warning := self._current.warning(name, self._language):
            self.tell(warning)
        self.total.add(self._current)
        self._current, self.done = Tally(), self.done + 1

    def fail(self, error: FileError) -> None:
        self.tell(str(error))
        self._current, self.done = Tally(), self.done + 1

    def show(self) -> None:
        """Show the progress, each time the counts grow. By default nothing is shown."""

    def tell(self, message: str) -> None:
        warnings.warn(message, ReadingWarning, stacklevel=2)
