"""The words that training learns from: CoNLL-U, a UniMorph table or plain text."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from morphkit.core.errors import MorphkitError, Where
from morphkit.core.progress import progress
from morphkit.core.tokens import Tokeniser, has_letter
from morphkit.formats import conllu
from morphkit.grammar.tools.text.reading import Block, Text, blocks_of

_HELD_OUT = 10
"""One sentence in so many, or in a table one lemma."""
_FEATURES = re.compile(r"[A-Z][A-Z0-9.]*(; ?[^\s;]*)*")
_LONGEST_ROW = 10_000


class Observation(NamedTuple):
    word: str
    lemma: str = ""
    """Empty where the corpus does not say."""
    labels: tuple[str, ...] = ()
    """Its part of speech, tags and features, in the corpus's own terms."""


class Corpus(NamedTuple):
    """Each observation with its number of tokens."""

    kept: Counter[Observation]
    held_out: Counter[Observation]


def read_corpus(texts: Iterable[Text], tokeniser: Tokeniser) -> Corpus:
    """Memory grows only with the types."""
    corpus = Corpus(Counter(), Counter())
    units = chain.from_iterable(_units(blocks_of(text), tokeniser) for text in texts)
    with progress("Sentences") as advance:
        for number, unit in enumerate(units):
            part = corpus.held_out if number % _HELD_OUT == 1 else corpus.kept
            part.update(each for each in unit if has_letter(each.word))
            advance(1)
    return corpus


def _units(blocks: Iterator[Block], tokeniser: Tokeniser) -> Iterator[list[Observation]]:
    """What is held out together."""
    head: list[Block] = []
    for block in blocks:
        head.append(block)
        if sum(len(each.lines) for each in head) > 100:
            break
    lines = [line for block in head for line in block.lines if conllu.is_content(line)]
    for delimiter in "\t,;" if lines and not head[0].is_conllu else "":
        if 2 * sum(_is_row(_cells(line, delimiter)) for line in lines) >= len(lines):
            yield from _paradigms(chain(head, blocks), delimiter)
            return
    for block in chain(head, blocks):
        if block.is_conllu:
            yield from map(_annotated, conllu.sentences(block.conllu_lines()))
        else:
            for sentence in chain.from_iterable(map(tokeniser.sentences, block.lines)):
                yield [Observation(token.text) for token in sentence]


def _annotated(sentence: list[conllu.Line]) -> list[Observation]:
    """A multiword token counts beside its parts, with the lemma of the longest."""
    found: list[Observation] = []
    parts: list[Observation] = []
    for _, kind, columns in reversed(sentence):
        form, lemma, upos, xpos, feats = (
            "" if cell.strip() == conllu.EMPTY else cell.strip() for cell in columns[1:6]
        )
        if kind == "multiword" and parts:
            host = max(reversed(parts), key=lambda part: len(part.word))
            found.append(host._replace(word=form))
        elif kind in ("word", "part"):
            labels = tuple(filter(None, [upos, xpos, *feats.split("|")])) if lemma else ()
            found.append(Observation(form, lemma, labels))
        if kind != "empty node":
            parts = [*parts, found[-1]] if kind == "part" else []
    return found


def _cells(line: str, delimiter: str) -> list[str]:
    """Of one line, so that a stray quote cannot swallow the next."""
    cells = [cell.strip() for cell in next(csv.reader([line[:_LONGEST_ROW]], delimiter=delimiter))]
    return [*cells[:2], ";".join(cells[2:])] if delimiter == ";" and cells[2:] else cells


def _is_row(cells: list[str]) -> bool:
    return len(cells) > 2 and bool(_FEATURES.fullmatch(cells[2]))


def _paradigms(blocks: Iterable[Block], delimiter: str) -> Iterator[list[Observation]]:
    paradigms: dict[str, list[Observation]] = {}
    for block in blocks:
        for number, line in enumerate(block.lines, block.start):
            cells = _cells(line, delimiter)
            is_heading = not paradigms and not _is_row(cells)
            if is_heading or not any(cells) or not conllu.is_content(line):
                continue
            if len(cells) < 3:
                raise MorphkitError(
                    "this is not a row of a UniMorph table, though the file began as one",
                    Where(block.name, number),
                    "A row has a lemma, a form and its features, with tabs between.",
                )
            labels = tuple(feature.strip() for feature in cells[2].split(";"))
            paradigms.setdefault(cells[0], []).append(Observation(cells[1], cells[0], labels))
    return map(paradigms.__getitem__, sorted(paradigms))
