"""The words that training learns from: CoNLL-U, a UniMorph table or plain text."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from morphkit.core.errors import MorphkitError, Where, warn
from morphkit.core.progress import progress
from morphkit.core.tokens import Tokeniser, has_letter
from morphkit.formats import conllu
from morphkit.grammar.tools.text.reading import Block, Text, blocks_of

_HELD_OUT = 10
"""One sentence in so many, or in a table one lemma."""
_FEATURES = re.compile(r"[A-Z][A-Z0-9.]*(; ?[^\s;]*)*")
_ANY_FEATURES = re.compile(r"[^\s;]+(; ?[^\s;]*)*")
"""Enough between tabs, which prose does not have."""
_HEADINGS = ("lemma", "form", "features")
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
    if lines and not head[0].is_conllu:
        if layout := _layout_of(lines):
            yield from _paradigms(chain(head, blocks), layout)
            return
        if all(len(line.split()) == len(line.split("\t")) > 1 for line in lines):
            warn(
                "this looks like a table, but is read as plain text",
                Where(head[0].name),
                "A table needs three columns: a lemma, a form and its features, such as N;PL.",
            )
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


class _Layout(NamedTuple):
    """Of a UniMorph table."""

    delimiter: str
    places: tuple[int, ...] = (0, 1, 2)
    """Of the lemma, the form and the features."""

    def cells(self, line: str) -> list[str]:
        """Of one line, so that a stray quote cannot swallow the next."""
        cells = next(csv.reader([line[:_LONGEST_ROW]], delimiter=self.delimiter))
        if self.delimiter == ";" and cells[2:] and self.places == (0, 1, 2):
            cells[2:] = [";".join(cells[2:])]
        return [cells[place].strip() for place in self.places if place < len(cells)]

    def is_row(self, cells: list[str]) -> bool:
        if len(cells) < 3 or tuple(map(str.casefold, cells[:2])) == _HEADINGS[:2]:
            return False
        features = _ANY_FEATURES if self.delimiter == "\t" else _FEATURES
        return has_letter(cells[0]) and has_letter(cells[2]) and bool(features.fullmatch(cells[2]))


def _layout_of(lines: list[str]) -> _Layout | None:
    """None unless at least half of the lines are rows of a table."""
    for delimiter in "\t,;":
        layout = _Layout(delimiter)
        names = [cell.strip(' "').casefold() for cell in lines[0].split(delimiter)]
        if set(_HEADINGS) <= set(names):
            layout = _Layout(delimiter, tuple(map(names.index, _HEADINGS)))
        if 2 * sum(layout.is_row(layout.cells(line)) for line in lines) >= len(lines):
            return layout
    return None


def _paradigms(blocks: Iterable[Block], layout: _Layout) -> Iterator[list[Observation]]:
    paradigms: dict[str, list[Observation]] = {}
    for block in blocks:
        for number, line in enumerate(block.lines, block.start):
            cells = layout.cells(line)
            is_heading = not paradigms and not layout.is_row(cells)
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
