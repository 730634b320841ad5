"""This module answers each route with a page or a download, for the server and the site alike.

Nothing is kept between requests: the teacher's page sends its own readings with each.
"""

import json
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple
from urllib.parse import quote

from oefst.corpus.passages import Passage, passages_of_conllu
from oefst.errors import FileError, OefstError
from oefst.glossary import handouts
from oefst.glossary.glossary import Glossary, glossary_of
from oefst.glossary.pages.correcting_page import LONGEST_TITLE, correcting_page
from oefst.glossary.pages.frame import Host
from oefst.glossary.pages.page_data import lexeme_record
from oefst.glossary.pages.paradigms import packed_paradigms
from oefst.tagger.tagger import Tagger
from oefst.web.answers import english_answer, phrase_answer, word_answer
from oefst.web.front_page import LONGEST_PHRASE, front_page

Fields = Mapping[str, str]
POSTED_ROUTES = ("", "read", "resume", "handout", "paradigm", "lexemes")

_FORM = re.compile(r"^[0-9]+\t([^\t]*)", re.MULTILINE)  # the FORM column of a CoNLL-U row


class Answer(NamedTuple):
    """An answer is a route's HTTP response, independent of any web framework."""

    content: bytes
    headers: dict[str, str]
    status: int = 200


def _html(text: str, status: int = 200) -> Answer:
    content = text.encode("utf-8", "replace")
    return Answer(content, {"Content-Type": "text/html; charset=utf-8"}, status)


def _json(value: object) -> Answer:
    return Answer(json.dumps(value).encode(), {"Content-Type": "application/json"})


@dataclass(frozen=True)
class Routes:
    """The routes answer the requests of the pages, all with one tagger."""

    tagger: Tagger
    host: Host
    max_bytes: int | None = None
    """The longest text that is taken from a saved file."""
    report: Callable[[float], None] = lambda share: None
    """A callback that gets, after each sentence, the share of the text that has been tagged."""

    def answer(self, route: str, fields: Fields) -> Answer:
        """Answer one of `POSTED_ROUTES`. Bad input gets the front page, with the cause."""
        fields = {name: value.replace("\r\n", "\n") for name, value in fields.items()}
        pages = self._front, self._read, self._resume
        actions = *pages, self._handout, self._paradigm, self._lexemes
        try:
            return actions[POSTED_ROUTES.index(route)](fields)
        except OefstError as error:
            return self.refusal(str(error), 400, fields.get("text") or fields.get("word", ""))

    def refusal(self, cause: str, status: int, typed: str = "") -> Answer:
        """Return the front page with an error message, and with what was typed still in its box."""
        return _html(front_page(self.tagger.analyser, self.host, typed, error=cause), status)

    def _front(self, fields: Fields) -> Answer:
        """Answer the front page's box, which may hold a word, a phrase or a whole text."""
        typed = fields.get("word") or fields.get("text") or fields.get("english", "")
        analyser, words = self.tagger.analyser, typed.split()
        if "\n" in typed.strip() or len(words) > LONGEST_PHRASE:
            return self._read({"text": typed})
        if words and typed == fields.get("english"):
            answer = english_answer(typed, analyser)
        elif len(words) == 1 and words[0][-1] not in ".,;:!?":
            answer = word_answer(words[0], analyser)
        else:
            answer = phrase_answer(" ".join(words), self.tagger) if words else ""
        return _html(front_page(analyser, self.host, typed, answer))

    def _reported(self, tagged: Iterable[Passage], length: int) -> Iterator[Passage]:
        """Yield the passages, reporting the progress through a text of `length` characters."""
        for passage in tagged:
            self.report(passage.words[-1].end / length if passage.words else 1.0)
            yield passage

    def _glossary(self, tagged: Iterable[Passage], text: str, fields: Fields) -> Glossary:
        """Make the glossary of a tagged text, with the title and `omit` of the request.

        Pages of earlier releases send their settings as fields; ours have them in their CoNLL-U.
        """
        omitted = fields.get("omit", "")
        return glossary_of(
            self._reported(tagged, len(text)),
            self.tagger,
            " ".join(fields.get("title", "").split())[:LONGEST_TITLE] or "Reading",
            omit_common=int(omitted) if re.fullmatch("[0-9]{1,5}", omitted) else None,
        )

    def _saved(self, fields: Fields) -> Glossary:
        """Return the glossary of the CoNLL-U that a request carries."""
        text = fields.get("conllu", "").lstrip("\ufeff")
        if self.max_bytes and sum(map(len, _FORM.findall(text))) > self.max_bytes:
            raise FileError(f"the text is over this server's limit of {self.max_bytes:,} bytes")
        name = fields.get("title", "")[:LONGEST_TITLE] or "the saved file"
        return self._glossary(passages_of_conllu(text, name, self.tagger), text, fields)

    def _page(self, glossary: Glossary) -> Answer:
        return _html(correcting_page(glossary.handout, glossary.conllu(), self.host))

    def _read(self, fields: Fields) -> Answer:
        """Tag a text, and return the teacher's page for it."""
        text = fields.get("text", "")
        sentences = self.tagger.tag_sentences(self.tagger.tokeniser.sentences([text]))
        return self._page(self._glossary((Passage("", *x) for x in sentences), text, fields))

    def _resume(self, fields: Fields) -> Answer:
        return self._page(self._saved(fields))

    def _handout(self, fields: Fields) -> Answer:
        """Return a saved text as a download in the requested format."""
        name = handouts.named(fields.get("format", ""))
        format_, glossary = handouts.FORMATS[name], self._saved(fields)
        stem = re.sub(r'[\\/:*?"<>|]', "-", glossary.title[:LONGEST_TITLE])
        if name == "student":
            stem += " (students)"
        file = quote(stem + format_.suffixes[0], errors="replace")
        headers = {
            "Content-Type": format_.media_type + "; charset=utf-8" * format_.is_text,
            "Content-Disposition": f"attachment; filename*=UTF-8''{file}",
        }
        return Answer(glossary.render(name), headers)

    def _paradigm(self, fields: Fields) -> Answer:
        """Return the paradigm of the named lexeme, which may be a compound of known parts."""
        name, analyser = fields.get("name", ""), self.tagger.analyser
        lemma = name.partition("+")[0]
        listed = analyser.morphology.lexemes.named(lemma)
        lexemes = listed or [reading.lexeme for reading in analyser.analyse(lemma)]
        matching = [lexeme for lexeme in lexemes if lexeme.name == name]
        return _json(packed_paradigms(matching[:1], analyser, dots=True))

    def _lexemes(self, fields: Fields) -> Answer:
        """Return the dictionary's words for a typed lemma, whose length marks may be missing."""
        lemma, analyser = fields.get("lemma", ""), self.tagger.analyser
        alphabet = analyser.morphology.alphabet
        matching = sorted(analyser.morphology.lexemes.named(lemma), key=lambda x: x.prior)
        if not alphabet.marks_length(lemma):
            lexemes = (reading.lexeme for reading in analyser.analyse(lemma, strict=True))
            is_name = lemma[:1].isupper()
            matching += (
                x
                for x in lexemes
                if alphabet.key(x.lemma) == alphabet.key(lemma) and x.lemma[:1].isupper() == is_name
            )
        return _json([lexeme_record(lexeme, analyser) for lexeme in dict.fromkeys(matching)])
