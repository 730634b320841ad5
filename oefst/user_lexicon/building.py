"""Sending a user's words through the rules and filters of the grammar."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path

from oefst.compat.former_lemmas import FormerLemma, read_former_lemmas
from oefst.compiler.building.pipeline import build_few
from oefst.compiler.deriving.derivation import Deriver
from oefst.compiler.networks.lexicon import lexicon_of_ways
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
from oefst.user_lexicon.meaning import Interpreter, Wish
from oefst.user_lexicon.stems import Stems
from oefst.user_lexicon.table import Row


def _sources(morphology: Morphology, fst: Path) -> Sources:
    """The grammar from which the transducer was compiled: a shipped one, or one round about it."""
    near = [*fst.absolute().parents[:2], fst.with_suffix("")]
    places: list[tuple[Path, str | None]] = [(shipped.ROOT, code) for code in shipped.transducers()]
    places += [(folder, fst.stem) for folder in near]
    places += [
        (folder, None)
        for folder in near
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
        own = (x for x in rows() if x.is_dropped and x.name.startswith(f"{query.lemma}+"))
        return next((x.current for x in own if set(query.tags) <= set(tags_in(x.name))), "")

    return model


def _wishes(
    rows: Sequence[Row], interpreter: Interpreter, problems: list[Problem]
) -> dict[Place, Wish]:
    wishes = {}
    first: dict[tuple[str, str, int], tuple[Place, Lexeme]] = {}
    for row in rows:
        try:
            wish = interpreter.read(row)
        except (QueryError, WordError) as error:
            problems.append(Problem(row.place, str(error)))
            continue
        own = wish.lexeme
        place, other = first.setdefault((own.lemma, own.tags, own.homograph), (row.place, own))
        if other.gloss != own.gloss:
            problems.append(
                Problem(row.place, f"{own.lemma} has another gloss on line {place.line}")
            )
        wishes[row.place] = wish._replace(lexeme=other)
    return wishes


@without_collection()
def compile_rows(rows: Sequence[Row], morphology: Morphology, fst: Path) -> Morphology:
    analyser, problems = WordAnalyser(morphology), list[Problem]()
    wishes = _wishes(rows, Interpreter(analyser, _dropped_models(morphology, fst)), problems)
    small = replace(morphology, transducer=freeze(Network([[]], {})), compiled_rules=b"")
    inflected = {at: wish for at, wish in wishes.items() if wish.is_new or wish.spellings[1:]}
    if inflected:
        grammar = read_grammar(_sources(morphology, fst), findings=Findings(is_lenient=True))
        letters = {c for wish in inflected.values() for word in wish.spellings for c in word}
        letters |= {own for c in letters for own in grammar.alphabet.plain(c)}
        grammar = replace(grammar, more_letters=frozenset(letters | set(map(str.upper, letters))))
        cascade = grammar.cascade(Expressions(morphology.compiled_rules))
        stems, ways = Stems(Deriver(grammar, cascade), analyser), []
        for place, wish in inflected.items():
            try:
                ways += list(stems.ways(wish, place))
            except QueryError as error:
                problems.append(Problem(place, str(error)))
        if not problems:
            small = build_few(grammar, cascade, lexicon_of_ways(grammar.lexicon, ways))
    if problems:
        raise GrammarError(problems)
    return replace(small, lexemes=LexemeTable.of(wish.lexeme for wish in wishes.values()))
