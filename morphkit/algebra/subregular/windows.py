"""The least window that tells the state of a deterministic machine.

Strictly local sets and functions all ask one thing: do the last k−1 symbols of some view of a
prefix (its input or its output, perhaps on a tier) tell the state of the minimal machine? Read any
string of that view from all states at once. It is ambiguous if it can end in two states, and k is
two more than the longest ambiguous string. If a loop leads to an ambiguity, there is no k.

Rogers and Lambert (2019, Extracting subregular constraints from regular stringsets) follow sets of
states in this way for SL. The sets are usually few. Where they are not, pairs of states are
followed, which takes time quadratic in the machine.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import combinations_with_replacement
from typing import NamedTuple

from morphkit.algebra.words import Symbols
from morphkit.core import graphs, limits

Rows = Sequence[Mapping[str, tuple[Symbols, int]]]
View = Callable[[str, Symbols], Symbols]
"""What is seen of an arc that reads a symbol and writes some. It reads "" before the word."""

_PADDING = "\0"
"""Stands before the word any number of times, so that a short prefix is compared whole."""
_WORK_PER_STATE = 2
_Nodes = frozenset[int]
_Pair = tuple[int, int]


class Prefixes(NamedTuple):
    """`first`, then `loop` any number of times, then `last`."""

    first: Symbols
    loop: Symbols
    last: Symbols

    def word(self, rounds: int) -> Symbols:
        return self.first + self.loop * rounds + self.last


class Window(NamedTuple):
    k: int | None
    """The least; None if there is none."""
    confused: tuple[Prefixes, Prefixes] | None
    """They reach different states. Their views end alike for k−2 symbols, or else for n or more
    after n rounds."""


def least_window(initial: Symbols, rows: Rows, view: View) -> Window:
    """For a minimal machine that starts in state 0. Raises `LimitError` if the work is too much."""
    if len(rows) < 2:
        return Window(1, None)
    for state, row in enumerate(rows):
        for symbol, (writes, target) in row.items():
            if target != state and not view(symbol, writes):
                way = way_to(rows, state)
                return Window(None, (Prefixes(way, (), ()), Prefixes(way, (), (symbol,))))
    graph = _Seen(initial, rows, view)
    everything = range(len(graph.moves))
    room = _WORK_PER_STATE * limits.limit("states")
    pairs = len(everything) ** 2
    found = graph.search([frozenset(everything)], min(room, max(pairs, 100) * graph.width))
    if not found and pairs < room:
        found = graph.search(map(frozenset, combinations_with_replacement(everything, 2)), room)
    if not found:
        raise limits.exceeded("states", "the search for a window")
    return found


def way_to(rows: Rows, state: int) -> Symbols:
    """A shortest input that leads to a state."""
    path, _ = graphs.shortest_path(
        0, lambda here: ((symbol, move[1]) for symbol, move in rows[here].items()), state.__eq__
    )
    return tuple(path)


class _Seen:
    """The machine with one seen symbol on each arc. Its states come first among the nodes."""

    def __init__(self, initial: Symbols, rows: Rows, view: View) -> None:
        self._states = self._start = len(rows)
        nodes = graphs.Numbering[tuple[Symbols, int]](*(((), q) for q in range(len(rows))))
        start = nodes[(), -1]
        self.moves: list[dict[str, dict[int, str]]] = []
        """For each node and seen symbol, the next nodes with what is read on the way."""
        for unseen, state in nodes.order:
            self.moves.append(leaving := {})
            if unseen:
                leaving[unseen[0]] = {nodes[unseen[1:], state]: ""}
            elif state < 0:
                leaving[_PADDING] = {start: "", nodes[view("", initial), 0]: ""}
            else:
                for symbol, (writes, target) in rows[state].items():
                    if seen := view(symbol, writes):
                        leaving.setdefault(seen[0], {}).setdefault(nodes[seen[1:], target], symbol)
        self.width = max(map(len, self.moves))

    def _is_ambiguous(self, nodes: _Nodes) -> bool:
        return sum(node < self._states for node in nodes) > 1

    def search(self, roots: Iterable[_Nodes], room: int) -> Window | None:
        """None if there is not `room` for the work."""
        sets = graphs.Numbering[_Nodes](*roots)
        starts = range(len(sets))
        arcs: list[dict[int, str]] = []
        for number, nodes in enumerate(sets.order):
            following: dict[str, set[int]] = {}
            for node in nodes:
                room -= len(self.moves[node])
                for seen, targets in self.moves[node].items():
                    following.setdefault(seen, set()).update(targets)
            if room < 0:
                return None
            arcs.append({})
            for seen, reached in following.items():
                arcs[number].setdefault(sets[frozenset(reached)], seen)
            if number in arcs[number] and self._is_ambiguous(nodes):
                return Window(None, self._pumped(nodes, [arcs[number][number]], []))
        edges = [[*row] for row in arcs]
        ambiguous = {n for n, nodes in enumerate(sets.order) if self._is_ambiguous(nodes)}
        useful = graphs.leading_to(edges, ambiguous)

        def steps(number: int) -> Iterable[tuple[str, int]]:
            return ((seen, target) for target, seen in arcs[number].items())

        if looping := [min(each) for each in graphs.cycles(edges) if each[0] in useful]:
            home = min(looping)
            loop, _ = graphs.shortest_path(-1, lambda n: steps(home if n < 0 else n), home.__eq__)
            last, _ = graphs.shortest_path(home, steps, ambiguous.__contains__)
            return Window(None, self._pumped(sets.order[home], loop, last))
        longest: dict[int, tuple[int, int]] = {}  # the length, and the next set
        for number in (each[0] for each in graphs.components(edges) if each[0] in useful):
            onward = [(longest[n][0] + 1, n) for n in edges[number] if n in useful]
            longest[number] = max(onward, key=lambda each: each[0], default=(0, -1))
        first = here = max((n for n in starts if n in useful), key=lambda n: longest[n][0])
        string = []
        while (then := longest[here][1]) >= 0:
            string.append(arcs[here][then])
            here = then
        return Window(len(string) + 2, self._pumped(sets.order[first], [], string))

    def _pumped(self, home: _Nodes, loop: list[str], last: list[str]) -> tuple[Prefixes, Prefixes]:
        """Trace two states back through `last`, and round `loop` until a pair of nodes recurs."""
        ending, looping = self._steps_back(home, last), self._steps_back(home, loop)
        one, other, *_ = sorted(ending[0] if ending else home)
        pair, read = _traced(ending, (one, other))
        visited, rounds = dict[_Pair, int](), [read]
        while pair not in visited:
            visited[pair] = len(rounds)
            pair, read = _traced(looping, pair)
            rounds.append(read)
        cut = visited[pair]

        def prefixes(side: int) -> Prefixes:
            def joined(parts: list[list[Symbols]]) -> Symbols:
                return tuple(symbol for part in reversed(parts) for symbol in part[side])

            way, _ = graphs.shortest_path(self._start, self._reading, pair[side].__eq__)
            return Prefixes(tuple(filter(None, way)), joined(rounds[cut:]), joined(rounds[:cut]))

        return prefixes(0), prefixes(1)

    def _reading(self, node: int) -> Iterable[tuple[str, int]]:
        return ((read, to) for targets in self.moves[node].values() for to, read in targets.items())

    def _steps_back(self, nodes: _Nodes, string: list[str]) -> list[dict[int, tuple[int, str]]]:
        """From the end of the string: for each node reached, one before it and what was read."""
        steps = []
        for seen in string:
            arcs = ((n, self.moves[n].get(seen, {})) for n in sorted(nodes, reverse=True))
            steps.append({to: (n, read) for n, targets in arcs for to, read in targets.items()})
            nodes = frozenset(steps[-1])
        return steps[::-1]


def _traced(steps: list[dict[int, tuple[int, str]]], pair: _Pair) -> tuple[_Pair, list[Symbols]]:
    origins, inputs = [], []
    for node in pair:
        symbols = []
        for step in steps:
            node, read = step[node]
            symbols.append(read)
        origins.append(node)
        inputs.append(tuple(filter(None, reversed(symbols))))
    return (origins[0], origins[1]), inputs
