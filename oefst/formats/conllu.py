"""This module reads and writes CoNLL-U, the format of Universal Dependencies."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache, partial

from oefst.errors import FileError
from oefst.files.decoding import lines_of, numbered_lines
from oefst.formats.interfaces import (
    OpenDocument,
    OutputOptions,
    Reader,
    StoredReader,
    StoredSentence,
    Writer,
)
from oefst.formats.treebank import filled_columns, fitting_columns, keeps_annotation
from oefst.text.tagged import DAMAGED, NO_WORDS, Tagged, read_features
from oefst.text.tokens import Given, Sentence, Token, legible, on_one_line, printed, spacing

CONLLU_COLUMNS = 10
_ID = re.compile(r"[0-9]+(?:[-.][0-9]+)?")
_START = re.compile(
    r"(?:\s*#.*\n)*\s*1(?:-\d+)?(?:\t[^\t\n]+){9}|\s*# *(?:sent_id|newdoc|global\.columns)\b"
)
_SENTENCE_ID = re.compile(r"#\s*sent_id\s*=\s*(.*)")
_DOCUMENT_ID = re.compile(r"#\s*newdoc\s+id\s*=(.*)")
_TAGGED_ROW = re.compile(r"^[0-9]+\t[^\t\n]*\t(?!_\t_\t)(?:[^\t\n]*\t){7}", re.MULTILINE)
_OUR_MISC = ("_", "Confidence", "Source", "Homograph", "Readings", "Doubt", "Cells")
_UNESCAPED = {"\\\\": "\\", "\\p": "|", "\\s": " ", "\\t": "\t", "\\n": "\n"}
_ESCAPED = str.maketrans({char: code for code, char in _UNESCAPED.items()})

_Row = tuple[int, int, list[str]]
"""A line's number, its offset and its columns, of which a comment has one."""


def is_word_row(row: str) -> bool:
    """Tell whether a line of CoNLL-U is for a word, not a comment, a range or an empty node."""
    return row.partition("\t")[0].isdigit()


@lru_cache(2**8)
def misc_value(text: str) -> str:
    """Escape a text as a value in the MISC column."""
    return text.translate(_ESCAPED)


def read_misc(column: str) -> dict[str, str]:
    """Return the items of a MISC column by name, unescaped."""
    return {
        name: re.sub(r"\\.", lambda escape: _UNESCAPED.get(escape[0], escape[0]), value)
        for name, value in read_features(column).items()
    }


def rename(sentence: Sentence, name: str) -> None:
    """Give a sentence a new id, in its `sent_id` comment too."""
    sentence.id = name
    sentence.rows = [f"# sent_id = {name}" if _SENTENCE_ID.match(r) else r for r in sentence.rows]


def _given(columns: list[str], misc: dict[str, str]) -> Given | None:
    """Return the annotation that a row came with, if it has any."""
    lemma, upos, tags, features = (
        "" if column == "_" else column.strip() for column in columns[2:6]
    )
    if not (lemma or upos or features or tags.startswith("+")):
        return None
    number, is_checked = misc.get("Homograph", ""), misc.get("Checked", "").lower() == "yes"
    homograph = int(number) if re.fullmatch("[0-9]{1,3}", number) else 0
    tags, gloss = tags if tags.startswith("+") else "", misc.get("Gloss", "")
    return Given(lemma, upos, tags, features, gloss, homograph, is_checked, is_checked)


def _token(columns: list[str], start: int, line: int) -> Token:
    form, misc = columns[1], read_misc(columns[9])
    after = "" if misc.get("SpaceAfter") == "No" else spacing(misc.get("SpacesAfter") or " ")
    is_foreign = "Foreign=Yes" in columns[5]
    token = Token(form, start, start + len(form), line, after, misc.get("Ref", ""), is_foreign)
    given, is_damaged = _given(columns, misc), misc.get("Source") == DAMAGED
    if given or is_damaged or misc.get("Decoded"):
        return token.noted(decoded=misc.get("Decoded", ""), is_damaged=is_damaged, given=given)
    return token


def _as_part(token: Token, number: str, multiword: list[str]) -> Token:
    """Give a word the form and the spacing of a multiword token's row, if that covers it."""
    # Numbers are compared by length and then as text, because int() refuses a very long one.
    numbers = multiword[0].replace("-", f" {number} ").split()
    first, current, last = ((len(digits), digits) for digits in numbers)
    if not first <= current <= last:
        return token
    after = _token(multiword, 0, 0).after if current == last else ""
    return token.changed(after=after).noted(surface=multiword[1] if current == first else "")


