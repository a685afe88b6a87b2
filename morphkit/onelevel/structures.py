"""A word with its skips, repeats, syllables and stress.

The paths of an automaton are listed by A* search with the exact distance to the end, so no dead end
is met, and the work grows with what is listed.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count

from morphkit.core import graphs
from morphkit.core.display import Displayable
from morphkit.core.symbols import nfc, symbol_of
from morphkit.onelevel.automata import Costs, SetAutomaton
from morphkit.onelevel.sets import Space, SymbolSet


@dataclass(frozen=True)
class Structure(Displayable):
    """One way in which a one-level process builds a word.

    `OneLevel.structures` gives these. Pick them over `apply` to see the skips, repeats, syllables
    and stress behind a word; `str` gives the path.
    """

    text: str
    path: tuple[str, ...]
    """The segments in order, with "skip" and "repeat" between them."""
    values: tuple[dict[str, str], ...]
    """For each item of the path, its value in every dimension that the constraints decide."""
    syllables: str
    """As in ka.ˈkɔɔw; empty if the constraints leave a syllable role open."""
    cost: float

    def __str__(self) -> str:
        return " ".join(self.path)

    def __hash__(self) -> int:
        return hash((self.path, self.syllables))


def structures_of(space: Space, automaton: SetAutomaton, costs: Costs) -> Iterator[Structure]:
    """One for each path of a trimmed automaton and each choice of its segments, shortest first."""
    steps = [[(1, target) for _, _, target in row] for row in automaton.arcs]
    remaining, later = graphs.distances(steps, automaton.finals), count(0, -1)
    queue: list[tuple[int, int, int, int, graphs.Trail[SymbolSet]]] = (
        [(0, 0, 0, 0, None)] if automaton.arcs else []
    )
    while queue:
        _, _, length, state, trail = heapq.heappop(queue)
        if state in automaton.finals:
            yield _structure(space, graphs.unwound(trail), costs)
        for symbols, _, target in reversed(automaton.arcs[state]):
            for choice in reversed(_choices(space, symbols)):
                estimate = length + 1 + remaining[target]
                heapq.heappush(queue, (estimate, next(later), length + 1, target, (choice, trail)))


def _choices(space: Space, symbols: SymbolSet) -> list[SymbolSet]:
    """The set, divided by segment, and by syllable role if some constraint has a say in that."""
    choices = []
    for label in space.segments_in(symbols):
        segment = space.meet(symbols, space.segment(label))
        roles = space.values_in(segment)["role"]
        if 1 < len(roles) < len(space.dimensions["role"]):
            choices += [space.meet(segment, space.of_value("role", role)) for role in roles]
        else:
            choices.append(segment)
    return choices or [symbols]


def _structure(space: Space, sets: Sequence[SymbolSet], costs: Costs) -> Structure:
    path, values, segments = [], [], []
    for symbols in sets:
        decided = {}
        if labels := space.segments_in(symbols):
            decided = {d: v[0] for d, v in space.values_in(symbols).items() if len(v) == 1}
            segments.append((symbol_of(labels[0]), decided))
        path.append(segments[-1][0] if labels else "skip" if symbols == space.skip else "repeat")
        values.append(decided)
    text = nfc("".join(segment for segment, _ in segments))
    cost = sum(costs.of(space, symbols) for symbols in reversed(sets))
    return Structure(text, tuple(path), tuple(values), _syllables(segments), cost)


def _syllables(segments: Sequence[tuple[str, dict[str, str]]]) -> str:
    """A syllable is stressed if its nucleus is: a copied onset keeps the stress of its source."""
    syllables, has_nucleus = [""], False
    for segment, values in segments:
        if (role := values.get("role")) is None:
            return ""
        if has_nucleus and role != "Cod":
            syllables[-1] += segment * (role == "CO")
            syllables.append("")
            has_nucleus = False
        syllables[-1] += segment
        if role == "Nuc":
            has_nucleus = True
            syllables[-1] = "ˈ" * (values.get("stress") == "stressed") + syllables[-1]
    return nfc(".".join(syllables))
