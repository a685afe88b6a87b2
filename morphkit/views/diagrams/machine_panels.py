"""The diagrams of two-way and buffered machines."""

from __future__ import annotations

import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator

from morphkit.buffered.languages import Language
from morphkit.core.columns import shortened
from morphkit.core.graphs import by_key, grouped
from morphkit.twoway.machine import TwoWayStep
from morphkit.twoway.table import LEFT, RIGHT
from morphkit.views.diagrams.figure import Edge, Node, Panel, Tone
from morphkit.views.diagrams.legend import NOTHING, Legend
from morphkit.views.diagrams.transducer_panels import check_drawn, weighed, written

_Template = tuple[str | None, ...]
"""An output, with None for the symbol that is read."""

_MOVES = {1: "+1", 0: "0", -1: "−1"}
_SETS: dict[str, tuple[Tone, str]] = {
    "G": ("blue", "In a state G, it starts to fill the buffer"),
    "H": ("orange", "In a state H, it matches the input with the buffer and empties it"),
    "K": ("green", "In a state K, it keeps the buffer while it reads on"),
}


def _lines(state: object) -> list[str]:
    return textwrap.wrap(shortened(str(state), 60), 7, break_long_words=False) or [""]


def two_way_panel(step: TwoWayStep, legend: Legend) -> Panel:
    machine = step.table
    check_drawn(len(machine.states), step.name)
    legend.note("a:b, +1 reads a, writes b and moves right; −1 moves left, and ε is nothing")
    legend.note(f"{LEFT} and {RIGHT} are the edges of the word")
    panel = Panel()
    numbers = {
        state: panel.add(Node(_lines(state), "final" if state in machine.finals else "state"))
        for state in machine.states
    }
    rows = by_key(
        ((state, t.target, t.move), (symbol, t.output))
        for (state, symbol), t in machine.transitions.items()
    )
    labels = []
    for (source, target, move), outputs in rows.items():
        for symbols, template in _by_template(dict(outputs)):
            recurs = None in template and len(symbols) > 1
            name = legend.name(symbols, machine.symbols, 9 if recurs else 18)
            if recurs:
                legend.note("A name that recurs on one arc is the same symbol each time")
            output = written(name if each is None else legend.symbol(each) for each in template)
            ends = numbers[source], numbers[target], move < 0
            labels.append((ends, f"{name}:{output}, {_MOVES[move]}"))
    for (tail, head, goes_left), lines in by_key(labels).items():
        edge = Edge(tail, head, lines)
        panel.edges.append(edge._replace(tone="orange", style="dashed") if goes_left else edge)
    panel.start_at(numbers[machine.start])
    return panel


def _by_template(outputs: dict[str, tuple[str, ...]]) -> Iterable[tuple[list[str], _Template]]:
    """The symbols by what is written for them. An affix may happen to hold the symbol itself."""

    def readings(symbol: str) -> Iterator[_Template]:
        output = outputs[symbol]
        yield output
        yield tuple(None if each == symbol else each for each in output)
        for place in (place for place, each in enumerate(output) if each == symbol):
            yield (*output[:place], None, *output[place + 1 :])

    votes = Counter(template for symbol in outputs for template in set(readings(symbol)))
    chosen = {symbol: max(readings(symbol), key=votes.__getitem__) for symbol in outputs}
    # An edge is in no class.
    keys = (((chosen[s], s if s in (LEFT, RIGHT) else ""), s) for s in outputs)
    return ((symbols, chosen[symbols[0]]) for symbols in grouped(keys))


def buffered_panel(language: Language, legend: Legend, name: str) -> Panel:
    machine = language.definition
    states = machine.states()
    check_drawn(len(states), name)
    panel, numbers = Panel(), {}
    for state, sets in states.items():
        roles = [letter for letter in _SETS if letter in sets]
        tone = _SETS[roles[0]][0] if roles else "plain"
        node = Node([*_lines(state), *roles], "final" if "F" in sets else "state", tone)
        numbers[state] = panel.add(node)
    for letter, (_, meaning) in _SETS.items():
        if any(letter in sets for sets in states.values()):
            legend.note(meaning)
    for ends, between in by_key(((t.source, t.target), t) for t in machine.transitions).items():
        lines = []
        alike = by_key(((not t.symbol, t.buffered, t.weight), t.symbol) for t in between)
        for (is_silent, buffered, weight), symbols in alike.items():
            label = NOTHING if is_silent else legend.name(symbols, language.alphabet.symbols, 18)
            if buffered is not None:
                legend.note("a:b reads a, where the buffer has b")
                label += f":{legend.symbol(buffered) or NOTHING}"
            lines.append(label + weighed(weight))
        panel.edges.append(Edge(numbers[ends[0]], numbers[ends[1]], lines))
    for state, sets in states.items():
        if "I" in sets:
            panel.start_at(numbers[state])
    return panel
