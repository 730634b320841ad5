"""This module finds the lexemes that an English word glosses."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from oefst.lookup.lexemes import Lexeme, LexemeTable
from oefst.lookup.symbols import ANY_STEM
from oefst.morphology.modern_english import irregular_sources, other_spellings, regular_sources

_ASIDE = re.compile(r"\([^()]*\)|[?!.]")
_ARTICLE = re.compile(r"\A(?:to|an?|the) (?=\S)")


class EnglishMatches(NamedTuple):
    """These are the lexemes whose glosses have an English word, the commonest first."""

    senses: dict[Lexeme, bool]
    """The lexemes that have it as a whole equivalent, each with whether that is its first."""
    phrases: list[Lexeme]
    """The lexemes that have it inside a longer equivalent."""

    def by_closeness(self) -> list[Lexeme]:
        """Return the lexemes whose gloss starts with the word, and then the other senses."""
        return sorted(self.senses, key=lambda lexeme: not self.senses[lexeme])


def _bare(sense: str) -> str:
    """Return a sense in small letters, without asides, end marks, or a leading article or "to"."""
    return _ARTICLE.sub("", " ".join(_ASIDE.sub("", sense.lower()).split()))


def _as_written(word: str, is_verb: bool, lexemes: LexemeTable) -> EnglishMatches:
    """Find a word in the glosses just as it is spelt. With `is_verb`, only in those of verbs."""
    inside, matches = re.compile(rf"(?<!\w){re.escape(word)}(?!\w)"), EnglishMatches({}, [])
    for lexeme in sorted(lexemes.mentioning(word), key=lambda x: (x.prior, x.lemma)):
        is_word = lexeme.tags and ANY_STEM not in lexeme.lemma and lexeme.gloss[:1] != "-"
        if is_word and (lexeme.gloss.startswith("to ") or not is_verb):
            equivalents = [_bare(part) for part in re.split("[,;]| or ", lexeme.gloss)]
            if word in equivalents:
                matches.senses[lexeme] = equivalents[0] == word
            elif inside.search(lexeme.gloss.lower()):
                matches.phrases.append(lexeme)
    return matches


def english_matches(text: str, lexemes: LexemeTable) -> EnglishMatches:
    """Find an English word or phrase in the glosses, however it is inflected or spelt.

    An irregular form always leads to its word too, as saw does to see. A regular ending is taken
    off if the word is no sense as it stands, or to find the verb behind a participle.
    """
    phrase, is_verb = _bare(text), text.lower().startswith("to ")
    if not phrase:
        return EnglishMatches({}, [])
    word, space, rest = phrase.partition(" ")

    def senses_of(words: Iterable[str]) -> dict[Lexeme, bool]:
        results = (_as_written(x + space + rest, is_verb, lexemes) for x in dict.fromkeys(words))
        return dict(item for result in results for item in result.senses.items())

    senses, phrases = _as_written(phrase, is_verb, lexemes)
    senses = senses_of([*other_spellings(word), *irregular_sources(word)]) | senses
    for source in regular_sources(word):
        if not senses:
            senses = senses_of([source, *other_spellings(source)])
        elif word.endswith(("ing", "ed")) and not any(x.gloss.startswith("to ") for x in senses):
            senses = _as_written(source + space + rest, True, lexemes).senses | senses
    senses = dict(sorted(senses.items(), key=lambda item: (item[0].prior, item[0].lemma)))
    return EnglishMatches(senses, [lexeme for lexeme in phrases if lexeme not in senses])


def glossed_as(text: str, lexemes: LexemeTable, with_phrases: bool) -> list[Lexeme]:
    """Return the lexemes that have a word as a sense, or failing those, inside a longer one."""
    senses, phrases = english_matches(text, lexemes)
    return [*senses, *phrases] if with_phrases or not senses else [*senses]
