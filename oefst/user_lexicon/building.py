"""This module sends a user's words through the rules and filters of the grammar."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path

from oefst.compat.former_lemmas import FormerLemma, read_former_lemmas
from oefst.compiler.building.pipeline import build_small_lexicon
from oefst.compiler.deriving.derivation import Deriver
from oefst.compiler.networks.lexicon import lexicon_of_walks
from oefst.compiler.networks.network import Network, freeze
from oefst.compiler.reading.grammar import read_grammar
from oefst.compiler.rules.expressions import Expressions
from oefst.compiler.sources.files import Sources, find_sources
from oefst.compiler.sources.findings import Findings
from oefst.errors import FileError, GrammarError, Place, Problem, QueryError, WordError
from oefst.files import shipped
from oefst.garbage import without_collection
from oefst.lookup.lexemes import Lexeme, LexemeTable
from oefst.lookup.storage import Morphology
from oefst.lookup.tagset import tags_in
from oefst.morphology.analyser import WordAnalyser
from oefst.morphology.queries import Query
from oefst.user_lexicon.meaning import Request, RowInterpreter
from oefst.user_lexicon.stems import StemBuilder
from oefst.user_lexicon.table import Row


def _sources(morphology: Morphology, fst: Path) -> Sources:
    """Find the sources from which a transducer was compiled, among the shipped or near its file."""
    nearby = [*fst.absolute().parents[:2], fst.with_suffix("")]
    places: list[tuple[Path, str | None]] = [(shipped.ROOT, code) for code in shipped.transducers()]
    places += [(folder, fst.stem) for folder in nearby]
    places += [
        (folder, None)
        for folder in nearby
        if any(folder.glob("*.lexc")) or (folder / "lexc").is_dir()
    ]
    for folder, language in places:
        try:
            sources = find_sources(folder, language)
        except FileError:
            continue
        if sources.digest() == morphology.source_digest:
            return sources
    raise FileError(
        f"{fst}: new words need the grammar from which this was compiled; "
        "compile it again, into the grammar's folder or the fst/ in it"
    )


def _dropped_models(morphology: Morphology, fst: Path) -> Callable[[Query], str]:
    """Return a function from a lemma that the grammar has dropped to the model of its paradigm."""

    @cache
    def rows() -> list[FormerLemma]:
        with suppress(FileError):
            return read_former_lemmas(_sources(morphology, fst).former_lemmas)
        return []

    def model(query: Query) -> str:
        for row in rows():
            is_named = row.is_dropped and row.name.startswith(f"{query.lemma}+")
            if is_named and set(query.tags) <= set(tags_in(row.name)):
                return row.current
        return ""

    return model


def _requests(
    rows: Sequence[Row], interpreter: RowInterpreter, problems: list[Problem]
) -> dict[Place, Request]:
    """Interpret each row, and add to `problems` those that are bad or disagree on a gloss."""
    requests = {}
    first: dict[tuple[str, str, int], tuple[Place, Lexeme]] = {}
    for row in rows:
        try:
            request = interpreter.read(row)
        except (QueryError, WordError) as error:
            problems.append(Problem(row.place, str(error)))
            continue
        lexeme = request.lexeme
        identity = (lexeme.lemma, lexeme.tags, lexeme.homograph)
        place, earliest = first.setdefault(identity, (row.place, lexeme))
        if earliest.gloss != lexeme.gloss:
            cause = f"{lexeme.lemma} has another gloss on line {place.line}"
            problems.append(Problem(row.place, cause))
        requests[row.place] = request._replace(lexeme=earliest)
    return requests


@without_collection()
def compile_rows(rows: Sequence[Row], morphology: Morphology, fst: Path) -> Morphology:
    """Compile the rows into a transducer of their own, or raise GrammarError for the bad ones."""
    analyser, problems = WordAnalyser(morphology), list[Problem]()
    interpreter = RowInterpreter(analyser, _dropped_models(morphology, fst))
    requests = _requests(rows, interpreter, problems)
    compiled = replace(morphology, transducer=freeze(Network([[]], {})), compiled_rules=b"")
    inflected = {at: r for at, r in requests.items() if r.is_new or len(r.spellings) > 1}
    if inflected:
        grammar = read_grammar(_sources(morphology, fst), findings=Findings(is_lenient=True))
        letters = {c for request in inflected.values() for word in request.spellings for c in word}
        letters |= {plain for c in letters for plain in grammar.alphabet.plain(c)}
        grammar = replace(grammar, more_letters=frozenset(letters | set(map(str.upper, letters))))
        cascade = grammar.cascade(Expressions(morphology.compiled_rules))
        stems, paths = StemBuilder(Deriver(grammar, cascade), analyser), []
        for place, request in inflected.items():
            try:
                paths += list(stems.paths(request, place))
            except QueryError as error:
                problems.append(Problem(place, str(error)))
        if not problems:
            compiled = build_small_lexicon(
                grammar, cascade, lexicon_of_walks(grammar.lexicon, paths)
            )
    if problems:
        raise GrammarError(problems)
    lexemes = LexemeTable.of(request.lexeme for request in requests.values())
    return replace(compiled, lexemes=lexemes)
