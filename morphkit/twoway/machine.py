"""A deterministic two-way transducer, as Dolatian and Heinz (2019) define it, as a process."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from types import MappingProxyType

from pynini import Fst

from morphkit.core import limits
from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import LimitError, MorphkitError, blame
from morphkit.core.symbols import label_of, nfc, symbol_of
from morphkit.fst import fsts, lattices, spelling
from morphkit.fst.lattices import Labels, Weighted
from morphkit.process.step import NotOneWayError, Process
from morphkit.twoway.crossings import Crossings
from morphkit.twoway.inverse import Inverse
from morphkit.twoway.one_way import OneWayForm, OneWayVerdict
from morphkit.twoway.run import Run, run
from morphkit.twoway.table import Row, Transition, tabulate


class TwoWay(Process):
    """A machine that may move back over its input, and so can copy any length of it.

    Each transition is (state, symbol, next state, output, move), with a move of -1, 0 or 1. The
    edges are ⋊ and ⋉, or # and % if `symbols` does not hold these. A run starts on the left edge
    and succeeds if it passes the right edge in a final state. `symbols` adds to the input
    alphabet, which otherwise is what the transitions read.
    """

    def __init__(
        self,
        transitions: Iterable[Row],
        start: str | int,
        finals: Iterable[str | int] | str | int,
        *,
        symbols: Iterable[str] = (),
        name: str = "two-way machine",
    ) -> None:
        ends = [finals] if isinstance(finals, str | int) else finals
        self._table = table = tabulate(transitions, start, ends, symbols)
        classes = symbols.classes if isinstance(symbols, Alphabet) else None
        super().__init__(Alphabet([*table.symbols, *table.written], classes), name)

    def __repr__(self) -> str:
        return f"<morphkit.TwoWay {self.name}: {len(self.states)} states>"

    @staticmethod
    def from_process(process: Process | Fst) -> TwoWay:
        """The machine of a process that gives one output at most. Copies keep their origins."""
        from morphkit.twoway.conversion import two_way_of

        return two_way_of(process)

    @property
    def start(self) -> str:
        return self._table.start

    @property
    def finals(self) -> frozenset[str]:
        return self._table.finals

    @property
    def states(self) -> tuple[str, ...]:
        """The start state first, and the others in the order of their first mention."""
        return self._table.states

    @property
    def symbols(self) -> tuple[str, ...]:
        """The input alphabet, without the edges."""
        return self._table.symbols

    @property
    def transitions(self) -> Mapping[tuple[str, str], Transition]:
        """(state, symbol) → (target, output, move). The edges are ⋊ and ⋉."""
        return MappingProxyType(self._table.transitions)

    def without(self, symbols: Iterable[str] | str) -> TwoWay:
        """The same machine with these taken out of its input alphabet. Text is split at spaces."""
        gone = set(map(nfc, symbols.split() if isinstance(symbols, str) else symbols))
        gone.intersection_update(self.symbols)
        if not gone:
            return self
        kept = [symbol for symbol in self.symbols if symbol not in gone]
        rows = self._table.restricted(kept).rows
        smaller = TwoWay(rows, self.start, sorted(self.finals), symbols=kept, name=self.name)
        smaller._where = self._where
        return smaller

    def run(self, word: str | Sequence[str]) -> Run:
        """The derivation of a word, given as text (spaced or not) or as a list of symbols."""
        limits.check("word_length", len(word), "the word")
        return run(self._table, self._split(word) if isinstance(word, str) else [*map(nfc, word)])

    def one_way(self) -> OneWayVerdict:
        """Whether some one-way transducer computes the same function. If so, `fst` builds it."""
        try:
            return self._one_way_form.verdict
        except LimitError as error:
            return OneWayVerdict(None, f"{error.cause}. {error.fix}")

    @cached_property
    def _inputs(self) -> Alphabet:
        return Alphabet(self.symbols)

    @cached_property
    def _crossings(self) -> Crossings:
        return Crossings(self._table)

    @cached_property
    def _one_way_form(self) -> OneWayForm:
        return OneWayForm(self._crossings)

    @cached_property
    def _inverse(self) -> Inverse:
        return Inverse(self._crossings)

    @cached_property
    def _readable(self) -> Fst:
        return spelling.longest_match_strings(self._inputs)

    def _split(self, word: str) -> list[str]:
        spaced = not any(" " in symbol for symbol in self.symbols)
        parts = word.split() if spaced else [word]
        return [symbol for part in parts for symbol in self._inputs.split(part)]

    def _read(self, word: str) -> Fst:
        limits.check("word_length", len(word), "the word")
        return fsts.linear(map(label_of, self._split(word)))

    def _read_output(self, word: str) -> Fst:
        spaced = not any(" " in symbol for symbol in self._alphabet)
        return super()._read_output("".join(word.split()) if spaced else word)

    def _run_labels(self, labels: Labels) -> Run:
        return run(self._table, [*map(symbol_of, labels)])

    def _outputs(self, labels: Labels) -> list[Weighted]:
        if not set(labels) <= set(self._inputs.labels):
            return []  # not even if it is spelled like an edge
        done = self._run_labels(labels)
        return [] if done.failure else [(tuple(map(label_of, done.symbols)), 0.0)]

    def _forward(self, lattice: Fst) -> Fst:
        if not fsts.is_finite(lattice):
            with blame(self._where, self.name):
                lattice = fsts.compose(lattice, self._domain)
        if not fsts.is_finite(lattice) and self._small_fst is not None:
            return fsts.outputs(fsts.compose(lattice, self._small_fst)).rmepsilon()
        return lattices.map_strings(lattice, self._outputs)

    @cached_property
    def _small_fst(self) -> Fst | None:
        with suppress(MorphkitError):
            return self._machine
        return None

    def _backward(self, lattice: Fst) -> Fst:
        with blame(self._where, self.name):
            return self._inverse.of(lattice)

    def _one_way(self) -> Fst:
        verdict = self._one_way_form.verdict
        if not verdict.exists:
            has = "may have" if verdict.exists is None else "has"
            cause = f"'{self.name}' {has} no one-way transducer: {verdict.reason}"
            raise NotOneWayError(cause, self._where)
        return self._one_way_form.fst()

    def _why_not(self, labels: Labels) -> str:
        return self._run_labels(labels).reason or "it holds a symbol that the machine does not read"
