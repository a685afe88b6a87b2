"""The diagram of a one-way transducer or an acceptor."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import count

import pynini
from pynini import Fst

from morphkit.algebra.subsequential.onward import Rows, Subsequential, fst_of, inputs_of
from morphkit.algebra.words import LEFT_TO_RIGHT
from morphkit.core import limits
from morphkit.core.errors import LimitError
from morphkit.core.graphs import by_key
from morphkit.core.symbols import symbol_of
from morphkit.fst import fsts, marks
from morphkit.twoway.table import LEFT, RIGHT
from morphkit.views.diagrams.figure import Edge, Node, Panel, Shape
from morphkit.views.diagrams.legend import NOTHING, Legend, subscript
from morphkit.views.diagrams.symbolic import (
    SymbolicArc,
    SymbolicMachine,
    Term,
    Values,
    Variable,
    fold,
    value_of,
)

_FOLDED_ARCS = 2_000
"""The arcs that a machine may have before it is folded, for each state of a picture."""
_REPLACEMENTS = 6
_MARKS = {
    marks.OPEN: "⟦",
    marks.CLOSE: "⟧",
    marks.HOLE: "□",
    marks.COPY_OPEN: "⟪",
    marks.COPY_CLOSE: "⟫",
    marks.OPEN_OTHER: "⟨",
    marks.CLOSE_OTHER: "⟩",
    marks.START: "▷",
    marks.END: "◁",
}


def too_large(name: str) -> LimitError:
    return limits.exceeded("drawn_states", f"the picture of '{name}'")


def check_drawn(states: float, name: str) -> None:
    if states > limits.limit("drawn_states"):
        raise too_large(name)


def one_way_panel(machine: Fst, symbols: Sequence[str], legend: Legend, name: str) -> Panel:
    most = limits.limit("drawn_states")
    if fsts.count_arcs(machine) > most * _FOLDED_ARCS:
        raise too_large(name)
    # States that only write are counted here, though they are not drawn.
    if not (smallest := _folded(machine.write_to_string(), 4 * most)):
        raise too_large(name)
    return _Labeller(smallest, symbols, legend, fsts.has(machine, pynini.ACCEPTOR)).panel()


@lru_cache(maxsize=32)
def _folded(stored: bytes, most: int) -> SymbolicMachine | None:
    """Remembered, since the processes of a report share their steps."""
    machine = Fst.read_from_string(stored).connect()
    graph = fsts.graph_of(machine)
    has_twins = any(len({arc[:3] for arc in arcs}) < len(arcs) for arcs in graph.arcs)
    if has_twins or not fsts.has(machine, pynini.NO_EPSILONS):
        graph = fsts.graph_of(fsts.optimized(machine))
    forms = filter(None, (fold(graph, most, False), fold(graph, most)))
    return min(forms, key=lambda each: len(each.moves), default=None)


def subsequential_panel(machine: Subsequential, legend: Legend) -> Panel:
    """What it writes first and last stands on arcs that read the edges."""
    first, last = (LEFT, RIGHT) if machine.direction == LEFT_TO_RIGHT else (RIGHT, LEFT)
    legend.note(f"{LEFT} and {RIGHT} are the edges of the word")
    if machine.direction != LEFT_TO_RIGHT:
        legend.note("It reads and writes from the end of the word")
    end = len(machine.arcs) + 1
    rows: Rows = [{first: (machine.initial, 1)} if machine.arcs else {}]
    rows += ({a: (out, to + 1) for a, (out, to) in row.items()} for row in machine.arcs)
    for state, output in machine.finals.items():
        rows[state + 1][last] = output, end
    return one_way_panel(fst_of((), rows, {}), inputs_of(machine).symbols, legend, "the transducer")


def weighed(weight: float) -> str:
    return f" / {weight:g}" if weight else ""


def written(pieces: Iterable[str]) -> str:
    return " ".join(pieces) or NOTHING


class _Labeller:
    def __init__(
        self, folded: SymbolicMachine, symbols: Sequence[str], legend: Legend, accepts: bool
    ) -> None:
        self._folded, self._symbols, self._legend, self._accepts = folded, symbols, legend, accepts
        self._variables: dict[int, list[str]] = {0: []}
        """The names of each state's variables, in the order in which the states are reached."""

    def panel(self) -> Panel:
        folded, queue = self._folded, [0]
        labels: list[tuple[tuple[int, int], str]] = []
        leaving = by_key((move.source, move) for move in folded.moves)
        if not self._accepts:
            self._legend.note("a:b reads a and writes b, and ε is nothing")
        for state in queue:
            for move in leaving.get(state, ()):
                queue += [move.target] * (move.target not in self._variables)
                labels += (((state, move.target), self._label(m)) for m in self._spelled_out(move))
        numbers = {state: number for number, state in enumerate(queue)}
        panel = Panel()
        for state, number in numbers.items():
            held = " ".join(self._variables[state])
            lines = [f"{number}{weighed(folded.finals.get(state, 0))}", *[held] * bool(held)]
            shape: Shape = "final" if state in folded.finals else "state"
            panel.add(Node(lines, shape, "blue" if held else "plain"))
        for (source, target), lines in by_key(labels).items():
            panel.edges.append(Edge(numbers[source], numbers[target], lines))
        panel.start_at(0)
        if any(folded.finals.values()) or any(move.weight for move in folded.moves):
            self._legend.note("A number after / is a weight")
        return panel

    def _spelled_out(self, move: SymbolicArc) -> list[SymbolicArc]:
        """A few replacements read better one by one than as a change of a variable."""
        own = len(self._variables[move.source])
        changed = [
            t for t in move.writes if isinstance(t, Variable) and t.place == own and t.changes
        ]
        if not changed or own in move.passed or len(move.choices) > _REPLACEMENTS:
            return [move]
        singles = []
        for choice in move.choices:
            writes = (value_of(t, [choice] * (own + 1)) if t in changed else t for t in move.writes)
            singles.append(move._replace(choices=(choice,), writes=tuple(filter(None, writes))))
        return singles

    def _label(self, move: SymbolicArc) -> str:
        names = [*self._variables[move.source], self._own_name(move)]
        arriving = [names[place] for place in move.passed]
        expected = self._variables.setdefault(move.target, arriving)
        renamed = [f"{a} ← {b}" for a, b in zip(expected, arriving, strict=True) if a != b]
        if renamed:
            self._legend.note("(x ← y) means that y is remembered as x from here on")
        label = self._term(move.reads, names) if move.reads else NOTHING
        if not self._accepts:
            label += ":" + written(self._term(term, names) for term in move.writes)
        return label + weighed(move.weight) + f" ({', '.join(renamed)})" * bool(renamed)

    def _own_name(self, move: SymbolicArc) -> str:
        held = self._variables[move.source]
        uses = [
            term
            for term in (move.reads, *move.writes)
            if isinstance(term, Variable) and term.place == len(held)
        ]
        if not move.choices:
            return ""
        if len(held) not in move.passed:
            name = self._set(move.choices, 18 if len(uses) == 1 else 9)
            if len(uses) > 1 and len(move.choices) > 1:
                self._legend.note("A name that recurs on one arc is the same symbol each time")
            return name
        self._legend.note("A name with a subscript is a symbol that the machine remembers")
        kind = self._set(move.choices, 0)
        # A name that the source holds would read as "the same symbol again".
        names = (kind + subscript(number) for number in count(1))
        return next(name for name in names if name not in held)

    def _set(self, labels: Values, inline: int) -> str:
        return self._legend.name([*map(self._spelled, labels)], self._symbols, inline)

    def _spelled(self, label: int) -> str:
        if marks.is_mark(label):
            self._legend.note(
                "Brackets and other shapes are marks that one step leaves for the next"
            )
            return _MARKS.get(label, "◆")
        return symbol_of(label)

    def _term(self, term: Term, names: Sequence[str]) -> str:
        if isinstance(term, int):
            return self._legend.symbol(self._spelled(term))
        if not term.changes:
            return names[term.place]
        changes = (
            f"{self._term(old, names)} → {self._term(new, names) if new else NOTHING}"
            for old, new in term.changes
        )
        return f"{self._legend.letter('the change ' + ', '.join(changes))}({names[term.place]})"
