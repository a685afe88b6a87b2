"""One two-way machine for a chain in which one step has no FST, where that is easy to make.

What comes after that step must be subsequential left to right, so that it can run along with the
output. What comes before must need no memory at all, like an affix or a rule without a context.
"""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from pynini import Fst

from morphkit.algebra import squaring, twinning
from morphkit.algebra.onward import Subsequential, minimal_onward
from morphkit.algebra.realtime import real_time
from morphkit.algebra.words import LEFT_TO_RIGHT, Symbols
from morphkit.core import limits
from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError
from morphkit.oneway import fsts
from morphkit.oneway.process import Chain, NotOneWayError, Process, as_written
from morphkit.twoway.machine import TwoWay
from morphkit.twoway.one_way import OneWayVerdict
from morphkit.twoway.table import LEFT, RIGHT, Row

_TRIED_PAIRS = 20

_State = tuple[str, int, int]
"""That of the middle step, the move that led here, and the state of what comes after."""


def _steps(process: Process) -> Iterator[Process]:
    if isinstance(process, Chain):
        for part in process.parts:
            yield from _steps(part)
    else:
        yield process


def _has_fst(step: Process) -> bool:
    try:
        return step._machine is not None
    except NotOneWayError:
        return False


def _subsequential(fst: Fst, symbols: Iterable[str]) -> Subsequential | None:
    """Over these input symbols alone."""
    inputs = Alphabet(symbols)
    machine = real_time(fsts.compose(fsts.any_string(inputs.labels), fst))
    if not machine.starts or squaring.two_outputs(machine) or twinning.drift(machine):
        return None
    return minimal_onward(machine, LEFT_TO_RIGHT, inputs)


class AroundOneStep:
    def __init__(self, chain: Chain) -> None:
        steps = list(_steps(chain))
        places = [place for place, step in enumerate(steps) if not _has_fst(step)]
        if len(places) != 1 or as_written(middle := steps[places[0]]) is not middle:
            raise MorphkitError("more than one of its steps needs more than an FST")
        self._chain, self._middle = chain, TwoWay.from_process(middle)
        self._before, self._after = (
            Chain(part, chain._alphabet, chain.name)._machine
            for part in (steps[: places[0]], steps[places[0] + 1 :])
        )

    def two_way(self, symbols: Sequence[str]) -> TwoWay | None:
        """The chain's machine for words of these symbols."""
        before = _subsequential(self._before, symbols)
        if not before or len(before.arcs) > 1:
            return None
        stretches = {symbol: output for symbol, (output, _) in before.arcs[0].items()}
        stretches |= {LEFT: (LEFT, *before.initial), RIGHT: (*before.finals[0], RIGHT)}
        read = {symbol for stretch in stretches.values() for symbol in stretch}
        outputs = (each.output for key, each in self._middle.transitions.items() if key[1] in read)
        after = _subsequential(self._after, {s: None for output in outputs for s in output})
        if not after:
            return None
        rows = _composed(stretches, self._middle, after)
        return TwoWay(rows, 0, "end", symbols=symbols, name=self._chain.name)

    def refutation(self, symbols: Sequence[str]) -> OneWayVerdict | None:
        """On words of two symbols, the other steps are often simple enough. A no there is a no."""
        pairs = list(combinations(symbols, 2))
        for pair in random.Random(0).sample(pairs, min(len(pairs), _TRIED_PAIRS)):
            machine = self.two_way(pair)
            if machine and machine.one_way().exists is False:
                return machine.one_way()
        return None


def _composed(stretches: dict[str, Symbols], middle: TwoWay, after: Subsequential) -> list[Row]:
    """Each cell of the tape stands for the stretch that the earlier steps write for it."""
    states: list[_State] = [(middle.start, 1, 0)]
    numbers = {states[0]: 0}
    rows: list[Row] = []
    for number, here in enumerate(states):
        for symbol, stretch in stretches.items():
            # Only the start comes to the left edge from the left, and nothing to the right one
            # from the right.
            if (symbol, here[1]) in ((LEFT, 1), (RIGHT, -1)) and number:
                continue
            if not (crossed := _cross(middle, stretch, after, here)):
                continue
            there, output = crossed
            if symbol == LEFT and not number:
                output = after.initial + output
            if symbol == RIGHT and there[1] > 0:
                if there[0] in middle.finals and there[2] in after.finals:
                    rows.append((number, symbol, "end", output + after.finals[there[2]], 1))
                continue
            if numbers.setdefault(there, len(states)) == len(states):
                states.append(there)
            rows.append((number, symbol, numbers[there], output, there[1]))
        limits.check("states", len(rows), "the two-way machine of the chain")
    return rows


def _cross(
    middle: TwoWay, stretch: Symbols, after: Subsequential, entry: _State
) -> tuple[_State, Symbols] | None:
    """How the head leaves a stretch, and what has come out of `after` meanwhile."""
    state, move, later = entry
    position, output = 0 if move > 0 else len(stretch) - 1, list[str]()
    seen = set()
    while 0 <= position < len(stretch):
        transition = middle.transitions.get((state, stretch[position]))
        if transition is None or (state, position) in seen:
            return None
        seen.add((state, position))
        state, written, move = transition
        position += move
        for symbol in written:
            if symbol not in after.arcs[later]:
                return None
            more, later = after.arcs[later][symbol]
            output += more
    return (state, move, later), tuple(output)
