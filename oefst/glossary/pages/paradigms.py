"""This module renders a word's paradigm for a page, with the current form highlighted."""

import re
from collections.abc import Collection, Iterable
from html import escape
from typing import Any

from oefst.errors import OefstError
from oefst.glossary.entries import cell_order
from oefst.glossary.saved import TYPED
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.tagset import Tagset, tags_in
from oefst.morphology.analyser import WordAnalyser
from oefst.morphology.paradigms import Paradigm
from oefst.morphology.parses import describe_cells

_FORM = re.compile("<span>([^<]*)</span>")
_WORD = re.compile(r"(?<=[> ])[^<>, ;]+(?=[<,;])")


def paradigm_of(lexeme: Lexeme, analyser: WordAnalyser) -> Paradigm | None:
    """Return a lexeme's paradigm, unless it was typed in or only guessed at from its ending."""
    try:
        is_known = lexeme.tags and lexeme.basis not in ("ending", TYPED)
        paradigms = analyser.paradigm(lexeme.lemma + lexeme.tags) if is_known else []
    except OefstError:
        return None
    matching = (x for x in paradigms if x.lexeme.name == lexeme.name or x.source == "guess")
    return next(matching, None)


def tables_markup(paradigm: Paradigm, highlighted: Collection[str] = ()) -> str:
    """Return a paradigm's tables with some forms highlighted, or nothing if it does not inflect.

    A minor table is added if it alone has such a form.
    """
    if len({form.tags for form in paradigm.forms}) < 2:
        return ""
    spans = [f"<span>{escape(form)}</span>" for form in highlighted]
    tables = "".join(table.html() for table in paradigm.tables if not table.minor)
    if spans and not any(span in tables for span in spans):
        minor = (table.html() for table in paradigm.tables if table.minor)
        tables += next((html for html in minor if any(span in html for span in spans)), "")
    for span in spans:
        tables = tables.replace(span, span.replace("<span>", '<span class="here">'))
    # The first reference of a word with an id is the dictionary's, to which its headword links.
    references = paradigm.references[1:] if paradigm.lexeme.id else paradigm.references
    facts = "; ".join(filter(None, [paradigm.inflection, *references]))
    heading = f'<p class="note">{escape(facts)}</p>' if facts else ""
    return f'{heading}<div class="paradigm" tabindex="0">{tables}</div>'


def _with_dots(markup: str, paradigm: Paradigm, analyser: WordAnalyser) -> str:
    """Dot the palatals of the forms in the markup, which are far fewer than the paradigm's."""
    forms, dotted = {form.form for form in paradigm.forms}, analyser.dotter.dots.form
    return _WORD.sub(lambda x: dotted(x[0], paradigm.lexeme) if x[0] in forms else x[0], markup)


def is_plausible_cell(cell: str, tagset: Tagset) -> bool:
    """Tell whether a menu may offer a cell. One such as a participle's comparative is too odd."""
    settings, tags = tagset.settings.paradigm, set(tags_in(cell))
    return tags.isdisjoint(settings.minor) or tags.isdisjoint(settings.not_with_minor)


def cell_record(cell: str, lexeme: Lexeme, tagset: Tagset) -> dict[str, str]:
    """Return all that a page prints or saves of a cell, so that its script need derive nothing."""
    return {
        "tags": cell,
        "parse": describe_cells([cell], lexeme, tagset),
        "order": cell_order([cell], tagset),
        "upos": tagset.upos(tags_in(cell)),
        "features": "|".join(map("=".join, tagset.feats(tags_in(cell)).items())),
    }


def packed_paradigms(
    lexemes: Iterable[Lexeme], analyser: WordAnalyser, dots: bool
) -> dict[str, Any]:
    """Return the paradigms of some lexemes for a page's script, by name.

    Each is its markup and the number of a shape, which words of one class share. A shape lists
    the cells, each with the number of its first form among those in the tables, or -1.
    """
    tagset, paradigms = analyser.morphology.tagset, {}
    cells, shapes = dict[tuple[str, str], int](), dict[tuple[tuple[int, int], ...], int]()
    for lexeme in lexemes:
        if paradigm := paradigm_of(lexeme, analyser):
            tables, firsts = tables_markup(paradigm), dict[str, str]()
            places = {text: at for at, text in enumerate(_FORM.findall(tables))}
            for form in paradigm.forms:
                firsts.setdefault(form.tags, escape(form.form))
            shape = tuple(
                (cells.setdefault((lexeme.tags, cell), len(cells)), places.get(text, -1))
                for cell, text in firsts.items()
                if is_plausible_cell(cell, tagset)
            )
            tables = _with_dots(tables, paradigm, analyser) if dots else tables
            paradigms[lexeme.name] = tables, shapes.setdefault(shape, len(shapes))
    records = [cell_record(cell, Lexeme("", tags), tagset) for tags, cell in cells]
    return {"cells": records, "shapes": list(shapes), "paradigms": paradigms}
