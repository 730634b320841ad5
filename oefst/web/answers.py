"""This module answers the front page's word or phrase, in the grammar's language or in English."""

from collections import defaultdict
from collections.abc import Sequence
from html import escape
from urllib.parse import quote

from oefst.glossary.form_glosses import form_gloss
from oefst.glossary.handout import StyledRun, headword_runs
from oefst.glossary.pages.frame import language_of
from oefst.glossary.pages.paradigms import is_plausible_cell, paradigm_of, tables_markup
from oefst.glossary.pages.reader import markup, notes_markup, reading_markup
from oefst.glossary.settings import Layout
from oefst.glossary.tokens import GlossedToken, glossed_tokens
from oefst.lookup.lexemes import Lexeme
from oefst.morphology.analyser import WordAnalyser
from oefst.morphology.english import english_matches
from oefst.morphology.parses import describe_cells, word_class
from oefst.morphology.queries import read_word
from oefst.morphology.readings import Reading
from oefst.tagger.tagged_text import Passage
from oefst.tagger.tagger import Tagger
from oefst.web.spelling_notes import formation_note, spelling_note

_MAX_WORDS = 40  # words listed for an English word
_MAX_TABLES = 5  # how many of those have their paradigms; the others are a click away
_MAX_PER_WORD = 3  # words listed for each word of an English phrase
_MAX_WEIGHT_GAP = 4.5  # how far behind a word's best reading a variant spelling is still shown
_LISTED_SOURCES = ("lexicon", "variant")
_UNKNOWN = "<p>This is no word that oefst knows.</p>"
_GUESSES = {
    "edit": "A guess: the dictionary lacks this word, and this is the nearest.",
    "guess": "A guess from its ending alone: the dictionary lacks this word.",
}


def _look_up_link(text: str, language: str) -> str:
    return f'<a{language} href="./?word={quote(text, errors="replace")}">{escape(text)}</a>'


def _heading(lexeme: Lexeme, parse: str, analyser: WordAnalyser) -> str:
    tagset = analyser.morphology.tagset
    link, kind = tagset.link(lexeme.id), word_class(lexeme, tagset)
    runs = headword_runs(lexeme.lemma, link, kind, lexeme.gloss)
    return reading_markup(runs, parse, language_of(analyser))


def _tables(
    lexeme: Lexeme, readings: Sequence[Reading], analyser: WordAnalyser, is_open: bool
) -> str:
    """Return a lexeme's paradigm, with the standard form of each of the readings highlighted."""
    if not (paradigm := paradigm_of(lexeme, analyser)):
        return ""
    highlighted = set[str]()
    for reading in readings:
        forms = [form.form for form in paradigm.forms if form.tags == reading.tags]
        standard = reading.explain().standard
        highlighted.update([standard] if standard in forms else forms[:1])
    tables = tables_markup(paradigm, highlighted)
    return tables and f"<details{' open' * is_open}><summary>Paradigm</summary>{tables}</details>"


def _lexeme_section(readings: Sequence[Reading], analyser: WordAnalyser, is_first: bool) -> str:
    """Return a lexeme's section: its standard readings, then a line for each other spelling."""
    lexeme, tagset = readings[0].lexeme, analyser.morphology.tagset
    by_note = defaultdict[str, list[Reading]](list)
    for reading in readings:
        if reading.source != "variant" or reading.weight <= readings[0].weight + _MAX_WEIGHT_GAP:
            by_note[spelling_note(reading)].append(reading)
    note = "" if "" in by_note else next(iter(by_note))
    first = by_note.pop(note)
    notes = [formation_note(first[0]), note and f"{note[0].upper()}{note[1:]}."]
    for note, variants in by_note.items():
        if parse := describe_cells((x.tags for x in variants), lexeme, tagset):
            notes.append(f"It can also be {parse}, but only as {note}.")
    notes += [lexeme.usage, "; ".join(map(str, lexeme.phrases))]
    heading = _heading(lexeme, describe_cells((x.tags for x in first), lexeme, tagset), analyser)
    tables = _tables(lexeme, first, analyser, is_open=is_first)
    return f"<section>{heading}{notes_markup(notes)}{tables}</section>"


def _readings(readings: Sequence[Reading], analyser: WordAnalyser) -> str:
    """Return a section for each lexeme, first for those that have the form as a standard one."""
    groups = defaultdict[Lexeme, list[Reading]](list)
    for reading in sorted(readings, key=lambda reading: reading.source != "lexicon"):
        if reading is readings[0] or is_plausible_cell(reading.tags, analyser.morphology.tagset):
            groups[reading.lexeme].append(reading)
    sections = (_lexeme_section(x, analyser, not at) for at, x in enumerate(groups.values()))
    return f"<h2>{escape(_language(analyser))}</h2>{''.join(sections)}" if groups else ""


def _language(analyser: WordAnalyser) -> str:
    return analyser.morphology.alphabet.language or "Readings"


def _guess(reading: Reading, analyser: WordAnalyser) -> str:
    """Return the section for a guessed reading, with a warning that it is one."""
    parse = describe_cells([reading.tags], reading.lexeme, analyser.morphology.tagset)
    warning = _GUESSES.get(reading.source) or f"A guess. {formation_note(reading)}"
    heading = _heading(reading.lexeme, parse, analyser)
    return f'<h2>Not found</h2><section><p class="guess">{escape(warning)}</p>{heading}</section>'


