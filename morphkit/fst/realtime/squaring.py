"""Two paths on one input: is a relation a function, and is that function subsequential?

Both are read off the delays between the two outputs. A function has none left at the end of a word.
It is subsequential if no loop that both paths take changes their delay (Choffrut's twinning
property). Both tests take polynomial time, and determinise nothing. They walk the product of the
machine with itself (Béal, Carton, Prieur and Sakarovitch 2003, Squaring transducers), which has at
most states² pairs, and keep at most three delays for each pair.
"""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator
from functools import cache
from typing import NamedTuple

from morphkit.core import graphs, limits
from morphkit.core.progress import progress
from morphkit.fst.realtime.transducer import Delay, RealTime, delay

TwinPath = tuple[str, str, str]
"""What is read, and what each of the two paths writes."""
_ROOT = 0
_NO_DELAY = "", ""


def _joined(steps: Iterable[TwinPath]) -> TwinPath:
    columns = list(zip(("", "", ""), *steps, strict=True))
    return "".join(columns[0]), "".join(columns[1]), "".join(columns[2])


def _after(before: Delay, step: TwinPath) -> Delay:
    if step[1] == step[2] and before == _NO_DELAY:
        return before
    return delay(before[0] + step[1], before[1] + step[2])


class _Square:
    """The pairs of states that one input can reach, numbered as they are found."""

    def __init__(self, machine: RealTime, kept: Container[int]) -> None:
        self.machine, self._kept = machine, kept
        self.pairs = [(-1, -1)]  # the root, whose arcs read nothing and lead to the starts
        self._numbers: dict[tuple[int, int], int] = {}
        self._leaving = cache(self._kept_arcs)
        self._most = limits.limit("states")

    def _kept_arcs(self, state: int) -> dict[str, list[tuple[str, int]]]:
        arcs = self.machine.arcs[state] if state >= 0 else {"": self.machine.starts}
        return {reads: [m for m in moves if m[1] in self._kept] for reads, moves in arcs.items()}

    def arcs(self, node: int) -> Iterator[tuple[TwinPath, int]]:
        ones, others = map(self._leaving, self.pairs[node])
        for reads, moves in ones.items():
            if reads in others:
                for one, p in moves:
                    for other, q in others[reads]:
                        yield (reads, one, other), self._numbers.get((p, q)) or self._add(p, q)

    def _add(self, p: int, q: int) -> int:
        if len(self.pairs) > self._most:
            raise limits.exceeded("states", "the product of the machine with itself")
        self._numbers[p, q] = len(self.pairs)
        self.pairs.append((p, q))
        return len(self.pairs) - 1

    def path(self, source: int, goal: int) -> TwinPath:
        return _joined(graphs.shortest_path(source, self.arcs, goal.__eq__)[0])


class _Visit(NamedTuple):
    """A pair with one of its delays, and the way there."""

    node: int
    delay: Delay
    trail: graphs.Trail[TwinPath] = None

    def then(self, step: TwinPath, node: int) -> _Visit:
        return _Visit(node, _after(self.delay, step), (step, self.trail))

    def way(self, since: _Visit | None = None) -> TwinPath:
        """From the root, or from an earlier visit on the way."""
        return _joined(graphs.unwound(self.trail)[len(graphs.unwound(since and since.trail)) :])


def two_outputs(machine: RealTime) -> TwinPath | None:
    """An input and two outputs for it; None for a function."""
    if not machine.guessing:
        return None
    if machine.mirror.guessing < machine.guessing:
        found = _two_outputs(machine.mirror)
        return found and (found[0][::-1], found[1][::-1], found[2][::-1])
    return _two_outputs(machine)


def _two_outputs(machine: RealTime) -> TwinPath | None:
    # Two delays for each pair are enough: if the pair leads to the end, one of them is wrong.
    square = _Square(machine, range(len(machine.arcs)))
    visits = [_Visit(_ROOT, _NO_DELAY)]
    known: dict[int, list[Delay]] = {}
    with progress("Looking for two outputs") as advance:
        for visit in visits:
            advance(1)
            p, q = square.pairs[visit.node]
            for one in machine.ends[p] if p >= 0 else ():
                for other in machine.ends[q]:
                    if visit.delay[0] + one != visit.delay[1] + other:
                        return _joined([visit.way(), ("", one, other)])
            if p == q and visit.delay != _NO_DELAY:
                rest, output = machine.ending(p)
                return _joined([visit.way(), (rest, output, output)])
            for step, target in square.arcs(visit.node):
                delays = known.setdefault(target, [])
                if len(delays) < 2 and (later := _after(visit.delay, step)) not in delays:
                    delays.append(later)
                    visits.append(_Visit(target, later, (step, visit.trail)))
    return None


