"""Which pieces of the output (see `crossings`) can be as long as one likes, and by which loops.

A graph says which piece becomes part of which in each cell. A piece is unbounded if a cycle that
adds to it leads there, which the strongly connected components show. The time is linear in that
graph, which has a copy of a node for each pattern of empty pieces.
"""

from __future__ import annotations

from morphkit.core import limits
from morphkit.core.graphs import components, reachable, shortest_path
from morphkit.twoway.crossings import Cell, Crossings, Template
from morphkit.twoway.table import END, START

_Place = tuple[int, tuple[bool, ...]]
"""A node, and which of its pieces hold something. Each piece at a place has a number."""
Inclusion = tuple[int, Cell, int]
"""In a cell, one piece becomes part of another."""


class Growth:
    """For the xs, or with `leftward` for the ys, which grow from the end of the word."""

    def __init__(self, crossings: Crossings, leftward: bool) -> None:
        self._crossings, self._leftward = crossings, leftward
        self.writing: set[tuple[int, int]] = set()
        """The pieces, as (node, number), that are not always empty."""
        self._pieces: list[tuple[int, int]] = []
        self._included_in: list[list[tuple[Cell, int]]] = []
        gains = self._explore()
        edges = [[following for _, following in row] for row in self._included_in]
        component = {piece: members[0] for members in components(edges) for piece in members}
        self.pumps = [gain for gain in gains if component[gain[0]] == component[gain[2]]]
        """The steps on a cycle at which a piece gets longer."""
        pumped = reachable(edges, (piece for piece, _, _ in self.pumps))
        self.unbounded = {self._pieces[piece] for piece in pumped}

    def _explore(self) -> list[Inclusion]:
        crossings, leftward = self._crossings, self._leftward
        places: list[_Place] = []
        firsts: dict[_Place, int] = {}

        def first_piece(place: _Place) -> int:
            if place not in firsts:
                node, full = place
                places.append(place)
                firsts[place] = len(self._pieces)
                self._pieces += ((node, number) for number in range(len(full)))
                self._included_in += ([] for _ in full)
                self.writing.update((node, number) for number, holds in enumerate(full) if holds)
            return firsts[place]

        gains = []
        first_piece((END if leftward else START, (False,)))
        for node, full in places:
            here = firsts[node, full]
            for cell in (crossings.entering if leftward else crossings.leaving)[node]:
                templates = cell.rights if leftward else cell.lefts
                counts = [self._filled(template, cell, full) for template in templates]
                there = first_piece(
                    (cell.source if leftward else cell.target, (*map(bool, counts),))
                )
                for number, template in enumerate(templates):
                    for part in (part for part in template if isinstance(part, int)):
                        self._included_in[here + part].append((cell, there + number))
                        if counts[number] > full[part]:
                            gains.append((here + part, cell, there + number))
            limits.check("states", len(places), "the machine")
        return gains

    def _filled(self, template: Template, cell: Cell, full: tuple[bool, ...]) -> int:
        """How many parts of a piece hold something."""
        written, symbol = self._crossings.written, cell.symbols[0]
        return sum(full[p] if isinstance(p, int) else bool(written(p, symbol)) for p in template)

    def loop(self, pump: Inclusion) -> list[Cell]:
        """A shortest cycle of cells, in the order of the word, on which a piece gets longer."""
        piece, cell, following = pump
        back, _ = shortest_path(following, self._included_in.__getitem__, piece.__eq__)
        return [*reversed(back), cell] if self._leftward else [cell, *back]
