"""The front page's answer for a word or a phrase, in the grammar's language or in English."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from html import escape
from urllib.parse import quote

from oefst.glossary.form_glosses import form_gloss
from oefst.glossary.handout import StyledRun
from oefst.glossary.pages.frame import language_of
from oefst.glossary.pages.paradigms import is_possible, paradigm_of, tables_markup
from oefst.glossary.pages.reader import markup
from oefst.glossary.settings import Layout
from oefst.glossary.tokens import GlossedToken, glossed_tokens
from oefst.lookup.lexemes import Lexeme
from oefst.morphology.analyser import WordAnalyser
from oefst.morphology.english import english_matches
from oefst.morphology.parses import describe, word_class
from oefst.morphology.queries import read_word
from oefst.morphology.readings import Reading
from oefst.tagger.tagged_text import Passage
from oefst.tagger.tagger import Tagger
from oefst.web.spelling_notes import formation_note, spelling_note

_MOST_WORDS = 40
_MOST_TABLES = 5  # of the words for an English one; the others are a click away
_MOST_FOR_EACH = 3
_WORTH_SAYING = 4.5  # how far behind a word's best reading another spelling of it is still shown
_LISTED = ("lexicon", "variant")
_GUESSES = {
    "edit": "A guess: the dictionary lacks this word, and this is the nearest.",
    "guess": "A guess from its ending alone: the dictionary lacks this word.",
}


def _look_up_link(text: str, language: str) -> str:
    return f'<a{language} href="./?word={quote(text, errors="replace")}">{escape(text)}</a>'


def _heading(lexeme: Lexeme, parse: str, analyser: WordAnalyser) -> str:
    tagset, space = analyser.morphology.tagset, StyledRun("plain", " ")
    runs = [StyledRun("headword", lexeme.lemma, tagset.link(lexeme.id)), space]
    runs += [
        StyledRun("grammar", word_class(lexeme, tagset)),
        space,
        StyledRun("gloss", lexeme.gloss),
    ]
    parse = f'<span class="parse">{escape(parse)}</span>'
    return f'<p class="reading">{markup(runs, language_of(analyser))} {parse}</p>'


def _notes(notes: Iterable[str]) -> str:
    return "".join(f'<p class="note">{escape(note)}</p>' for note in notes if note)


def _tables(
    lexeme: Lexeme, readings: Sequence[Reading], analyser: WordAnalyser, is_open: bool
) -> str:
    """Return a paradigm, with the standard form of each of the readings lit."""
    if not (paradigm := paradigm_of(lexeme, analyser)):
        return ""
    lit = set[str]()
    for reading in readings:
        forms, own = [x.form for x in paradigm.forms if x.tags == reading.tags], reading.explain()
        lit.update([own.standard] if own.standard in forms else forms[:1])
    tables = tables_markup(paradigm, lit)
    return tables and f"<details{' open' * is_open}><summary>Paradigm</summary>{tables}</details>"


def _lexeme_section(readings: Sequence[Reading], analyser: WordAnalyser, is_first: bool) -> str:
    """The standard readings head the section, and each other spelling has a line of its own."""
    lexeme, tagset = readings[0].lexeme, analyser.morphology.tagset
    by_note = defaultdict[str, list[Reading]](list)
    for reading in readings:
        if reading.source != "variant" or reading.weight <= readings[0].weight + _WORTH_SAYING:
            by_note[spelling_note(reading)].append(reading)
    note = "" if "" in by_note else next(iter(by_note))
    first = by_note.pop(note)
    notes = [formation_note(first[0]), note and f"{note[0].upper()}{note[1:]}."]
    for note, own in by_note.items():
        parse = describe((x.tags for x in own), lexeme, tagset)
        notes += [f"It can also be {parse}, but only as {note}."] * bool(parse)
    notes += [lexeme.usage, "; ".join(map(str, lexeme.phrases))]
    heading = _heading(lexeme, describe((x.tags for x in first), lexeme, tagset), analyser)
    return (
        f"<section>{heading}{_notes(notes)}{_tables(lexeme, first, analyser, is_first)}</section>"
    )


def _readings(readings: Sequence[Reading], analyser: WordAnalyser) -> str:
    """Return the words that have the form as a standard one, and then the others."""
    groups = defaultdict[Lexeme, list[Reading]](list)
    for reading in sorted(readings, key=lambda reading: reading.source != "lexicon"):
        if reading is readings[0] or is_possible(reading.tags, analyser.morphology.tagset):
            groups[reading.lexeme].append(reading)
    sections = (_lexeme_section(x, analyser, not at) for at, x in enumerate(groups.values()))
    return f"<h2>{escape(_language(analyser))}</h2>{''.join(sections)}" * bool(groups)


def _language(analyser: WordAnalyser) -> str:
    return analyser.morphology.alphabet.language or "Readings"


def _guess(reading: Reading, analyser: WordAnalyser) -> str:
    parse = describe([reading.tags], reading.lexeme, analyser.morphology.tagset)
    warning = _GUESSES.get(reading.source) or f"A guess. {formation_note(reading)}"
    heading = _heading(reading.lexeme, parse, analyser)
    return f'<h2>Not found</h2><section><p class="guess">{escape(warning)}</p>{heading}</section>'


def _from_english(text: str, lexemes: Sequence[Lexeme], analyser: WordAnalyser) -> str:
    sections = []
    for at, lexeme in enumerate(lexemes[:_MOST_WORDS]):
        notes = _notes([lexeme.usage, "; ".join(map(str, lexeme.phrases))])
        link = f'<p class="note">Look up {_look_up_link(lexeme.lemma, language_of(analyser))}</p>'
        more = _tables(lexeme, [], analyser, False) if at < _MOST_TABLES else link
        sections.append(f"<section>{_heading(lexeme, '', analyser)}{notes}{more}</section>")
    return f"<h2>Words for English ‘{escape(text)}’</h2>{''.join(sections)}" * bool(sections)


def english_answer(text: str, analyser: WordAnalyser) -> str:
    """Return the words whose glosses have an English word or phrase."""
    return _from_english(text, analyser.english(text), analyser) or "<p>No gloss has it.</p>"


def word_answer(word: str, analyser: WordAnalyser) -> str:
    """Return a word's readings and the words that it glosses, or failing both, one guess."""
    readings = analyser.analyse(word)
    english = english_matches(read_word(word), analyser.morphology.lexemes)
    senses, phrases = english.by_closeness(), english.phrases
    if listed := [reading for reading in readings if reading.source in _LISTED]:
        parts = [_readings(listed, analyser), _from_english(word, senses, analyser)]
        is_standard = any(reading.source == "lexicon" for reading in listed)
        return "".join(parts if is_standard else reversed(parts))
    if senses or phrases:
        return _from_english(word, senses or phrases, analyser)
    if readings and readings[0].source == "compound" and not readings[0].explain().changes:
        return _readings([x for x in readings if x.lexeme == readings[0].lexeme], analyser)
    return _guess(readings[0], analyser) if readings else "<p>This is no word that oefst knows.</p>"


