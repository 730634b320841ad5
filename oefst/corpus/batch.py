"""This module tags many sentences in order, in one process or several.

With several, a worker takes a small document whole. The main process cuts a large one into chunks,
which the workers tag. The output does not depend on the number of workers.
"""

import multiprocessing
import signal
import sys
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

from oefst.corpus.tally import Tally
from oefst.errors import FileError, OefstError
from oefst.files.decoding import STANDARD_INPUT
from oefst.formats.catalogue import WRITERS
from oefst.formats.documents import Document, DocumentReader
from oefst.formats.interfaces import OutputOptions
from oefst.garbage import collect_seldom
from oefst.morphology.analyser import WordAnalyser
from oefst.tagger.model import Model
from oefst.tagger.spelling_profile import NO_PROFILE, Sample, SpellingProfile
from oefst.tagger.tagger import Tagger
from oefst.text.tokens import Sentence

_CHUNK_TOKENS = 2_500
_MAX_JOBS_ON_WINDOWS = 61  # it can wait for no more processes
_SMALL_DOCUMENT = 2**19  # bytes


@dataclass
class Chunk:
    """A chunk is part of a document, before or after tagging. The last one has any error."""

    document: Document
    sentences: list[Sentence]
    is_first: bool = False
    is_last: bool = False
    error: FileError | None = None
    sample: Sample = ()
    profile: SpellingProfile = NO_PROFILE
    """The document's spelling profile, in its last chunk."""
    text: str = ""
    tally: Tally = field(default_factory=Tally)


def _chunks(
    tagger: Tagger,
    reader: DocumentReader,
    documents: Iterable[Document],
    pipe_size: int,
    shares_output: bool,
) -> Iterator[Chunk]:
    """Cut documents into chunks. One that comes through a pipe is cut after `pipe_size` tokens."""
    for document in documents:
        chunk, token_count = Chunk(document, [], is_first=True), 0
        sentence = Sentence([])  # the last one read, if the document has any
        size = pipe_size if document.is_pipe else _CHUNK_TOKENS
        try:
            sentences = reader.read(document, shares_output)
            # A program at the other end of a pipe may be waiting for each sentence.
            for sentence, sample in tagger.prepared(sentences, looks_ahead=not document.is_pipe):
                chunk.sentences.append(sentence)
                chunk.sample = sample
                token_count += len(sentence.tokens)
                if token_count >= size:
                    yield chunk
                    chunk, token_count = Chunk(document, [], sample=sample), 0
        except FileError as error:
            chunk.error = error
        # An empty sentence shows the writer what kind of document it is ending.
        chunk.sentences.append(Sentence([], markup=None if sentence.markup is None else b""))
        chunk.is_last = True
        yield chunk


def _tag(tagger: Tagger, chunk: Chunk, options: OutputOptions) -> Chunk:
    """Replace a chunk's sentences with their tagged text and its tally, and return the chunk."""
    writer, name = WRITERS[options.format_name], chunk.document.name
    # A document that failed before its first sentence has only the empty one that ends it.
    is_refused = chunk.error and chunk.is_first and len(chunk.sentences) == 1
    texts = [writer.start(name, chunk.sentences[0])] if chunk.is_first and not is_refused else []
    profile = tagger.profile_of(chunk.sample)
    tagged = tagger.tag_together([sentence.tokens for sentence in chunk.sentences], profile)
    for sentence, words in zip(chunk.sentences, tagged, strict=True):
        texts.append(writer.sentence(name, sentence, words, options))
    chunk.tally.count([word for words in tagged for word in words])
    if chunk.is_last and not is_refused:
        texts.append(writer.end(chunk.sentences[-1]))
    chunk.text, chunk.sentences, chunk.sample = "".join(texts), [], ()
    chunk.profile = profile if chunk.is_last else NO_PROFILE
    return chunk


def _is_small(document: Document) -> bool:
    """Tell whether a worker may read a document. Treebanks share ids, so they are read in order."""
    if document.path == STANDARD_INPUT or document.is_pipe or document.path.suffix == ".conllu":
        return False
    try:
        return document.path.stat().st_size <= _SMALL_DOCUMENT
    except OSError:  # its reader will say why
        return False


_worker_tagger: Tagger  # in a worker process
_TaskResult = tuple[list[Chunk], set[str]]
"""Tagged chunks, and any ids that their document gave to its sentences."""