def _blocks(lines: Iterable[str], name: str) -> Iterator[list[_Row]]:
    """Yield the rows of each sentence. Raises FileError at a line that is not CoNLL-U."""
    rows, has_words = list[_Row](), False
    for number, offset, line in numbered_lines(lines):
        columns = [line] if line.startswith("#") else line.rstrip().split("\t")
        if len(columns) == CONLLU_COLUMNS:
            is_word = columns[0].isascii() and columns[0].isdigit()
            if not (columns[1] and (is_word or _ID.fullmatch(columns[0]))):
                cause = "a line of CoNLL-U starts with a number and a word"
                raise FileError(f"{name}:{number}: {cause}")
            has_words = has_words or is_word
        elif not line.strip():
            if has_words:
                yield rows
                rows, has_words = [], False
            continue
        elif not line.startswith("#"):
            raise FileError(
                f"{name}:{number}: CoNLL-U has 10 columns parted by tabs, "
                f"and this line has {len(columns)}"
            )
        rows.append((number, offset, columns))
    if rows:
        yield rows


def _comment(pattern: re.Pattern[str], rows: list[_Row]) -> str:
    """Return the value of a sentence's last comment of one kind, or nothing."""
    matches = [pattern.match(columns[0]) for _, _, columns in rows if len(columns) == 1]
    return next((match[1].strip() for match in reversed(matches) if match), "")


def read_conllu(lines: Iterable[str], name: str) -> Iterator[Sentence]:
    """Read sentences, each of which keeps its rows. Raises FileError."""
    for rows in _blocks(lines, name):
        sentence, multiword = Sentence([], _comment(_SENTENCE_ID, rows)), list[str]()
        for number, offset, columns in rows:
            sentence.rows.append("\t".join(columns))
            if columns[0].isdigit():
                token = _token(columns, offset + len(columns[0]) + 1, number)
                if multiword:
                    token = _as_part(token, columns[0], multiword)
                sentence.tokens.append(token)
                # A sentence ends its line, unless its last token says what follows.
                sentence.has_layout = "SpacesAfter=" in columns[9]
            elif len(columns) > 1 and "-" in columns[0]:
                multiword = columns
        yield sentence


def _stored_ref(words: list[list[str]], at: int) -> str:
    """Return a word's reference, or else its line, which only the line's first token gives."""
    notes = [read_misc(columns[9]) for columns in words[at::-1]]
    return notes[0].get("Ref") or next((misc["Line"] for misc in notes if "Line" in misc), "")


def _read_stored(lines: Iterable[str], name: str) -> Iterator[StoredSentence]:
    document = ""
    for number, rows in enumerate(_blocks(lines, name), 1):
        document = _comment(_DOCUMENT_ID, rows) or document
        words = [columns for _, _, columns in rows if columns[0].isdigit()]
        for columns in words:
            if "Decoded=" in columns[9]:
                columns[1] = read_misc(columns[9]).get("Decoded") or columns[1]
        texts = ["\t".join(columns[1:6]) for columns in words]
        id_ = _comment(_SENTENCE_ID, rows) or str(number)
        yield StoredSentence(texts, id_, partial(_stored_ref, words), document)


def _details(tagged: Tagged, options: OutputOptions) -> list[str]:
    """Return the MISC items that say how a reading was found and how sure the tagger is."""
    details = []
    if tagged.is_word:
        details += [f"Confidence={tagged.confidence:.2f}", f"Source={tagged.source}"]
    if tagged.source == DAMAGED:
        details.append(f"Source={DAMAGED}")
    if homograph := tagged.reading.lexeme.homograph:
        details.append(f"Homograph={homograph}")
    if options.keep_all and len(tagged.readings) > 1:
        others = ",".join(
            f"{reading}:{probability:.2f}" for reading, probability in tagged.ranked()
        )
        details.append(f"Readings={misc_value(others)}")
    return details


