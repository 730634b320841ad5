"""Holding a grammar to its paradigm files, with no build."""

from collections.abc import Iterator, Sequence

from oefst.compiler.sources.paradigm_files import Expectation
from oefst.errors import Problem
from oefst.garbage import without_collection
from oefst.lookup.symbols import homograph_number, is_mark, is_tag
from oefst.morphology.queries import Query
from oefst.shell.workbench import Workbench


def _forms(workbench: Workbench, query: Query) -> set[str]:
    """Those of the cell that has just the query's tags."""
    deriver, cell = workbench.deriver, sorted([*query.lemma, *query.tags])
    by_homograph: dict[int, set[str]] = {}
    for walk in deriver.walks(
        query.lemma, lambda tag: tag in query.tags or homograph_number(tag) > 0
    ):
        upper = deriver.upper_of(walk)
        letters = [x for s in upper if not is_mark(s) for x in ([s] if is_tag(s) else s)]
        if sorted(letters) == cell and (forms := {own.form for own in deriver.derive(walk)} - {""}):
            by_homograph.setdefault(max(map(homograph_number, upper)), set()).update(forms)
    everyones = set() if query.homograph else set().union(*by_homograph.values())
    return by_homograph.get(query.homograph, everyones)


def failed_cells(workbench: Workbench, expectations: Sequence[Expectation]) -> Iterator[Problem]:
    with without_collection():
        for expected in expectations:
            if (forms := _forms(workbench, workbench.read_query(expected.query))) != expected.forms:
                got, wanted = (
                    ", ".join(sorted(own)) or "nothing" for own in (forms, expected.forms)
                )
                yield Problem(expected.place, f"{expected.query} gives {got}, not {wanted}")
