"""This module checks a grammar against its paradigm files, without building it."""

from collections.abc import Iterator, Sequence

from oefst.compiler.sources.paradigm_files import Expectation
from oefst.errors import Problem
from oefst.garbage import without_collection
from oefst.lookup.symbols import homograph_number, is_mark, is_tag
from oefst.morphology.queries import Query
from oefst.shell.workbench import Workbench


def _forms(workbench: Workbench, query: Query) -> set[str]:
    """Return the forms of the cell that has exactly the query's tags."""
    deriver, cell = workbench.deriver, sorted([*query.lemma, *query.tags])
    by_homograph: dict[int, set[str]] = {}
    walks = deriver.walks(query.lemma, lambda tag: tag in query.tags or homograph_number(tag) > 0)
    for walk in walks:
        upper = deriver.upper_of(walk)
        symbols = [x for s in upper if not is_mark(s) for x in ([s] if is_tag(s) else s)]
        if sorted(symbols) == cell and (forms := {d.form for d in deriver.derive(walk)} - {""}):
            by_homograph.setdefault(max(map(homograph_number, upper)), set()).update(forms)
    fallback = set() if query.homograph else set().union(*by_homograph.values())
    return by_homograph.get(query.homograph, fallback)


def failed_cells(workbench: Workbench, expectations: Sequence[Expectation]) -> Iterator[Problem]:
    """Yield a problem for each cell whose forms are not the expected ones."""
    with without_collection():
        for expected in expectations:
            forms = _forms(workbench, workbench.read_query(expected.query))
            if forms != expected.forms:
                got, wanted = (", ".join(sorted(x)) or "nothing" for x in (forms, expected.forms))
                yield Problem(expected.place, f"{expected.query} gives {got}, not {wanted}")
