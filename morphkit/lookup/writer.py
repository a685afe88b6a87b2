"""Ranked results as lines of text or of JSON, or as objects. Compiled with writer.pxd."""

from __future__ import annotations

import json
from array import array
from typing import Any

from morphkit.core.results import Result, Results
from morphkit.core.symbols import nfc
from morphkit.core.tags import single_tags
from morphkit.lookup import tables
from morphkit.lookup.found import Found
from morphkit.lookup.memory import Memory
from morphkit.lookup.tables import Tables
from morphkit.lookup.texts import Lines, Text, lines_of

_PIECES = (
    '{"input": "', '", "results": [', '{"text": "', '", "weight": ', "0.0", ', "guessed": false',
    ', "guessed": true', ', "lemma": "', '", "lemmas": [', '], "tags": [', '], "features": ',
    '], "cut": false}', ", ", "\t+?",
)  # fmt: skip
INPUT, RESULTS, TEXT, WEIGHT, ZERO, LISTED, GUESSED, LEMMA, LEMMAS, TAGS = range(10)
FEATURES, UNCUT, COMMA, NO_RESULT = range(10, 14)
MOST_WEIGHTS = 10_000
"""The writer forgets the texts of weights once it has more than this."""
_new = tuple.__new__


class Writer(Memory):
    def __init__(self, made: Tables, found: Found, parse: Any, wholes: list[Any]) -> None:
        """`parse` takes a result's part of `Found.parses`, and `wholes` has one for each whole
        word."""
        self._tables, self._found, self._parse, self._wholes = made, found, parse, wholes
        self._pieces, self._cases = lines_of([*_PIECES]), Text()
        self._tags = self._features = Lines("")
        self._weights: dict[float, str] = {}
        self._is_decomposed, self.out = bool(made.outline.composing), Text()

    def prepare(self, as_json: bool) -> None:
        self._has_json = as_json
        if as_json and not self._features.count:
            sides = [side for case in self._tables.outline.cases for side in case[:2]]
            lists = [json.dumps(single_tags(side), ensure_ascii=False) for side in sides]
            self._tags = lines_of([text[1 : len(text) - 1] for text in lists])
            self._features = Lines(self._tables.stems.features)

    def lines(self, count: int, word: Text) -> int:
        found, out = self._found, self.out
        for place in range(max(count, 1)):
            out.add_short(word.points, 0, word.size)
            if count:
                result = found.outcomes + found.order[place]
                out.mark(9)
                if found.is_composed:
                    out.add_short(found.texts.points, result.start, result.end)
                else:
                    out.write(nfc(self.text(found.texts.points, result.start, result.end)))
            else:
                self._pieces.copy(NO_RESULT, out)
            out.mark(tables.END_OF_WORD)
        return 0

    def take(self) -> bytes:
        """What has been written, in UTF-8."""
        size, self.out.size = self.out.size, 0
        if self._is_decomposed and self._has_json:
            text: str = nfc(self.text(self.out.points, 0, size))
            return text.encode()
        return self.encoded(self.out.points, size)

    def _quoted(self, text: array[int], start: int, end: int) -> int:
        for index in range(start, end):
            if text[index] < 32 or text[index] == 34 or text[index] == 92:
                escaped = json.dumps(self.text(text, start, end), ensure_ascii=False)
                return self.out.write(escaped[1 : len(escaped) - 1])
        return self.out.add(text, start, end)

    def json(self, count: int, word: Text) -> int:
        """One line. No result may be a whole word's."""
        found, out, pieces = self._found, self.out, self._pieces
        pieces.copy(INPUT, out)
        self._quoted(word.points, 0, word.size)
        pieces.copy(RESULTS, out)
        for place in range(count):
            result = found.outcomes + found.order[place]
            if place:
                pieces.copy(COMMA, out)
            pieces.copy(TEXT, out)
            self._quoted(found.texts.points, result.start, result.end)
            pieces.copy(WEIGHT, out)
            self._write_weight(result.weight)
            pieces.copy(GUESSED if result.origin else LISTED, out)
            self._write_parse(result.parse_start, result.parse_end)
        pieces.copy(UNCUT, out)
        return out.mark(tables.END_OF_WORD)

    def _write_weight(self, weight: float) -> int:
        if weight == 0:
            return self._pieces.copy(ZERO, self.out)
        text = self._weights.get(weight)
        if text is None:
            if len(self._weights) > MOST_WEIGHTS:
                self._weights.clear()
            text = self._weights[weight] = json.dumps(round(weight, 4) + 0.0)
        return self.out.write(text)

    def _write_parse(self, start: int, end: int) -> int:
        out, pieces, parse, cases = self.out, self._pieces, self._found.parses.points, self._cases
        item, kind, cases.size = start, 0, 0
        pieces.copy(LEMMA, out)
        self._quoted(parse, start + 2, start + parse[start + 1])
        pieces.copy(LEMMAS, out)
        while item < end:
            if parse[item] >= 0:
                cases.mark(parse[item])
                item += 1
                continue
            if item > start:
                pieces.copy(COMMA, out)
            out.mark(34)
            self._quoted(parse, item + 2, start + parse[item + 1])
            out.mark(34)
            kind, item = -1 - parse[item], start + parse[item + 1]
        pieces.copy(TAGS, out)
        begun = out.size
        for item in range(-cases.size, cases.size):  # inward to the lemma, and out again
            line = 2 * cases.points[-1 - item] if item < 0 else 2 * cases.points[item] + 1
            if self._tags.starts[line + 1] - self._tags.starts[line] > 1:
                if out.size > begun:
                    pieces.copy(COMMA, out)
                self._tags.copy(line, out)
        pieces.copy(FEATURES, out)
        self._features.copy(kind, out)
        return out.mark(125)

    def objects(self, count: int) -> Results:
        found, results = self._found, Results()
        for place in range(count):
            result = found.outcomes + found.order[place]
            text = self.text(found.texts.points, result.start, result.end)
            weight, origin = result.weight, result.origin
            fields = (
                text if found.is_composed else nfc(text),
                round(weight, 4) + 0.0 if weight else 0.0,
                origin == 1,
            )
            made = _new(Result, fields)
            if origin < 0:
                parse = self._wholes[-1 - origin]
            else:
                start, end = result.parse_start, result.parse_end
                parse = self._parse, self.packed(found.parses.points, start, end)
            made._parse = parse  # noqa: SLF001 (`results.parsed` would take twice as long)
            results.append(made)
        return results
