"""This module tells the user how the reading of a corpus is going."""

import click

from oefst.cli.progress import MANY_WORDS, StatusLine, tell_if_uncompiled
from oefst.corpus.watch import Watch


class TerminalWatch(Watch):
    """This watch shows progress and warnings on standard error.

    If it `lingers`, its status line stays while the result is written, which must be to a file.
    """

    def __init__(
        self, shows_progress: bool = True, tells_decoding: bool = True, lingers: bool = False
    ) -> None:
        super().__init__()
        self._line, self._tells_decoding = StatusLine(shows_progress), tells_decoding
        self._lingers = lingers

    def show(self) -> None:
        if self.words >= MANY_WORDS:
            tell_if_uncompiled()
        if self._line.is_due:
            share = self.share
            percent = "" if share is None else f"{min(int(100 * share), 99)}%, "
            self._line.show(f"{percent}{self.done} of {self.files} files, {self.words:,} words")

    def tell(self, message: str) -> None:
        self._line.clear()
        click.echo(message, err=True)

    def end(self, name: str) -> None:
        super().end(name)
        if self.done == self.files:
            self._line.clear()
            if self._tells_decoding and self.total.decoding:
                self.tell(self.total.decoding)
            if self._lingers:
                self._line.step("99%, writing")