class TwinningViolation(NamedTuple):
    """Two paths that read `start`, then `loop` any number of times, and grow apart."""

    start: TwinPath
    loop: TwinPath
    states: tuple[int, int]


def twinning_violation(machine: RealTime) -> TwinningViolation | None:
    """What keeps a function from being subsequential; None if it is."""
    if not machine.guessing:
        return None
    square = _Square(machine, machine.endless)
    edges: dict[int, set[int]] = {}
    found = _first_look(square, edges)
    return found or _full_look(square, [[*edges[node]] for node in range(len(edges))])


def _first_look(square: _Square, edges: dict[int, set[int]]) -> TwinningViolation | None:
    """Build the square depth first. Most violations show at once, before it has grown large."""
    root = _Visit(_ROOT, _NO_DELAY)
    open_visits = {_ROOT: root}
    stack = [(root, square.arcs(_ROOT))]
    edges[_ROOT] = set()
    with progress("Testing the twinning property") as advance:
        while stack:
            visit, arcs = stack[-1]
            for step, target in arcs:
                edges[visit.node].add(target)
                if target not in edges:
                    edges[target] = set()
                    open_visits[target] = visit.then(step, target)
                    stack.append((open_visits[target], square.arcs(target)))
                    break
                earlier = open_visits.get(target)
                if earlier and _after(visit.delay, step) != earlier.delay:
                    return _shortened(square, earlier, visit.then(step, target).way(earlier))
            else:
                del open_visits[stack.pop()[0].node]
                advance(1)
    return None


def _shortened(square: _Square, visit: _Visit, loop: TwinPath) -> TwinningViolation:
    """The violation at a visit, with a shortest start and loop where those show it too."""
    back = graphs.shortest_path(
        -1,
        lambda node: square.arcs(visit.node if node < 0 else node),
        visit.node.__eq__,
    )
    start, loop = next(
        (start, each)
        for each in (_joined(back[0]), loop)
        for start in (square.path(_ROOT, visit.node), visit.way())
        if _after(delay(*start[1:]), each) != delay(*start[1:])
    )
    return TwinningViolation(start, loop, square.pairs[visit.node])


def _full_look(square: _Square, edges: list[list[int]]) -> TwinningViolation | None:
    """Try each delay that matters on all the loops of each component."""
    cyclic = graphs.cycles(edges)
    visits = _delays(square, graphs.leading_to(edges, map(min, cyclic)))
    for members in cyclic:
        for visit in visits[min(members)]:
            if loop := _changing_loop(square, visit, set(members)):
                return _shortened(square, visit, loop)
    return None


def _delays(square: _Square, before_loops: set[int]) -> dict[int, list[_Visit]]:
    """At most three delays for each pair, such that a loop which keeps them keeps all.

    In the free group, the delays that a loop keeps are none, one, a line or all, as in geometry.
    """
    queue = [_Visit(_ROOT, _NO_DELAY)]
    visits: dict[int, list[_Visit]] = {}
    for visit in queue:
        for step, target in square.arcs(visit.node):
            known = visits.setdefault(target, [])
            if len(known) < 3 and target in before_loops:
                later, delays = _after(visit.delay, step), [each.delay for each in known]
                if later not in delays and (len(known) < 2 or not _in_line(*delays, later)):
                    known.append(_Visit(target, later, (step, visit.trail)))
                    queue.append(known[-1])
    return visits


def _in_line(base: Delay, *others: Delay) -> bool:
    """Whether the two differences from `base` commute, so that they are powers of one word."""

    def signed(inverted: str, upright: str) -> list[int]:
        return [*(~ord(c) for c in reversed(inverted)), *map(ord, upright)]

    def reduced(letters: list[int]) -> list[int]:
        kept: list[int] = []
        for letter in letters:
            if kept and kept[-1] == ~letter:
                kept.pop()
            else:
                kept.append(letter)
        return kept

    one, other = (signed(base[1], base[0]) + signed(*each) for each in others)
    return reduced(one + other) == reduced(other + one)


def _changing_loop(square: _Square, origin: _Visit, component: set[int]) -> TwinPath | None:
    first = {origin.node: origin}
    queue = [origin]
    for visit in queue:
        for step, target in square.arcs(visit.node):
            if target not in component:
                continue
            if target not in first:
                first[target] = visit.then(step, target)
                queue.append(first[target])
            elif first[target].delay != _after(visit.delay, step):
                back = square.path(target, origin.node)
                rivals = first[target], visit.then(step, target)
                loops = (_joined([rival.way(origin), back]) for rival in rivals)
                return next(loop for loop in loops if _after(origin.delay, loop) != origin.delay)
    return None
