"""From passes, which are step functions, to one transition table with as few states as it needs.

The states that the passes reach are listed breadth first, dead ends are dropped, and states that
behave alike are merged (Moore 1956). Each round of merging is linear in the transitions.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from typing import Protocol

from morphkit.core.graphs import Numbering, leading_to, refined
from morphkit.core.symbols import symbol_of
from morphkit.fst.lattices import Labels
from morphkit.twoway.table import LEFT, RIGHT, Instruction, Table, check_size

Action = tuple[Hashable, Labels, int] | None
"""The next state, the output and the move; None for no transition."""
DONE, REWINDING = "done", "rewinding"

_Moves = dict[str, tuple[int, Labels, int]]
"""Of one state: symbol → next state, output, move."""


class Pass(Protocol):
    """A part of a machine. When it is DONE the next one starts, or the run has succeeded."""

    entry: Hashable

    def step(self, state: Hashable, symbol: str) -> Action: ...


def assembled(passes: Sequence[Pass], symbols: Sequence[str]) -> Table:
    numbers = Numbering[tuple[int, Hashable]]((0, passes[0].entry), (len(passes), DONE))
    states = numbers.order
    table: list[_Moves] = []
    size = 0
    for index, state in states:
        table.append({})
        cells = (LEFT,) if (index, state) == (0, REWINDING) else (LEFT, *symbols, RIGHT)
        for symbol in cells if state != DONE else ():
            if action := passes[index].step(state, symbol):
                target, output, move = action
                following = index, target
                if target == DONE and index + 1 == len(passes):
                    following = states[1]
                elif target == DONE:
                    following = index + 1, passes[index + 1].entry
                    is_back = following[1] == REWINDING
                    move = -(symbol != LEFT) if is_back else int(symbol != RIGHT)
                table[-1][symbol] = numbers[following], output, move
        size += len(table[-1])
        check_size(size)
    groups = _merged(table)
    names = _names(groups, states)
    transitions = {
        (name, symbol): Instruction(names[groups[target]], tuple(map(symbol_of, output)), move)
        for number, name in names.items()
        for symbol, (target, output, move) in table[number].items()
        if groups[target] >= 0
    }
    return Table("start", frozenset(["end"]), tuple(names.values()), tuple(symbols), transitions)


def _merged(table: list[_Moves]) -> list[int]:
    """For each state the first that behaves like it (Moore), or -1 if it cannot reach the end."""
    live = leading_to([[target for target, _, _ in moves.values()] for moves in table], [1])

    def signatures(blocks: list[int]) -> Iterator[Hashable]:
        for moves in table:
            yield tuple([(s, blocks[t], o, m) for s, (t, o, m) in moves.items() if t in live])

    blocks = refined(((state == 1, state in live) for state in range(len(table))), signatures)
    firsts: dict[int, int] = {}
    return [firsts.setdefault(b, state) if state in live else -1 for state, b in enumerate(blocks)]


def _names(groups: list[int], states: list[tuple[int, Hashable]]) -> dict[int, str]:
    names = {0: "start", 1: "end"}
    counts = [0] * states[1][0]
    for number in sorted(set(groups) - {-1, 0, 1}):
        index, state = states[number]
        counts[index] += state != REWINDING
        names[number] = (
            f"return {index}" if state == REWINDING else f"pass {index + 1}.{counts[index]}"
        )
    return names