def _annotated_row(row: str, tagged: Tagged, options: OutputOptions) -> str:
    """Return a word's row from the input with the tagger's reading put in."""
    columns = row.split("\t")
    if tagged.is_checked:
        columns[2], columns[3], columns[5] = filled_columns(columns, tagged)
    elif keeps_annotation(columns, tagged, options.word_classes):
        return row
    else:
        columns[2], columns[3], columns[5], tagged = fitting_columns(
            columns, tagged, options.features
        )
    # Tags and figures from an earlier run would no longer be those of the reading.
    is_ours = "Confidence=" in columns[9] and "Source=" in columns[9]
    if options.details or options.keep_all or (is_ours and not tagged.is_checked):
        kept = [item for item in columns[9].split("|") if item.partition("=")[0] not in _OUR_MISC]
        is_theirs = tagged.is_checked and columns[4][:1] not in "+_"
        columns[4] = columns[4] if is_theirs else tagged.tags or "_"
        details = _details(tagged, options)  # they lead in the rows that oefst made
        columns[9] = "|".join(details + kept if is_ours else kept + details) or "_"
    return "\t".join(columns)


def _annotated_rows(
    sentence: Sentence, words: Sequence[Tagged], options: OutputOptions
) -> Iterator[str]:
    remaining = iter(words)
    for row in sentence.rows:
        yield _annotated_row(row, next(remaining), options) if is_word_row(row) else row


@lru_cache(2**10)
def _spacing_misc(after: str, has_layout: bool, is_last: bool) -> str:
    """Return what the MISC column says of the space after a token, with a bar after it."""
    if not (space := re.sub(r"[^\t\n]", " ", spacing(after))):
        return "SpaceAfter=No|"
    return f"SpacesAfter={misc_value(space)}|" if has_layout and (space != " " or is_last) else ""


def _token_misc(tagged: Tagged, options: OutputOptions) -> str:
    """Return the start of a new row's MISC column, with a bar after each item."""
    token, misc = tagged.token, _details(tagged, options)
    if tagged.is_checked:
        misc.append("Checked=Yes")
    if token.notes.decoded and legible(token) != printed(token):
        misc.append(f"Decoded={misc_value(legible(token))}")
    return "".join([f"{item}|" for item in misc])


def _new_rows(sentence: Sentence, words: Sequence[Tagged], options: OutputOptions) -> list[str]:
    """Return the rows of a sentence that did not come from CoNLL-U."""
    rows, last_line = [f"# sent_id = {sentence.id}", f"# text = {sentence.text}"], None
    count, has_layout, keeps_all = len(words), sentence.has_layout, options.keep_all
    for number, tagged in enumerate(words, 1):
        token, reading, confidence, _, _ = tagged
        lexeme, tags, upos, features, _, source = reading
        form, start, end, line, after, ref, _ = token
        # Nearly every token is a plain word or sign, whose MISC items are quicker made here.
        if type(token) is not Token or keeps_all or lexeme.homograph or source == DAMAGED:
            form, misc = printed(token), _token_misc(tagged, options)
        else:
            form = form if form.isalpha() else on_one_line(form)
            misc = "" if source in NO_WORDS else f"Confidence={confidence:.2f}|Source={source}|"
        if ref:
            misc += f"Ref={misc_value(ref)}|"
        elif line != last_line:
            misc += f"Line={line}|"
        if after != " " or number == count:
            misc += _spacing_misc(after, has_layout, number == count)
        last_line = line
        rows.append(
            f"{number}\t{form}\t{lexeme.lemma}\t{upos}\t{tags or '_'}\t{features or '_'}"
            f"\t_\t_\t_\t{misc}TokenRange={start}:{end}"
        )
    return rows


def _format_sentence(
    name: str, sentence: Sentence, words: Sequence[Tagged], options: OutputOptions
) -> str:
    """Return a sentence as CoNLL-U, in the rows that it came with if it has any."""
    if not sentence.rows and not words:
        return ""
    make_rows = _annotated_rows if sentence.rows else _new_rows
    rows = list(make_rows(sentence, words, options))
    if sentence.opens and not any(re.match(r"#\s*newdoc", row) for row in rows):
        at = 1 if rows[0].startswith("# global.") else 0
        rows.insert(at, f"# newdoc id = {sentence.opens}")
    return "\n".join(rows) + "\n\n"


def _read(source: OpenDocument) -> Iterator[Sentence]:
    return source.decoded(read_conllu(lines_of(source.texts), source.name))


READER = Reader(_read, (".conllu",), _START)
STORED_READER = StoredReader(_TAGGED_ROW, _read_stored)
WRITER = Writer(".conllu", _format_sentence)
