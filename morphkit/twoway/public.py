"""A deterministic two-way transducer, as Dolatian and Heinz (2019) define it, for programs."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import cast

from pynini import Fst

from morphkit.core.alphabet import Alphabet
from morphkit.core.arguments import explains_arguments
from morphkit.core.errors import MorphkitError
from morphkit.process.public import Process, published, step_of
from morphkit.twoway.conversion import two_way_of
from morphkit.twoway.machine import TwoWayStep
from morphkit.twoway.one_way import OneWayVerdict
from morphkit.twoway.run import TwoWayRun
from morphkit.twoway.table import Instruction, Row, tabulate


@explains_arguments
class TwoWay(Process, step=TwoWayStep):
    """A machine that may move back over its input, and so can copy any length of it.

    Each transition is (state, symbol, next state, output, move), with a move of -1, 0 or 1. The
    edges are ⋊ and ⋉, or # and % if `symbols` does not hold these. A run starts on the left edge
    and succeeds if it passes the right edge in a final state. `symbols` adds to the input
    alphabet, which otherwise is what the transitions read.

    For the machine of a process, use `from_process`; for one in a file, `load_machine`. Raises
    `MorphkitError` for a malformed transition, or two different ones for a state and a symbol.
    """

    _step: TwoWayStep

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
        table = tabulate(transitions, start, ends, symbols)
        classes = symbols.classes if isinstance(symbols, Alphabet) else None
        super().__init__(TwoWayStep(table, name, classes))

    def __repr__(self) -> str:
        return f"<morphkit.TwoWay {self.name}: {len(self.states)} states>"

    @staticmethod
    def from_process(process: Process | Fst) -> TwoWay:
        """The machine of a process that gives one output at most. Copies keep their origins.

        Raises `MorphkitError` if it gives several, or makes a choice that no finite machine can.
        """
        if not isinstance(process, Process | Fst):
            fix = "Take one from a grammar: grammar.process('name')."
            raise MorphkitError(f"a {type(process).__name__} is not a process", fix=fix)
        return cast(TwoWay, published(two_way_of(step_of(process))))

    @property
    def start(self) -> str:
        return self._step.table.start

    @property
    def finals(self) -> frozenset[str]:
        """The states in which it may pass the right edge."""
        return self._step.table.finals

    @property
    def states(self) -> tuple[str, ...]:
        """The start state first, and the others in the order of their first mention."""
        return self._step.table.states

    @property
    def symbols(self) -> tuple[str, ...]:
        """The input alphabet, without the edges."""
        return self._step.table.symbols

    @property
    def transitions(self) -> Mapping[tuple[str, str], Instruction]:
        """(state, symbol) → (target, output, move). The edges are ⋊ and ⋉."""
        return MappingProxyType(self._step.table.transitions)

    def without(self, symbols: Iterable[str] | str) -> TwoWay:
        """The same machine with these taken out of its input alphabet. Text is split at spaces."""
        gone = symbols.split() if isinstance(symbols, str) else symbols
        return cast(TwoWay, published(self._step.without(gone)))

    def run(self, word: str | Sequence[str]) -> TwoWayRun:
        """Every move for a word, given as text (spaced or not) or as a list of symbols.

        For the output alone, use `apply`. Raises `MorphkitError` for a symbol that it lacks.
        """
        return self._step.run(word)

    def one_way(self) -> OneWayVerdict:
        """Whether some one-way transducer computes the same function. If so, `fst` builds it."""
        return self._step.one_way()
