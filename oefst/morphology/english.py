"""From an English word to the lexemes that it glosses."""

import re

from oefst.lookup.lexemes import Lexeme, LexemeTable
from oefst.lookup.symbols import ANY_STEM

_ASIDE = re.compile(r"\([^()]*\)|[?!.]")
_ARTICLE = re.compile(r"\A(?:to|an?|the) (?=\S)")
_ENDINGS = (("ies", "y"), ("ves", "f"), ("s", ""), ("es", ""), ("ed", ""), ("ed", "e"))
_ENDINGS_OF_VERBS = (("ing", ""), ("ing", "e"))


def _bare(sense: str) -> str:
    return _ARTICLE.sub("", " ".join(_ASIDE.sub("", sense.lower()).split()))


def _found(word: str, is_verb: bool, lexemes: LexemeTable) -> tuple[list[Lexeme], list[Lexeme]]:
    """Those that have the word as a sense, and those that have it in a phrase."""
    inside, senses, phrases = re.compile(rf"(?<!\w){re.escape(word)}(?!\w)"), [], []
    for lexeme in sorted(lexemes.mentioning(word), key=lambda x: (x.prior, x.lemma)):
        is_word = lexeme.tags and ANY_STEM not in lexeme.lemma and lexeme.gloss[:1] != "-"
        if is_word and (lexeme.gloss.startswith("to ") or not is_verb):
            if word in map(_bare, re.split("[,;]| or ", lexeme.gloss)):
                senses.append(lexeme)
            elif inside.search(lexeme.gloss.lower()):
                phrases.append(lexeme)
    return senses, phrases


def glossed_as(text: str, lexemes: LexemeTable, with_phrases: bool) -> list[Lexeme]:
    """An inflected word is sought without its ending, if it is no sense as it stands."""
    word, is_verb = _bare(text), text.lower().startswith("to ")
    if not word:
        return []
    senses, phrases = _found(word, is_verb, lexemes)
    for ending, plain in (*_ENDINGS, *_ENDINGS_OF_VERBS):
        if not senses and word.endswith(ending) and len(word) > len(ending) + 1:
            senses = _found(word.removesuffix(ending) + plain, is_verb, lexemes)[0]
    return list(dict.fromkeys(senses + phrases * (with_phrases or not senses)))
