"""This module builds the transducers of a grammar under edit, and only when it must."""

import shutil
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import oefst
from oefst.api import Analyser
from oefst.compiler.building.pipeline import build
from oefst.compiler.deriving.derivation import Deriver
from oefst.compiler.sources.findings import Findings
from oefst.errors import OefstError, TransducerError
from oefst.files import cache
from oefst.lookup import storage
from oefst.shell.working_grammar import Report, WorkingGrammar


def _cache_key(digest: str) -> str:
    return f"build {oefst.__version__} {storage.FORMAT_VERSION} {digest}"


class Builds:
    """This class holds the compiled file with which the shell started, and the latest build."""

    def __init__(
        self, grammar: WorkingGrammar, fst: Path | None, lexicon: Path | None, report: Report
    ) -> None:
        self._grammar, self._report = grammar, report
        if grammar.folder and not fst:
            default_fst = grammar.folder / "fst" / f"{grammar.sources.name}.fst"
            fst = default_fst if default_fst.is_file() else None
        if lexicon and not fst:
            raise OefstError("--lexicon needs a compiled grammar; run `oefst compile` first")
        self._fst = fst
        self.latest = self._baseline = oefst.load(fst) if fst else None
        self._with_lexicon = oefst.load(fst, lexicon=lexicon) if fst and lexicon else None
        self._last_cache_lookup = ""
        """The digest of the grammar whose build was last looked for in the cache."""

    @property
    def is_current(self) -> bool:
        """Whether there is a transducer of the grammar as it stands. If so, it becomes `latest`."""
        if not self._grammar.folder:
            return self.latest is not None
        digest = self._grammar.digest()
        for analyser in (self.latest, self._baseline):
            if analyser and analyser.morphology.source_digest == digest:
                self.latest = analyser
                return True
        if self._last_cache_lookup != digest:
            self._last_cache_lookup = digest
            with suppress(TransducerError):
                cached = cache.fetch(_cache_key(digest)) or b""
                self.latest = Analyser(storage.from_bytes(cached, ""))
                return True
        return False

    @property
    def model(self) -> Path | None:
        """The tagger's model that goes with the grammar."""
        return self._fst.with_suffix(".model") if self._fst else None

    def _build(self, deriver: Deriver, digest: str) -> Analyser:
        """Build the whole transducer, reporting each step, and cache it under `digest`."""
        start, findings = time.monotonic(), Findings(self._grammar.is_lenient)
        self._report("building the transducer; for a large grammar this takes a minute or more")

        def progress(step: str) -> None:
            self._report(f"[{time.monotonic() - start:5.1f} s] {step}")

        grammar = replace(deriver.grammar, digest=digest)
        morphology = build(grammar, deriver.cascade, None, progress, findings)
        for line in findings.lines():
            self._report(line)
        cache.keep(_cache_key(digest), storage.to_bytes(morphology))
        return Analyser(morphology)

    def current(self) -> Analyser:
        """Return the transducer of the grammar as it stands, building it if need be."""
        if not self.is_current or self.latest is None:
            self.latest = self._build(self._grammar.deriver, self._grammar.digest())
        return self.latest

    def baseline(self) -> Analyser:
        """Return what `diff` compares with: the compiled file, or the sources as first read."""
        if self._baseline is None:
            first = self._grammar.as_first_read or self._grammar.deriver
            is_same = first.grammar.digest == self._grammar.digest()
            self._baseline = self.current() if is_same else self._build(first, first.grammar.digest)
        return self._baseline

    def with_user_lexicon(self) -> Analyser | None:
        """Return the compiled grammar with the user's lexicon, if any, unless it has changed."""
        if self._with_lexicon and not (self.is_current and self.latest is self._baseline):
            self._report("the grammar is not as it was compiled, so --lexicon's words are left out")
            return None
        return self._with_lexicon

    def copy_to(self, fst: Path) -> None:
        """Copy the compiled file, if there is one, and its model."""
        for suffix in (".fst", ".model"):
            if self._fst and self._fst.with_suffix(suffix).is_file():
                fst.parent.mkdir(exist_ok=True)
                shutil.copyfile(self._fst.with_suffix(suffix), fst.with_suffix(suffix))
