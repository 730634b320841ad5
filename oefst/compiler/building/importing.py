"""This module makes an oefst transducer from a network that foma or HFST has compiled."""

import hashlib
from collections.abc import Callable
from pathlib import Path

from oefst.compiler.building.pipeline import build, warn_of_grammar
from oefst.compiler.networks import calculus
from oefst.compiler.networks.conversion import UNKNOWN_SYMBOLS, Template, expand, with_wildcards
from oefst.compiler.networks.engines import using_engine
from oefst.compiler.reading.compiled_networks import read_networks
from oefst.compiler.reading.grammar import Grammar, Progress, computed_lexicon, silent
from oefst.compiler.reading.settings import borrowed_tagset, read_alphabet, read_tagset
from oefst.compiler.rules.expressions import Expressions
from oefst.compiler.sources.files import STANDARD_TAGS, SourceFile
from oefst.compiler.sources.findings import Findings
from oefst.compiler.sources.network_files import read_network_file
from oefst.errors import FileError, Place
from oefst.garbage import without_collection
from oefst.lookup.storage import Morphology


def _union_of(templates: list[Template], is_inverted: bool) -> Template:
    """Return the union of a file's networks."""
    named = frozenset[str]().union(*(template.named for template in templates))
    network = calculus.union(
        *(expand(template, {*named, *UNKNOWN_SYMBOLS}) for template in templates)
    )
    return with_wildcards(calculus.inverse(network) if is_inverted else network, named)


@without_collection()
def import_transducer(
    path: Path,
    *,
    invert: bool = False,
    tags: Path | None = None,
    alphabet: Path | None = None,
    engine: str | None = None,
    progress: Progress = silent,
    warn: Callable[[str], None] = warn_of_grammar,
) -> Morphology:
    """Read AT&T text or foma's own file, whose upper side has the analyses unless `invert`.

    `tags` and `alphabet` name the TOML files of a grammar. Raises FileError or GrammarError.
    """
    settings = [SourceFile.read(tags or STANDARD_TAGS)]
    if alphabet:
        settings.append(SourceFile.read(alphabet))
    tagset, letters = read_tagset(settings[0]), read_alphabet(settings[1] if alphabet else None)
    progress(f"reading {path}")
    text, findings = read_network_file(path), Findings(is_lenient=True)
    try:
        with using_engine(engine):
            template = _union_of(read_networks(text, str(path)), invert)
            if not calculus.size(template.network):
                raise FileError(f"{path}: the network has no words")
            lexicon = computed_lexicon(template, Place(str(path), 0), findings)
            digest = hashlib.sha256(repr([text, invert, settings]).encode()).hexdigest()
            tagset = tagset if tags else borrowed_tagset(tagset, lexicon)
            grammar = Grammar(lexicon, (), letters, tagset, digest)
            return build(grammar, grammar.cascade(Expressions()), engine, progress, findings)
    finally:
        for line in findings.lines():
            warn(line)