def _row(token: GlossedToken, analyser: WordAnalyser) -> str:
    tagset, language, word = analyser.morphology.tagset, language_of(analyser), token.tagged
    cells = [_look_up_link(token.text, language), "not recognised", ""]
    if word.is_word and word.source not in (*_GUESSES, "none"):
        grammar = ", ".join(filter(None, [word_class(token.lexeme, tagset), token.parse]))
        runs = [
            StyledRun("headword", word.lemma),
            StyledRun("plain", " "),
            StyledRun("grammar", grammar),
        ]
        doubt = [StyledRun("plain", " (doubtful)")] * bool(token.doubt)
        cells[1:] = (
            escape(form_gloss(token.lexeme, word.tags, tagset)),
            markup(runs + doubt, language),
        )
    return f"<tr>{''.join(f'<td>{cell}</td>' for cell in cells)}</tr>"


def _word_by_word(phrase: str, tokens: Sequence[GlossedToken], analyser: WordAnalyser) -> str:
    key = analyser.morphology.alphabet.key
    spellings = [
        " ".join(key(x.text) for x in tokens),
        " ".join(key(x.tagged.lemma) for x in tokens),
    ]
    fixed = dict.fromkeys(
        str(own)
        for token in tokens
        for own in token.lexeme.phrases
        if any(f" {key(own.words)} " in f" {spelling} " for spelling in spellings)
    )
    head = "".join(f'<th scope="col">{name}</th>' for name in ("Word", "Meaning", "Grammar"))
    return f"""<h2>{escape(_language(analyser))}</h2>
<table class="phrase"><tr>{head}</tr>{"".join(_row(token, analyser) for token in tokens)}</table>
{_notes(f"A fixed phrase: {own}" for own in fixed)}
<form action="read" method="post"><p><input type="hidden" name="text" value="{escape(phrase)}">
<button>Make a reading page of it</button></p></form>"""


def phrase_answer(phrase: str, tagger: Tagger) -> str:
    """Return a phrase word by word in its context, or the words for it if it is English."""
    analyser, lexemes = tagger.analyser, tagger.analyser.morphology.lexemes
    tagged = (Passage("", *x) for x in tagger.tag_sentences(tagger.tokeniser.sentences([phrase])))
    every = glossed_tokens(list(tagged), analyser, Layout())
    tokens = [token for token in every if token.tagged.source != "symbol"]
    if len(tokens) == 1:
        return word_answer(tokens[0].text, analyser)
    whole = _from_english(phrase, english_matches(phrase, lexemes).by_closeness(), analyser)
    # A word that is spelt in the standard way counts for more than one that needs a filter.
    ours = sum({"lexicon": 1, "variant": 0.5}.get(token.tagged.source, 0) for token in tokens)
    meanings = [english_matches(token.text, lexemes).by_closeness() for token in tokens]
    if tokens and ours >= sum(map(bool, meanings)):
        return whole + _word_by_word(phrase, tokens, analyser)
    each = (
        _from_english(token.text, own[:_MOST_FOR_EACH], analyser)
        for token, own in zip(tokens, meanings, strict=True)
    )
    return whole or "".join(each) or "<p>This is no word that oefst knows.</p>"
