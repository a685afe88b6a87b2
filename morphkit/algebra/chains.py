"""One two-way machine for a chain in which one step has no FST, where that is easy to make.

What comes after that step must be subsequential left to right, so that it can run along with the
output. What comes before must need no memory at all, like an affix or a rule without a context.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from morphkit.algebra import squaring
from morphkit.algebra.onward import Subsequential, minimal_onward
from morphkit.algebra.realtime import real_time
from morphkit.algebra.words import LEFT_TO_RIGHT, Symbols
from morphkit.core import limits
from morphkit.core.errors import MorphkitError
from morphkit.oneway.process import Chain, NotOneWayError, Process, as_written
from morphkit.twoway.machine import TwoWay
from morphkit.twoway.table import LEFT, RIGHT, Row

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


def _subsequential(steps: Sequence[Process], chain: Chain) -> Subsequential | None:
    machine = real_time(Chain(steps, chain._alphabet, chain.name)._machine)
    if not machine.starts or squaring.two_outputs(machine) or squaring.drift(machine):
        return None
    return minimal_onward(machine, LEFT_TO_RIGHT, chain._alphabet)


def two_way_of_chain(chain: Chain) -> TwoWay:
    steps = list(_steps(chain))
    places = [place for place, step in enumerate(steps) if not _has_fst(step)]
    if len(places) == 1 and as_written(middle := steps[places[0]]) is middle:
        before = _subsequential(steps[: places[0]], chain)
        after = _subsequential(steps[places[0] + 1 :], chain)
        if before and len(before.arcs) == 1 and after:
            return _composed(before, TwoWay.from_process(middle), after, chain)
    raise MorphkitError("its steps could not be made into one two-way machine")


def _composed(before: Subsequential, middle: TwoWay, after: Subsequential, chain: Chain) -> TwoWay:
    """Each cell of the tape stands for the stretch that `before` writes for it."""
    stretches = {symbol: output for symbol, (output, _) in before.arcs[0].items()}
    stretches |= {LEFT: (LEFT, *before.initial), RIGHT: (*before.finals[0], RIGHT)}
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
    return TwoWay(rows, 0, "end", symbols=chain._alphabet, name=chain.name)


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