def _from_english(text: str, lexemes: Sequence[Lexeme], analyser: WordAnalyser) -> str:
    """Return a section for each lexeme that translates an English text, or nothing if none does."""
    sections = []
    for at, lexeme in enumerate(lexemes[:_MAX_WORDS]):
        notes = notes_markup([lexeme.usage, "; ".join(map(str, lexeme.phrases))])
        link = f'<p class="note">Look up {_look_up_link(lexeme.lemma, language_of(analyser))}</p>'
        more = _tables(lexeme, [], analyser, is_open=False) if at < _MAX_TABLES else link
        sections.append(f"<section>{_heading(lexeme, '', analyser)}{notes}{more}</section>")
    return f"<h2>Words for English ‘{escape(text)}’</h2>{''.join(sections)}" if sections else ""


def english_answer(text: str, analyser: WordAnalyser) -> str:
    """Return the words whose glosses have an English word or phrase."""
    return _from_english(text, analyser.english(text), analyser) or "<p>No gloss has it.</p>"


def word_answer(word: str, analyser: WordAnalyser) -> str:
    """Return a word's readings and the words that it glosses, or failing both, one guess."""
    readings = analyser.analyse(word)
    english = english_matches(read_word(word), analyser.morphology.lexemes)
    senses, phrases = english.by_closeness(), english.phrases
    if listed := [reading for reading in readings if reading.source in _LISTED_SOURCES]:
        parts = [_readings(listed, analyser), _from_english(word, senses, analyser)]
        is_standard = any(reading.source == "lexicon" for reading in listed)
        return "".join(parts if is_standard else reversed(parts))
    if senses or phrases:
        return _from_english(word, senses or phrases, analyser)
    if readings and readings[0].source == "compound" and not readings[0].explain().changes:
        return _readings([x for x in readings if x.lexeme == readings[0].lexeme], analyser)
    return _guess(readings[0], analyser) if readings else _UNKNOWN


def _row(token: GlossedToken, analyser: WordAnalyser) -> str:
    """Return the table row of one word of a phrase: the word, its meaning and its grammar."""
    tagset, language, word = analyser.morphology.tagset, language_of(analyser), token.tagged
    cells = [_look_up_link(token.text, language), "not recognised", ""]
    if word.is_word and word.source not in (*_GUESSES, "none"):
        grammar = ", ".join(filter(None, [word_class(token.lexeme, tagset), token.parse]))
        headword = StyledRun("headword", word.lemma)
        runs = [headword, StyledRun("plain", " "), StyledRun("grammar", grammar)]
        if token.doubt:
            runs.append(StyledRun("plain", " (doubtful)"))
        cells[1:] = escape(form_gloss(token.lexeme, word.tags, tagset)), markup(runs, language)
    return f"<tr>{''.join(f'<td>{cell}</td>' for cell in cells)}</tr>"


def _word_by_word(phrase: str, tokens: Sequence[GlossedToken], analyser: WordAnalyser) -> str:
    """Return a table of a phrase's words, with any fixed phrases that it contains."""
    key = analyser.morphology.alphabet.key
    spellings = [
        " ".join(key(x.text) for x in tokens),
        " ".join(key(x.tagged.lemma) for x in tokens),
    ]
    fixed = dict.fromkeys(
        str(idiom)
        for token in tokens
        for idiom in token.lexeme.phrases
        if any(f" {key(idiom.words)} " in f" {spelling} " for spelling in spellings)
    )
    head = "".join(f'<th scope="col">{name}</th>' for name in ("Word", "Meaning", "Grammar"))
    return f"""<h2>{escape(_language(analyser))}</h2>
<table class="phrase"><tr>{head}</tr>{"".join(_row(token, analyser) for token in tokens)}</table>
{notes_markup(f"A fixed phrase: {idiom}" for idiom in fixed)}
<form action="read" method="post"><p><input type="hidden" name="text" value="{escape(phrase)}">
<button>Make a reading page of it</button></p></form>"""


def phrase_answer(phrase: str, tagger: Tagger) -> str:
    """Return a phrase word by word in its context, or the words for it if it is English."""
    analyser, lexemes = tagger.analyser, tagger.analyser.morphology.lexemes
    tagged = (Passage("", *x) for x in tagger.tag_sentences(tagger.tokeniser.sentences([phrase])))
    all_tokens = glossed_tokens(list(tagged), analyser, Layout())
    tokens = [token for token in all_tokens if token.tagged.source != "symbol"]
    if len(tokens) == 1:
        return word_answer(tokens[0].text, analyser)
    whole = _from_english(phrase, english_matches(phrase, lexemes).by_closeness(), analyser)
    # A word that is spelt in the standard way counts for more than one that needs a filter.
    native_score = sum(
        {"lexicon": 1, "variant": 0.5}.get(token.tagged.source, 0) for token in tokens
    )
    meanings = [english_matches(token.text, lexemes).by_closeness() for token in tokens]
    if tokens and native_score >= sum(map(bool, meanings)):
        return whole + _word_by_word(phrase, tokens, analyser)
    sections = (
        _from_english(token.text, matches[:_MAX_PER_WORD], analyser)
        for token, matches in zip(tokens, meanings, strict=True)
    )
    return whole or "".join(sections) or _UNKNOWN
