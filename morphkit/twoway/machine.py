"""A deterministic two-way transducer as a step of a cascade."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

from pynini import Fst

from morphkit.core import limits
from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import LimitError, MorphkitError, blame
from morphkit.core.symbols import label_of, nfc, symbol_of
from morphkit.fst import fsts, lattices
from morphkit.fst.lattices import Labels, Weighted
from morphkit.process.alignment import Alignment
from morphkit.process.step import NotOneWayError, Step
from morphkit.twoway.crossings import Crossings
from morphkit.twoway.inverse import Inverse
from morphkit.twoway.one_way import OneWayForm, OneWayVerdict
from morphkit.twoway.origins import alignment_of
from morphkit.twoway.run import TwoWayRun, run
from morphkit.twoway.table import Table, tabulate


class TwoWayStep(Step):
    """A transition table as a step. It runs a word at a time, and backward on whole lattices."""

    turns_back = True

    def __init__(self, table: Table, name: str, classes: Mapping[str, Any] | None = None) -> None:
        super().__init__(Alphabet([*table.symbols, *table.written], classes), name)
        self.table = table

    def without(self, symbols: Iterable[str]) -> TwoWayStep:
        gone = set(map(nfc, symbols)).intersection(self.table.symbols)
        if not gone:
            return self
        kept = [symbol for symbol in self.table.symbols if symbol not in gone]
        rows = self.table.restricted(kept).rows
        smaller = TwoWayStep(
            tabulate(rows, self.table.start, sorted(self.table.finals), kept), self.name
        )
        smaller.where = self.where
        return smaller

    def run(self, word: str | Sequence[str]) -> TwoWayRun:
        limits.check("word_length", len(word), "the word")
        return run(self.table, self._split(word) if isinstance(word, str) else [*map(nfc, word)])

    def one_way(self) -> OneWayVerdict:
        try:
            return self.one_way_form.verdict
        except LimitError as error:
            return OneWayVerdict(None, f"{error.cause}. {error.fix}")

    @cached_property
    def inputs(self) -> Alphabet:
        return Alphabet(self.table.symbols)

    @cached_property
    def _crossings(self) -> Crossings:
        return Crossings(self.table)

    @cached_property
    def one_way_form(self) -> OneWayForm:
        return OneWayForm(self._crossings)

    @cached_property
    def _inverse(self) -> Inverse:
        return Inverse(self._crossings)

    def _split(self, word: str) -> list[str]:
        spaced = not any(" " in symbol for symbol in self.table.symbols)
        parts = word.split() if spaced else [word]
        return [symbol for part in parts for symbol in self.inputs.split(part)]

    def read(self, word: str) -> Fst:
        limits.check("word_length", len(word), "the word")
        return fsts.linear(map(label_of, self._split(word)))

    def read_output(self, word: str) -> Fst:
        spaced = not any(" " in symbol for symbol in self.alphabet)
        return super().read_output("".join(word.split()) if spaced else word)

    def _run_labels(self, labels: Labels) -> TwoWayRun:
        return run(self.table, [*map(symbol_of, labels)])

    def _outputs(self, labels: Labels) -> list[Weighted]:
        if not set(labels) <= set(self.inputs.labels):
            return []  # not even if it is spelled like an edge
        done = self._run_labels(labels)
        return [] if done.failure else [(tuple(map(label_of, done.symbols)), 0.0)]

    def forward(self, lattice: Fst) -> Fst:
        if not fsts.is_finite(lattice):
            with blame(self.where, self.name):
                lattice = fsts.compose(lattice, self.domain)
        if not fsts.is_finite(lattice) and self._small_fst is not None:
            return fsts.image(lattice, self._small_fst).rmepsilon()
        return lattices.map_strings(lattice, self._outputs)

    @cached_property
    def _small_fst(self) -> Fst | None:
        with suppress(MorphkitError):
            return self.fst
        return None

    def backward(self, lattice: Fst) -> Fst:
        with blame(self.where, self.name):
            return self._inverse.of(lattice)

    def build_fst(self) -> Fst:
        verdict = self.one_way_form.verdict
        if not verdict.exists:
            has = "may have" if verdict.exists is None else "has"
            cause = f"'{self.name}' {has} no one-way transducer: {verdict.reason}"
            raise NotOneWayError(cause, self.where)
        return self.one_way_form.fst()

    def choice_points(self) -> Iterator[Step]:
        return iter(())

    def aligned(self, word: Labels, output: Labels) -> Alignment:
        return alignment_of(self._run_labels(word))

    def why_not(self, labels: Labels) -> str:
        return self._run_labels(labels).reason or "it holds a symbol that the machine does not read"
