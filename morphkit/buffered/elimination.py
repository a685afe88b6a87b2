"""From a folded machine to a copying expression, by eliminating states (Wang's Theorem 6).

A state is taken out by joining each arc into it with each arc out of it; a base and its copy count
as one arc. That takes states³ steps, and the text can grow exponentially, so the cheapest state
goes first.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from pynini import Fst

from morphkit.buffered.marked import OTHER_LABEL
from morphkit.core import limits
from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import LimitError
from morphkit.core.symbols import symbol_of
from morphkit.fst import fsts
from morphkit.fst.marks import CLOSE, OPEN, is_mark

_EITHER, _SEQUENCE, _POSTFIX, _ATOM = range(4)
_FIRST, _LAST = -1, -2


class _Term(NamedTuple):
    text: str
    binding: int = _ATOM
    parts: tuple[_Term, ...] = ()
    """Of a sequence."""

    def within(self, binding: int) -> str:
        return self.text if self.binding >= binding else f"({self.text})"

    def followed_by(self, operator: str) -> _Term:
        return _Term(self.within(_ATOM) + operator, _POSTFIX)


_NOTHING = _Term("0")
_NO_WORD = _Term("!(.*)", _SEQUENCE)


def _sequence(*terms: _Term) -> _Term:
    parts: list[_Term] = []
    for term in terms:
        first, *others = term.parts or [term]
        if parts and first == parts[-1].followed_by("*"):
            first = parts.pop().followed_by("+")
        parts += [first, *others] * (term != _NOTHING)
    if len(parts) < 2:
        return parts[0] if parts else _NOTHING
    return _Term(" ".join(part.within(_SEQUENCE) for part in parts), _SEQUENCE, tuple(parts))


def _either(first: _Term | None, second: _Term) -> _Term:
    if first is None or first == second:
        return second
    if _NOTHING in (first, second):
        other = second if first == _NOTHING else first
        if other.binding == _POSTFIX and other.text[-1] in "+*":
            return _Term(other.text[:-1] + "*", _POSTFIX)
        return other.followed_by("?")
    return _Term(f"{first.text} | {second.text}", _EITHER)


def expression_of(template: Fst, alphabet: Alphabet) -> str:
    """For a template with one hole after each base."""
    return _Writer(alphabet).term(template).text


def _smallest(acceptor: Fst) -> Fst:
    """The text can double with each state, and a deterministic machine may have many more."""
    given = fsts.unweighted(acceptor).rmepsilon().connect()
    forms = [given]
    with limits.limits(max_states=4 * given.num_states() + 100):
        with suppress(LimitError):
            forms.insert(0, fsts.minimal(given))
        with suppress(LimitError):
            forms.append(fsts.reverse(fsts.minimal(fsts.reverse(given))).connect())
    return min(forms, key=lambda form: form.num_states())


class _Writer:
    def __init__(self, alphabet: Alphabet) -> None:
        self._alphabet = alphabet

    def term(self, acceptor: Fst) -> _Term:
        graph = fsts.graph_of(_smallest(acceptor))
        if graph.start < 0:
            return _NO_WORD
        edges = {_FIRST: {graph.start: _NOTHING}}
        pending = [graph.start]
        while pending:
            state = pending.pop()
            if state not in edges and state != _LAST:
                edges[state] = {}
                for target, term in self._leaving(graph, state):
                    edges[state][target] = _either(edges[state].get(target), term)
                pending += edges[state]
        return _eliminated(edges)

    def _leaving(self, graph: fsts.Graph, state: int) -> Iterator[tuple[int, _Term]]:
        if state in graph.finals:
            yield _LAST, _NOTHING
        classes: dict[int, set[int]] = {}
        for label, _, _, target in graph.arcs[state]:
            if label == OPEN:
                for end, base in _bases(graph, target):
                    yield end, self.term(base).followed_by("^C")
            else:
                classes.setdefault(target, set()).add(label)
        yield from ((target, self._class(sorted(labels))) for target, labels in classes.items())

    def _class(self, labels: list[int]) -> _Term:
        if OTHER_LABEL not in labels:
            return self._choice(labels)
        missing = sorted(set(self._alphabet.labels) - set(labels))
        return _Term(f"(. & !{self._choice(missing).within(_ATOM)})" if missing else ".")

    def _choice(self, labels: Iterable[int]) -> _Term:
        symbols = [self._quoted(symbol_of(label)) for label in labels]
        return _Term(" | ".join(symbols), _EITHER if len(symbols) > 1 else _ATOM)

    def _quoted(self, symbol: str) -> str:
        if symbol == "'":
            return "'''"
        is_bare = symbol.isalnum() and symbol != "0" and symbol not in self._alphabet.classes
        return symbol if is_bare else "'" + symbol.replace("'", "''") + "'"


def _bases(graph: fsts.Graph, start: int) -> Iterator[tuple[int, Fst]]:
    """For each state after a copy, the bases that lead there."""
    ends: dict[int, set[int]] = {}

    def arcs(state: int) -> Iterator[fsts.Arc]:
        for arc in graph.arcs[state]:
            if arc.reads == CLOSE:
                ends.setdefault(state, set()).update(hole.target for hole in graph.arcs[arc.target])
            elif not is_mark(arc.reads):
                yield arc

    def leading_to(end: int | None) -> Fst:
        return fsts.explore(start, arcs, lambda state: 0 if end in ends.get(state, ()) else None)

    leading_to(None)
    return ((end, leading_to(end)) for end in sorted(set().union(*ends.values())))


def _eliminated(edges: dict[int, dict[int, _Term]]) -> _Term:
    """Takes out first the state that adds the least text."""
    sources: dict[int, set[int]] = {state: set() for state in [*edges, _LAST]}
    for state, leaving in edges.items():
        for target in leaving:
            sources[target].add(state)

    def cost(state: int) -> int:
        before = [len(edges[source][state].text) for source in sources[state] - {state}]
        after = [len(term.text) for target, term in edges[state].items() if target != state]
        return sum(before) * len(after) + sum(after) * len(before)

    queue = sorted((cost(state), state) for state in edges if state != _FIRST)
    size = 0
    while queue:
        known, state = heapq.heappop(queue)
        if (now := cost(state)) > known:
            heapq.heappush(queue, (now, state))
            continue
        leaving = edges.pop(state)
        loop = leaving.pop(state).followed_by("*") if state in leaving else _NOTHING
        size -= sum(len(term.text) for term in leaving.values())
        for target in leaving:
            sources[target].discard(state)
        for source in sorted(sources.pop(state) - {state}):
            entering = edges[source].pop(state)
            size -= len(entering.text)
            for target, term in leaving.items():
                through = _sequence(entering, loop, term)
                edges[source][target] = _either(edges[source].get(target), through)
                sources[target].add(source)
                size += len(through.text)
                limits.check("word_length", size, "the expression")
    return edges[_FIRST][_LAST]