def _start_worker(analyser: WordAnalyser, model: Model | None, options: dict[str, Any]) -> None:
    global _worker_tagger
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the main process answers Ctrl-C
    collect_seldom()
    _worker_tagger = Tagger(analyser, model, **options)


def _tag_chunk(chunk: Chunk, options: OutputOptions) -> _TaskResult:
    return [_tag(_worker_tagger, chunk, options)], set()


def _tag_document(
    document: Document,
    reader_options: tuple[str | None, str | None],
    options: OutputOptions,
    shares_output: bool,
) -> _TaskResult:
    reader = DocumentReader(_worker_tagger.tokeniser, *reader_options)
    chunks = _chunks(_worker_tagger, reader, [document], _CHUNK_TOKENS, shares_output)
    return [_tag(_worker_tagger, chunk, options) for chunk in chunks], reader.given_ids


class BatchTagger:
    """A batch tagger runs the workers. Use it in a `with` block, which stops them."""

    def __init__(
        self, tagger: Tagger, reader: DocumentReader, options: OutputOptions, jobs: int = 1
    ) -> None:
        self._tagger, self._reader, self._options = tagger, reader, options
        self._jobs = min(jobs, _MAX_JOBS_ON_WINDOWS) if sys.platform == "win32" else jobs
        self._pool: ProcessPoolExecutor | None = None
        self._other_children = set(multiprocessing.active_children())

    def __enter__(self) -> "BatchTagger":
        return self

    def __exit__(self, error_type: type[BaseException] | None, *_: object) -> None:
        if self._pool:
            # A worker may be seconds from the end of its task, which nobody now waits for.
            if error_type:
                for worker in set(multiprocessing.active_children()) - self._other_children:
                    worker.terminate()
                # One that was sending a result leaves half of it in the pipe. The pool would wait
                # for the rest for as long as this process held the pipe open too.
                self._pool._result_queue._writer.close()  # type: ignore[attr-defined]
            self._pool.shutdown(cancel_futures=True)

    def run(self, documents: Iterable[Document], shares_output: bool = False) -> Iterator[Chunk]:
        """Yield the tagged chunks in order. `shares_output` is passed to the document reader."""
        if self._jobs == 1:
            yield from self._run_here(documents, shares_output)
            return
        tagger, names = self._tagger, ("strict", "dialect", "latin", "decode", "keep")
        settings = (tagger.analyser, tagger.model, {name: getattr(tagger, name) for name in names})
        # A forked worker starts at once, but only Linux forks safely.
        context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
        self._pool = ProcessPoolExecutor(self._jobs, context, _start_worker, settings)
        try:
            yield from self._run_in_pool(self._pool, documents, shares_output)
        except BrokenProcessPool:
            raise OefstError(
                "a worker was killed, perhaps for want of memory; try fewer --jobs"
            ) from None

    def _run_here(self, documents: Iterable[Document], shares_output: bool) -> Iterator[Chunk]:
        """Yield the chunks as this process tags them. A pipe is answered a sentence at a time."""
        for chunk in _chunks(self._tagger, self._reader, documents, 1, shares_output):
            yield _tag(self._tagger, chunk, self._options)

    def _run_in_pool(
        self, pool: ProcessPoolExecutor, documents: Iterable[Document], shares_output: bool
    ) -> Iterator[Chunk]:
        """Yield the chunks that a pool tags, in order, with a few tasks queued for each worker."""
        reader, tasks = self._reader, deque[Future[_TaskResult]]()

        def finished(max_pending: int) -> Iterator[Chunk]:
            while len(tasks) > max_pending:
                chunks, ids = tasks.popleft().result()
                if reader.given_ids.isdisjoint(ids):
                    reader.given_ids.update(ids)
                    yield from chunks
                else:  # its sentences need new ids, which the worker could not know
                    yield from self._run_here([chunks[0].document], shares_output)

        for are_small, group in groupby(documents, _is_small):
            if are_small:
                settings = ((reader.format_name, reader.encoding), self._options, shares_output)
                futures = (pool.submit(_tag_document, document, *settings) for document in group)
            else:
                chunks = _chunks(self._tagger, reader, group, _CHUNK_TOKENS, shares_output)
                futures = (pool.submit(_tag_chunk, chunk, self._options) for chunk in chunks)
            for future in futures:
                tasks.append(future)
                yield from finished(4 * self._jobs)
            yield from finished(0)
