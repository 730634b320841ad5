"""This module reads the words of the York-Toronto-Helsinki corpus, tagged or parsed."""

import re
from collections.abc import Iterable, Iterator

from oefst.errors import FileError
from oefst.files.decoding import lines_of, numbered_lines
from oefst.formats.interfaces import OpenDocument, Reader
from oefst.formats.limits import MAX_DEPTH
from oefst.text.tokens import LONGEST_SENTENCE, Sentence, Token

_TAG = r"[A-Z.,\"'`][A-Z0-9^$+.,\"'`-]*"
_TAGGED = re.compile(rf"(\S+)[_/]({_TAG})")
_TAGGED_START = re.compile(rf"\s*(?:\S+_CODE\s|(?:\S+[_/]{_TAG}\s+){{3}}\S+[_/]{_TAG})")
_PARSED_START = re.compile(r"\s*(?:/~?\*(?s:.*?)\*~?/\s*)*+\(\s*\((?:[A-Z]{2}|\d+ [A-Z]{2})")
_BRACKETS = re.compile(r"[()]|[^\s()]+")
_COMMENT_MARKS = {"/*": True, "/~*": True, "*/": False, "*~/": False}
# Traces and understood words, which the text does not have
_UNWRITTEN = re.compile(r"0|\*.*|\{[A-Z_]+:.*\}")
# An emendation, and the places where the corpus has divided a word
_EDITORS_MARKS = "$@"
_NOT_TEXT = ("CODE", "LB", "META")

_Leaf = tuple[str, Token]
"""A leaf is a tag with its token. An empty tag ends a sentence."""


def _sentences(leaves: Iterable[_Leaf]) -> Iterator[Sentence]:
    """Gather leaves into sentences, leaving out codes and words that the text does not have."""
    sentence = Sentence([])
    for tag, token in leaves:
        if tag == "ID":
            sentence.id, ref = token.form, token.form.rpartition(":")[2]
            sentence.tokens = [word.changed(ref=ref) for word in sentence.tokens]
        elif tag and tag not in _NOT_TEXT and not _UNWRITTEN.fullmatch(token.form):
            if tag in (".", ",") and sentence.tokens:
                sentence.tokens[-1] = sentence.tokens[-1].changed(after="")
            if (bare := token.form.strip(_EDITORS_MARKS)) and bare != token.form:
                token = token.noted(decoded=bare)
            sentence.tokens.append(token.changed(is_foreign=tag == "FW"))
        if tag in ("", "ID") or len(sentence.tokens) >= LONGEST_SENTENCE:
            if sentence.tokens:
                yield sentence
            sentence = Sentence([])


def _tagged_leaves(source: OpenDocument) -> Iterator[_Leaf]:
    """Yield the leaves of a .pos file, whose words are written as in cyning_N^N."""
    for number, offset, line in numbered_lines(lines_of(source.texts)):
        if not line.strip():
            yield "", Token("", offset, offset, number)
        for item in re.finditer(r"<[^<>]*>\S*|\{[^{}]*\}\S*|\S+", line):
            if item[0][0] in "<{":
                continue
            if not (word := _TAGGED.fullmatch(item[0])):
                raise FileError(
                    f"{source.name}:{number}: {item[0][:40]} is not a word with its tag, "
                    "as in cyning_N^N"
                )
            start = offset + item.start()
            yield word[2], Token(word[1], start, start + len(word[1]), number)


def _parsed_leaves(source: OpenDocument) -> Iterator[_Leaf]:
    """Yield the leaves of the bracketed trees in a .psd file."""
    nodes: list[list[Token]] = []  # the label and the word of each open bracket
    tree_line, in_comment = 0, False
    for number, offset, line in numbered_lines(lines_of(source.texts)):
        was_in_comment, in_comment = in_comment, _COMMENT_MARKS.get(line.strip(), in_comment)
        if was_in_comment or in_comment:
            continue
        for item in _BRACKETS.finditer(line):
            token = Token(item[0], offset + item.start(), offset + item.end(), number)
            if item[0] == "(":
                tree_line = tree_line if nodes else number
                nodes.append([])
                if len(nodes) > MAX_DEPTH:
                    cause = f"brackets are nested more than {MAX_DEPTH} deep"
                    raise FileError(f"{source.name}:{number}: {cause}")
            elif not nodes:
                raise FileError(f"{source.name}:{number}: {item[0][:40]} stands outside any tree")
            elif item[0] != ")":
                nodes[-1].append(token)
            else:
                node = nodes.pop()
                if node and node[0].form.isdigit():  # CorpusSearch numbers its nodes
                    del node[0]
                yield from ((node[0].form, word) for word in node[1:])
                if not nodes:
                    yield "", token
    if nodes:
        raise FileError(f"{source.name}:{tree_line}: the tree that starts here is never closed")


def _read_tagged(source: OpenDocument) -> Iterator[Sentence]:
    return source.decoded(_sentences(_tagged_leaves(source)))


def _read_parsed(source: OpenDocument) -> Iterator[Sentence]:
    return source.decoded(_sentences(_parsed_leaves(source)))


TAGGED_READER = Reader(_read_tagged, (".pos",), _TAGGED_START)
PARSED_READER = Reader(_read_parsed, (".psd",), _PARSED_START)
