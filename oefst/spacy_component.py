"""The component that `nlp.add_pipe("oefst")` makes. spaCy finds it by its entry point."""

from spacy.language import Language
from spacy.tokens import Doc

from oefst.api import load
from oefst.files import shipped
from oefst.tagger.tagger import Tagger
from oefst.text.tokeniser import ends_sentence
from oefst.text.tokens import LONGEST_SENTENCE, Sentence, Token


class Component:
    """Sets each token's lemma, part of speech, tags and morphology. spaCy's tokens stay."""

    def __init__(self, tagger: Tagger) -> None:
        self._tagger = tagger

    def _sentences(self, doc: Doc) -> list[Sentence]:
        """The document's own, if an earlier component found them."""
        sentences, decoder = [Sentence([], has_layout=True)], self._tagger.tokeniser.decoder()
        is_cut, starts = doc.has_annotation("SENT_START"), False
        for own in doc:
            tokens, starts = sentences[-1].tokens, starts or bool(own.is_sent_start)
            if own.is_space:
                tokens[-1:] = [last.changed(after=last.after + own.text) for last in tokens[-1:]]
                continue
            token = decoder.token(Token(own.text, own.idx, own.idx + len(own), 1, own.whitespace_))
            is_first = tokens and (starts if is_cut else ends_sentence(tokens, token))
            if is_first or len(tokens) >= LONGEST_SENTENCE:
                sentences.append(Sentence([], has_layout=True))
            sentences[-1].tokens.append(token)
            starts = False
        return sentences

    def __call__(self, doc: Doc) -> Doc:
        sentences = self._tagger.tag_sentences(self._sentences(doc))
        words = (word for _, own in sentences for word in own)
        for token in doc:
            if token.is_space:
                token.lemma_, token.pos_ = token.text, "SPACE"
            else:
                reading = next(words).reading
                token.lemma_, token.pos_, token.tag_ = reading.lemma, reading.upos, reading.tags
                token.set_morph(reading.features)
        return doc


@Language.factory(
    "oefst",
    default_config={
        "source": shipped.DEFAULT_LANGUAGE,
        "lexicon": None,
        "model": None,
        "dialect": None,
    },
    assigns=["token.lemma", "token.pos", "token.tag", "token.morph"],
)
def make_component(
    nlp: Language,
    name: str,
    source: str,
    lexicon: str | None,
    model: str | None,
    dialect: str | None,
) -> Component:
    """`source` and `lexicon` are as for `oefst.load`."""
    return Component(load(source, lexicon=lexicon).tagger(model=model, dialect=dialect))
