"""Texts as streams of blocks, each of which can be worked on alone."""

from __future__ import annotations

import io
import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from morphkit.core.errors import MorphkitError
from morphkit.core.files import PathLike, opened
from morphkit.core.text import given_text, text_blocks
from morphkit.formats import conllu
from morphkit.grammar.storage.loaded import LoadedGrammar

Text = tuple[str, Iterable[str]]
"""A name, and blocks of whole lines."""

_LONGEST_HEADER = 1000
"""Lines of comment, after which a file is taken for running text."""
_TO_LAST_BLANK = re.compile(r"(?s:.*)^[^\S\n]*\n", re.MULTILINE)


class Block(NamedTuple):
    """Whole lines of running text, or whole sentences of CoNLL-U."""

    name: str
    start: int
    """The number of its first line."""
    lines: list[str]
    is_conllu: bool

    def conllu_lines(self) -> Iterator[conllu.Line]:
        return conllu.read_lines(self.lines, self.name, self.start)


def file_text(path: PathLike) -> Text:
    def blocks() -> Iterator[str]:
        with opened(path) as stream:
            yield from text_blocks(stream, str(path))

    return str(path), blocks()


def string_text(text: str) -> Text:
    stream = io.BytesIO(given_text(text).encode(errors="replace"))
    return "the text", text_blocks(stream, "the text")


def need_lexicon(grammar: LoadedGrammar) -> None:
    if not grammar.tagging.tops:
        cause = "the grammar has no lexicon, so it knows no word"
        raise MorphkitError(cause, fix="List or guess some stems under 'lexicon'.")


def blocks_of(text: Text) -> Iterator[Block]:
    name, stream, start = text[0], iter(text[1]), 1
    head: list[str] = []
    first = None
    for block in stream:
        head += block[:-1].split("\n")
        first = next(filter(conllu.is_content, head[:_LONGEST_HEADER]), None)
        if first or len(head) >= _LONGEST_HEADER:
            break
    is_conllu = conllu.looks_conllu(first or "")
    stream = chain(["\n".join([*head, ""])] if head else [], stream)
    for block in _whole_sentences(stream) if is_conllu else stream:
        lines = block[:-1].split("\n")
        yield Block(name, start, lines, is_conllu)
        start += len(lines)


def _whole_sentences(blocks: Iterable[str]) -> Iterator[str]:
    pending: list[str] = []
    for block in blocks:
        if match := _TO_LAST_BLANK.match(block):
            yield "".join([*pending, match[0]])
            pending, block = [], block[match.end() :]
        pending.append(block)
    if rest := "".join(pending):
        yield rest
