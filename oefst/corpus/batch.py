"""Tagging many sentences in order, in one process or several.

With several, the workers first look up the words that are new in a batch, and then tag it. So a
word is looked up again only if a full tagger forgets it in between, and the output does not depend
on the number of workers.
"""

import multiprocessing
import pickle
import signal
import sys
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass, field
from types import TracebackType

from oefst.corpus.gc_threshold import collect_seldom
from oefst.corpus.tally import Tally
from oefst.errors import FileError, OefstError
from oefst.formats.catalogue import WRITERS
from oefst.formats.documents import Document, DocumentReader
from oefst.formats.interfaces import OutputOptions
from oefst.morphology.analyser import WordAnalyser
from oefst.tagger.habits import NO_HABITS, Habits
from oefst.tagger.model import Model
from oefst.tagger.tagger import Sample, Tagger
from oefst.text.tokens import Sentence

_BATCH_TOKENS = 2_500
_MOST_JOBS_ON_WINDOWS = 61  # it can wait for no more processes

_Key = tuple[str, bool]


@dataclass
class Piece:
    """Part of a document, before or after tagging. Its last piece says so, or has its error."""

    document: Document
    sentences: list[Sentence]
    is_first: bool = False
    is_last: bool = False
    error: FileError | None = None
    sample: Sample = ()
    habits: Habits = NO_HABITS
    """Of its document, in its last piece."""
    text: str = ""
    tally: Tally = field(default_factory=Tally)


def _pieces(
    tagger: Tagger, reader: DocumentReader, documents: Iterable[Document], piped: int, share: bool
) -> Iterator[Piece]:
    """Cut documents into batches. One that comes through a pipe is cut after `piped` tokens."""
    for document in documents:
        piece, tokens, last = Piece(document, [], is_first=True), 0, Sentence([])
        size = piped if document.is_pipe else _BATCH_TOKENS
        try:
            sentences = reader.read(document, share)
            # A program at the other end of a pipe may be waiting for each sentence.
            for last, sample in tagger.prepared(sentences, not document.is_pipe):
                piece.sentences.append(last)
                piece.sample = sample
                if (tokens := tokens + len(last.tokens)) >= size:
                    yield piece
                    piece, tokens = Piece(document, [], sample=sample), 0
        except FileError as error:
            piece.error = error
        # An empty sentence shows the writer what kind of document it is ending.
        piece.sentences.append(Sentence([], markup=None if last.markup is None else b""))
        piece.is_last = True
        yield piece


def _tag(tagger: Tagger, piece: Piece, options: OutputOptions) -> Piece:
    writer, name = WRITERS[options.format_name], piece.document.name
    is_refused = piece.error and piece.is_first and len(piece.sentences) == 1
    texts = [writer.start(name, piece.sentences[0])] if piece.is_first and not is_refused else []
    habits = tagger.habits(piece.sample)
    tagged = tagger.tag_together([sentence.tokens for sentence in piece.sentences], habits)
    for sentence, words in zip(piece.sentences, tagged, strict=True):
        texts.append(writer.sentence(name, sentence, words, options))
    piece.tally.count([word for words in tagged for word in words])
    texts += [writer.end(piece.sentences[-1])] if piece.is_last and not is_refused else []
    piece.text, piece.sentences, piece.sample = "".join(texts), [], ()
    piece.habits = habits if piece.is_last else NO_HABITS
    return piece


_worker: Tagger  # in a worker process


def _start_worker(
    analyser: WordAnalyser, model: Model | None, strict: bool, dialect: str | None
) -> None:
    global _worker
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the main process answers Ctrl-C
    collect_seldom()
    _worker = Tagger(analyser, model, strict=strict, dialect=dialect)


def _look_up(keys: list[_Key]) -> list[bytes]:
    cohorts = [_worker.look_up(*key) for key in keys]
    for key, cohort in zip(keys, cohorts, strict=True):
        _worker.learn(*key, cohort)
    return list(map(pickle.dumps, cohorts))


def _tag_in_worker(piece: Piece, cohorts: dict[_Key, bytes], options: OutputOptions) -> Piece:
    for key, cohort in cohorts.items():
        if not _worker.knows(*key):
            _worker.learn(*key, pickle.loads(cohort))  # from another worker, never from a file
    return _tag(_worker, piece, options)


class Batch:
    """Use in a `with` block, which stops the workers."""

    def __init__(
        self, tagger: Tagger, reader: DocumentReader, options: OutputOptions, jobs: int = 1
    ) -> None:
        self._tagger, self._reader, self._options = tagger, reader, options
        self._jobs = min(jobs, _MOST_JOBS_ON_WINDOWS) if sys.platform == "win32" else jobs
        self._pool: ProcessPoolExecutor | None = None
        self._others = set(multiprocessing.active_children())

    def __enter__(self) -> "Batch":
        return self

    def __exit__(
        self, kind: type[BaseException] | None, _: BaseException | None, __: TracebackType | None
    ) -> None:
        if self._pool:
            # A worker may be seconds from the end of its task, which nobody now waits for.
            for worker in set(multiprocessing.active_children()) - self._others if kind else ():
                worker.terminate()
            self._pool.shutdown(cancel_futures=True)

    def run(self, documents: Iterable[Document], share: bool = False) -> Iterator[Piece]:
        """The tagged pieces of the documents, in order. They may `share` one output."""
        if self._jobs == 1:
            for piece in _pieces(self._tagger, self._reader, documents, 1, share):
                yield _tag(self._tagger, piece, self._options)
            return
        tagger = self._tagger
        settings = (tagger.analyser, tagger.model, tagger.strict, tagger.dialect)
        self._pool = ProcessPoolExecutor(
            self._jobs, multiprocessing.get_context("spawn"), _start_worker, settings
        )
        try:
            pieces = _pieces(tagger, self._reader, documents, _BATCH_TOKENS, share)
            yield from self._run_in(self._pool, pieces)
        except BrokenProcessPool:
            raise OefstError(
                "a worker was killed, perhaps for want of memory; try fewer --jobs"
            ) from None

    def _run_in(self, pool: ProcessPoolExecutor, pieces: Iterator[Piece]) -> Iterator[Piece]:
        cohorts: dict[_Key, bytes] = {}
        looking: deque[tuple[Piece, list[_Key], list[_Key], Future[list[bytes]]]] = deque()
        tagging: deque[Future[Piece]] = deque()

        def advance(waiting: int) -> Iterator[Piece]:
            while len(looking) > waiting:
                piece, keys, new, future = looking.popleft()
                cohorts.update(zip(new, future.result(), strict=True))
                tagging.append(
                    pool.submit(_tag_in_worker, piece, {k: cohorts[k] for k in keys}, self._options)
                )
            while len(tagging) > waiting:
                yield tagging.popleft().result()

        for piece in pieces:
            own = [(t.spelling, t.is_foreign) for s in piece.sentences for t in s.tokens]
            keys = list(dict.fromkeys([*own, *((form, False) for form in piece.sample)]))
            new = [key for key in keys if key not in cohorts]
            cohorts.update(dict.fromkeys(new, b""))
            looking.append((piece, keys, new, pool.submit(_look_up, new)))
            yield from advance(2 * self._jobs)
        yield from advance(0)
