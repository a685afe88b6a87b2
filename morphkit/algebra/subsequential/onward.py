"""The minimal onward transducer of a subsequential function.

The machine is determinised, its outputs are pushed towards the start, and it is then minimised as
an acceptor of pairs (Mohri 2000, Minimization algorithms for sequential transducers). Determinising
can be exponential; the rest is polynomial in its result.
"""

from __future__ import annotations

from pynini import Fst

from morphkit.algebra.words import LEFT_TO_RIGHT, Symbols
from morphkit.core.alphabet import Alphabet
from morphkit.core.display import Displayable
from morphkit.core.errors import UnknownSymbolError
from morphkit.core.graphs import Numbering
from morphkit.core.symbols import label_of, nfc, symbol_of
from morphkit.fst import foreign, fsts
from morphkit.fst.realtime.determinising import Deterministic, determinized
from morphkit.fst.realtime.transducer import Emission, RealTime, shared_length

Rows = list[dict[str, tuple[Symbols, int]]]
_Pending = tuple[Symbols, int]
"""What is still to be written, and the state after that."""


class Subsequential(Displayable):
    """A deterministic transducer that writes as early as it can and has the fewest states.

    State 0 starts. One that goes right to left reads a word from its end and writes its output
    from the end, so the symbols of each of its outputs stand in reverse.
    """

    def __init__(
        self,
        direction: str,
        initial: Symbols,
        arcs: Rows,
        finals: dict[int, Symbols],
        inputs: Alphabet,
    ) -> None:
        self.direction = direction
        self.initial = initial
        """What it writes before it reads."""
        self.arcs = arcs
        """For each state and symbol, what it writes and the next state."""
        self.finals = finals
        """For each state in which a word may end, what it then writes."""
        self._inputs = inputs

    def __repr__(self) -> str:
        return f"<morphkit {self.direction} transducer of {len(self.arcs)} states>"

    def apply(self, word: str) -> str | None:
        """The output for a word, both in ordinary order; None if there is none."""
        order = 1 if self.direction == LEFT_TO_RIGHT else -1
        try:
            symbols = self._inputs.split(word)[::order]
        except UnknownSymbolError:
            return None
        state, output = 0, [*self.initial]
        for symbol in symbols:
            if not self.arcs or symbol not in self.arcs[state]:
                return None
            writes, state = self.arcs[state][symbol]
            output += writes
        if state not in self.finals:
            return None
        return nfc("".join([*output, *self.finals[state]][::order]))

    @property
    def fst(self) -> Fst:
        """The machine in pynini, with arcs that read nothing for the longer outputs."""
        built = fst_of(self.initial, self.arcs, self.finals) if self.arcs else Fst()
        used = Alphabet(map(symbol_of, sorted(fsts.labels_of(built))))
        return foreign.published(built, self._inputs | used)


def inputs_of(machine: Subsequential) -> Alphabet:
    return machine._inputs  # noqa: SLF001


def fst_of(initial: Symbols, rows: Rows, finals: dict[int, Symbols]) -> Fst:
    """A transducer that writes strings, with a chain of arcs for each. State 0 starts."""
    end = len(rows)

    def arcs(here: _Pending) -> fsts.Arcs[_Pending]:
        pending, state = here
        if pending:
            yield 0, label_of(pending[0]), 0, (pending[1:], state)
        elif state != end:
            moves = [(label_of(symbol), *move) for symbol, move in rows[state].items()]
            moves += [(0, last, end) for last in [finals.get(state)] if last]
            for reads, writes, target in moves:
                yield reads, label_of(writes[0]) if writes else 0, 0, (writes[1:], target)

    def final(here: _Pending) -> float | None:
        return 0 if not here[0] and (here[1] == end or finals.get(here[1]) == ()) else None

    return fsts.explore((initial, 0), arcs, final)


def minimal_onward(machine: RealTime, direction: str, inputs: Alphabet) -> Subsequential:
    """The machine must have the twinning property."""
    if not machine.starts:
        return Subsequential(direction, (), [], {}, inputs)
    initial, arcs, finals = _merged(_onward(determinized(machine)))
    symbols, spell = machine.symbols, machine.spell
    spelled = [{symbols[a]: (spell(out), to) for a, (out, to) in row.items()} for row in arcs]
    ends = {state: spell(out) for state, out in finals.items()}
    return Subsequential(direction, spell(initial), spelled, ends, inputs)


def minimal_acceptor(acceptor: Fst, inputs: Alphabet) -> Subsequential:
    """As a transducer that writes nothing."""
    graph = fsts.graph_of(fsts.minimal(acceptor))
    numbers = Numbering(*[graph.start] * (graph.start >= 0))
    arcs: Rows = [
        {symbol_of(arc.reads): ((), numbers[arc.target]) for arc in graph.arcs[state]}
        for state in numbers.order
    ]
    return Subsequential(LEFT_TO_RIGHT, (), arcs, {numbers[q]: () for q in graph.finals}, inputs)


def _onward(machine: Deterministic) -> Deterministic:
    """Write at once whatever all the ways on from a state begin with."""
    initial, arcs, finals = machine
    entering: list[set[Emission]] = [set() for _ in arcs]
    for state, leaving in enumerate(arcs):
        for out, target in leaving.values():
            entering[target].add((out, state))
    certain = dict(finals)
    queue = list(finals)
    for target in queue:
        for out, state in entering[target]:
            offered, known = out + certain[target], certain.get(state)
            if known is None or not offered.startswith(known):
                size = len(offered) if known is None else shared_length(known, offered)
                certain[state] = offered[:size]
                queue.append(state)
    return Deterministic(
        initial + certain[0],
        [
            {a: ((out + certain[to])[len(certain[state]) :], to) for a, (out, to) in row.items()}
            for state, row in enumerate(arcs)
        ],
        {state: out[len(certain[state]) :] for state, out in finals.items()},
    )


def _merged(machine: Deterministic) -> Deterministic:
    """OpenFst minimises it as an acceptor whose labels are pairs of an input and an output."""
    initial, arcs, finals = machine
    end = len(arcs)
    rows = [*(dict(row) for row in arcs), {}]
    for state, out in finals.items():
        rows[state][""] = out, end
    pairs = sorted({(reads, out) for row in rows for reads, (out, _) in row.items()})
    labels = {pair: label for label, pair in enumerate(pairs, 1)}
    moves = ((n, labels[a, out], to) for n, row in enumerate(rows) for a, (out, to) in row.items())
    graph = fsts.graph_of(fsts.acceptor_of(len(rows), moves, [end]).minimize().arcsort())
    result = Deterministic(initial, [], {})
    numbers = Numbering(graph.start)
    for number, state in enumerate(numbers.order):
        result.arcs.append({})
        for arc in graph.arcs[state]:
            reads, out = pairs[arc.reads - 1]
            if reads:
                result.arcs[number][reads] = out, numbers[arc.target]
            else:
                result.finals[number] = out
    return result
