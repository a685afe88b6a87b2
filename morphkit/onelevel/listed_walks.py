"""The machines of a one-level process whose stems have a longest length.

There are then finitely many rows of kinds of cell (see `walker`). The best walk over each is found
by a search of its states and places. The machine reads the stem to learn which walk is due, goes
back, and follows it. The rows can be exponentially many in the length, so they count as states.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence

from pynini import Fst

from morphkit.core import graphs, limits
from morphkit.core.symbols import label_of
from morphkit.fst import fsts
from morphkit.onelevel.walker import END, SAME, SILENT, STOP, Action, Place, Walker, undecided
from morphkit.twoway import assembly
from morphkit.twoway.table import LEFT, RIGHT, Table

_Plan = tuple[Action, ...]
_Rest = tuple[tuple[tuple[int, ...], ...], _Plan]
"""The segments that may stand in each place that is still to come, and the walk for them."""
_STATES_PER_ROW = 10


def count_rows(walker: Walker) -> int | None:
    """None if there are infinitely many."""
    edges = [[place.target for place in row] for row in walker.places]
    outline = walker.outline
    return (
        None if graphs.cycles(edges) else graphs.count_paths(edges, outline.finals, outline.start)
    )


def listed_table(walker: Walker, symbols: Sequence[str]) -> Table:
    """Raises `NotOneWayError` if some stem has walks that differ."""
    return assembly.assembled([_Following(frozenset(_planned(walker)))], symbols)


def listed_fst(walker: Walker) -> Fst:
    """The same relation one way. Raises as `listed_table` does."""
    machines = []
    for plan, rows in graphs.by_key((plan, row) for row, plan in _planned(walker)).items():
        stems = fsts.minimal(
            fsts.union(fsts.concat(fsts.linear([]), *map(fsts.one_of, row)) for row in rows)
        )
        cells = [sorted({s for cell in column for s in cell}) for column in zip(*rows, strict=True)]
        machines.append(fsts.compose(stems, _one_way(plan, cells)))
    return fsts.optimized(fsts.union(machines))


def _one_way(plan: _Plan, cells: list[list[int]]) -> Fst:
    """A segment that is written before it is read is guessed, and one written after is kept."""
    # Each event reads a place, writes one, or does both; or else it writes a fixed segment.
    events: list[tuple[int | None, bool, int]] = []
    unread, place = len(cells), sum(action.move for action in plan)
    for move, writes in reversed(plan):
        place -= move
        if writes == SAME and place < unread:
            events += ((skipped, True, 0) for skipped in range(unread - 1, place, -1))
            events.append((unread := place, True, SAME))
        elif writes not in (SILENT, STOP.writes):
            events.append((place if writes == SAME else None, False, writes))
    events += ((skipped, True, 0) for skipped in reversed(range(unread)))
    events.reverse()
    last = {place: index for index, (place, _, _) in enumerate(events)}
    State = tuple[int, tuple[tuple[int, int], ...]]  # the next event, and the segments held

    def arcs(state: State) -> fsts.Arcs[State]:
        index, held = state[0], dict(state[1])
        for place, reads, writes in events[index : index + 1]:
            if place is None:
                yield 0, writes, 0, (index + 1, state[1])
                return
            for segment in [held[place]] if place in held else cells[place]:
                kept = (each for each in (held | {place: segment}).items() if last[each[0]] > index)
                yield segment * reads, segment * bool(writes), 0, (index + 1, tuple(kept))

    start: State = 0, ()
    return fsts.explore(start, arcs, lambda state: 0 if state[0] == len(events) else None)


def _planned(walker: Walker) -> list[_Rest]:
    limits.check("states", (count_rows(walker) or 0) * _STATES_PER_ROW, "the list of stems")
    return [
        (tuple(place.segments for place in row), plan)
        for row in _rows(walker, walker.outline.start)
        if (plan := _plan(walker, [*(place.kind for place in row), END]))
    ]


def _rows(walker: Walker, start: int) -> Iterator[tuple[Place, ...]]:
    stack: list[tuple[int, tuple[Place, ...]]] = [(start, ())]
    while stack:
        node, row = stack.pop()
        if node in walker.outline.finals:
            yield row
        stack += ((place.target, (*row, place)) for place in walker.places[node])


def _plan(walker: Walker, kinds: Sequence[int]) -> _Plan:
    nodes = graphs.Numbering((0, 0))
    edges = [
        [nodes[at + move, to] for (move, _), to in walker.moves(kinds[at], q) if at + move >= 0]
        for at, q in nodes.order
    ]
    ends = (n for (at, q), n in nodes.items() if kinds[at] == END and q in walker.finals)
    live = {nodes.order[number] for number in graphs.leading_to(edges, ends)}
    plan: list[Action] = []
    place, states = 0, frozenset([0])
    while live and STOP not in plan[-1:]:
        chosen = walker.choice(states, kinds[place], lambda q, by, at=place: (at + by, q) in live)  # type: ignore[misc]
        if chosen is None or len(plan) > len(live):
            raise undecided()
        action, states = chosen
        plan.append(action)
        place += action.move
    return tuple(plan)


class _Following:
    entry: Hashable = assembly.REWINDING

    def __init__(self, stems: frozenset[_Rest]) -> None:
        self._stems = stems

    def step(self, state: Hashable, symbol: str) -> assembly.Action:
        if state == self.entry:
            return self._stems, (), 1
        label = label_of(symbol)
        if isinstance(state, frozenset):
            if symbol == RIGHT:
                return next((((True, plan), (), -1) for rest, plan in state if not rest), None)
            later = frozenset((rest[1:], plan) for rest, plan in state if rest and label in rest[0])
            return (later, (), 1) if later and symbol != LEFT else None
        assert isinstance(state, tuple)
        is_going_back, plan = state
        if is_going_back:
            return ((False, plan), (), 1) if symbol == LEFT else (state, (), -1)
        move, writes = plan[0]
        if plan[0] == STOP:
            return (assembly.DONE, (), 1) if symbol == RIGHT else None
        if symbol == LEFT or (symbol == RIGHT and move > 0):
            return None
        return (False, plan[1:]), (label if writes == SAME else writes,) * bool(writes), move
