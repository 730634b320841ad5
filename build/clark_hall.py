"""Reading Clark Hall's Concise Anglo-Saxon Dictionary (1916), as Project Gutenberg has it."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

from build import shapes, spelling
from build.lemmas import content_words
from build.senses import Sense, read_senses

_FIRST_ENTRY = "a prep."
_LAST_PARAGRAPH = re.compile(r"\*\*\* END|\s*\* +\* +\*|ERRATA|Errors and", re.IGNORECASE)
_WORD = r"[^\W\d_]+(?:-[^\W\d_]+)*"
_FORM = rf"[+±]?\*?-?{_WORD}-?\*?"
_HEAD = re.compile(rf"({_FORM})(?:\^(\d))?((?:\s*(?:\([^()]*\))?\s*, ?{_FORM}(?:\^\d)?(?![\w.]))*)")
_OPTIONAL_LETTERS = re.compile(r"(?<=[^\W\d_])\(([a-zæðāǣēīōūȳ]{1,2})\)")
_NUMERAL = re.compile(r"(?:^|(?<=[.)\]?†‡,_:’] ))(?<!= )(?:I|II|III|IV|V|VI|VII)\.(?= )")
_BRACKETS = re.compile(r"\[\[.*?\]\]|\[[^\[\]]*\]", re.DOTALL)
_ITALIC = re.compile(r"‘?_")
_REFERENCE = re.compile(rf"(?:==?|\bv\.) (?:\(1\) )?({_FORM})")
_INFLECTED = re.compile(r"\b(?:pret|pres|pp|ptc|imperat|subj|[ngdai]{1,3}[sp][mfn]*|pl|sg)\b.* of ")
_GENDER = re.compile(r"(?<![\w.-])(?:wk\. ?|[sw])?([mfn]{1,3})(pl?)?[.?,](?! of )")
_ADVERB = re.compile(rf"\b[Aa]dv\. (?:\(.*?\) )?({_FORM})(?![\w.])|, (-līce)\b")
_SECOND_WORDS = ("līc", "nes", "ung")
_GENDERS = {"m": "Masc", "f": "Fem", "n": "Neut"}
_LABELS = {
    "adj": "A",
    "adv": "Adv",
    "av": "Adv",
    "prep": "Prep",
    "conj": "Conj",
    "interj": "Interj",
}
_LABELS |= {"pron": "Pron", "num": "Num", "sb": "N", "sbpl": "N", "vb": "V"}
_LABELS |= dict.fromkeys(["anv", "swv", "sv", "wv", "tr", "intr"], "V")


@dataclass(eq=False)
class Article:
    """One word: an entry, or a part of one that has a Roman numeral."""

    headword: str
    word_class: str = ""
    genders: list[str] = field(default_factory=list)
    is_plural: bool = False
    is_labelled: bool = False
    """Whether he gives its word class. He gives none to most adjectives and weak verbs."""
    strong_class: int = 0
    senses: list[Sense] = field(default_factory=list)
    variants: list[str] = field(default_factory=list)
    see: str = ""
    """In a bare cross-reference, the headword that it points to."""

    @cached_property
    def vocabulary(self) -> set[str]:
        return content_words(" ".join(text for own in self.senses for text in own.equivalents))

    @property
    def sources(self) -> int:
        return sum(sense.sources for sense in self.senses)


def _spelt(form: str, headword: str = "") -> str:
    form = form.replace("*", "").lstrip("±").replace("+", "ge-")
    form = spelling.expand(form, headword) if headword else form
    # His other hyphens only show where two spellings of a word part.
    return spelling.standard(re.sub("(?<!^ge)-(?=.)", "", form))


def _paragraphs(lines: Iterable[str]) -> Iterator[str]:
    text = "\n".join(line.rstrip() for line in lines)
    for paragraph in re.split(r"\n\n+", text[max(text.find(f"\n{_FIRST_ENTRY}"), 0) :].strip("\n")):
        if _LAST_PARAGRAPH.match(paragraph) and "\n\n" + paragraph in text[len(text) * 9 // 10 :]:
            return
        if not paragraph.startswith(" "):  # the transcriber's notes are indented
            yield " ".join(_BRACKETS.sub("", paragraph).split())


def _read_grammar(article: Article, grammar: str) -> None:
    """The labels before the first sense."""
    if strong := re.search(r"(?:^|sv)\^(\d)", grammar):
        article.strong_class = int(strong[1])
    whole, grammar = (
        grammar,
        re.sub(r"\([^()]*\)?|\bw\. (?:[gdai]{1,3}\.,? (?:and |or )?)+", "", grammar),
    )
    labels = (_LABELS[word] for word in re.findall(r"\b([a-z]+)\.", grammar) if word in _LABELS)
    article.word_class = next(labels, "")
    if article.word_class in ("", "N") and (gender := _GENDER.search(grammar)):
        article.word_class, article.genders = "N", [_GENDERS[letter] for letter in gender[1]]
        article.is_plural = bool(gender[2] or re.match(r" pl\.(?! \w)", grammar[gender.end() :]))
    elif article.word_class in ("", "N") and re.fullmatch(r"\W*(?:sb\.? ?)?pl\.\W*", grammar):
        article.word_class, article.is_plural = "N", True
    if not article.word_class and re.search(r"\b(?:in)?tr\.|\bw\. [gda]\.", whole):
        article.word_class = "V" if article.headword.endswith(spelling.INFINITIVE_ENDINGS) else ""
    article.is_labelled = bool(article.word_class or article.strong_class)


def _implied_class(article: Article, takes_prefix: bool) -> str:
    word, first = article.headword, article.senses[0].equivalents[0]
    is_infinitive = word.endswith(spelling.INFINITIVE_ENDINGS)
    if is_infinitive and (article.strong_class or first[:3] == "to " or word.endswith("ian")):
        return "V"
    if is_infinitive:
        return "V" if takes_prefix else "Adv"
    if shapes.gender_by_suffix(word):
        return "N"
    return "" if first.startswith("to ") else "Adv" if word.endswith("līce") else "A"


def _with_prefix(article: Article) -> Article:
    senses = [sense for sense in article.senses if sense.prefix != "without"]
    return replace(
        article,
        headword=f"ge-{article.headword}",
        senses=senses or article.senses,
        variants=[f"ge-{variant}" for variant in article.variants],
    )


def _read_part(head: Article, text: str, sign: str) -> Iterator[Article]:
    article = replace(head, variants=list(head.variants))
    if adverb := _ADVERB.search(
        text, start.end() if (start := _ITALIC.search(text)) else len(text)
    ):
        form = adverb[1] or adverb[2]
        word = head.headword.removesuffix("līc") + form[1:] if form[0] == "-" else _spelt(form)
        word = head.headword + "e" if form == "-e" else word
        senses = read_senses(re.split(r"\. ", text[adverb.end() :])[0])
        if word.endswith("e") and spelling.are_akin(
            word.removesuffix("līce"), head.headword.removesuffix("līc")
        ):
            yield Article(word, "Adv", is_labelled=True, senses=senses)
        text = text[: adverb.start()]
    senses = read_senses(text)
    grammar = text[: senses[0].start] if senses else text
    if _INFLECTED.search(re.sub(r"\([^()]*\)", "", grammar)) and not _GENDER.match(grammar.strip()):
        return
    if reference := _REFERENCE.search(re.sub(r"\([^()]*\)", "", grammar)):
        article.see = _spelt(reference[1], article.headword if reference[1][0] == "-" else "")
        yield article
    elif senses:
        _read_grammar(article, grammar)
        article.senses = senses
        article.word_class = article.word_class or _implied_class(article, sign in "+±")
        if re.search(r"\(\+(?: only)?\)", grammar) and not re.search(r"\(±\)", text):
            sign = "+"
        elif sign != "+" and re.search(r"\((?:usu\. |often )?[+±][,)]", text):
            sign = "±"
        if sign in ("+", "±") and not article.headword.startswith("ge-"):
            yield _with_prefix(article)
        if sign != "+" or article.headword.startswith("ge-"):
            article.senses = [sense for sense in senses if sense.prefix != "only"] or senses
            yield article


def _articles(lines: Iterable[str]) -> Iterator[Article]:
    for paragraph in _paragraphs(lines):
        start, space, rest = paragraph.partition(" ")
        paragraph = _OPTIONAL_LETTERS.sub(r"\1", start) + space + rest
        if not (match := _HEAD.match(paragraph)) or not spelling.is_word(word := _spelt(match[1])):
            continue
        shown = spelling.standard(match[1].lstrip("±*").replace("+", "ge-"))
        others = re.findall(_FORM, re.sub(r"\([^()]*\)", "", match[3]))
        variants = [_spelt(form, shown) for form in others]
        if _OPTIONAL_LETTERS.search(start):
            variants.append(_spelt(_OPTIONAL_LETTERS.sub("", start).partition("^")[0].strip(",")))
        strong = match[2] or "".join(re.findall(r"\^(\d)", re.sub(r"\(.*?\)", "", match[3]))[:1])
        head = Article(word, strong_class=int(strong or 0))
        variants = list(filter(spelling.is_word, variants))
        head.variants = [variant for variant in variants if spelling.are_akin(variant, word)]
        # An entry may serve two words, such as an adjective with and without -līc.
        heads = [
            head,
            *(Article(x) for x in variants if x not in head.variants and x.endswith(_SECOND_WORDS)),
        ]
        head.variants += [
            x for x in variants if x not in head.variants and not x.endswith(_SECOND_WORDS)
        ]
        common, *parts = _NUMERAL.split(
            re.sub(r"(?<=\S) I\. ", ". I. ", paragraph[match.end() :], count=1).removeprefix(" ")
        )
        if parts and (read_senses(common) or _REFERENCE.search(common)):
            common, parts = "", [common, *parts]
        for part in parts or [""]:
            # What stands before the first numeral holds for the parts that say nothing else.
            has_own = _GENDER.search(part.partition("_")[0]) or re.match(r"\W*(?:ad[jv]|=)", part)
            for own in heads:
                yield from _read_part(own, part if has_own else common + part, match[1][0])


def read_articles(lines: Iterable[str]) -> list[Article]:
    """A word without a label is an adjective, unless its English is mostly that of nouns."""

    def english(article: Article) -> str:
        return re.split("[- ]", article.senses[0].equivalents[0])[-1] if article.senses else ""

    articles = list(_articles(lines))
    counts = Counter((english(article), article.word_class) for article in articles)
    for article in articles:
        own = english(article)
        is_open = not article.is_labelled and article.word_class == "A"
        if is_open and counts[own, "N"] > counts[own, "A"] and not article.headword.endswith("līc"):
            article.word_class = "N"
    return articles
