"""The cases chosen along a path of an analysis, as nodes of a tree. Compiled with chooser.pxd.

A node is made when a word first reaches it. Each guesser and the listed stems have a root.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from morphkit.core.symbols import nfd
from morphkit.lookup.found import Text
from morphkit.lookup.inflection import Inflection
from morphkit.lookup.narrowing import Narrowing, mask_of
from morphkit.lookup.trie import code_points, grown, zeros

_REMEMBERED = 1 << 22
"""Past this many links the tree is forgotten, so that memory stays constant."""


class Chooser:
    def __init__(self, inflection: Inflection, roots: Sequence[Iterable[int]]) -> None:
        """`roots` holds the stem classes that each root begins with."""
        self._inflection, self._narrowing = inflection, Narrowing(inflection)
        self._roots = [mask_of(classes) for classes in roots]
        self._class_count = len(inflection.classes)
        self._offsets = zeros(len(inflection.slots))
        self._width = 0
        for slot, cases in enumerate(inflection.slots):
            self._offsets[slot] = self._width
            self._width += len(cases)
        self._most_nodes = len(roots) + _REMEMBERED // (self._width + 32)
        self._forget()

    def _forget(self) -> None:
        self._nodes = [(self._narrowing.nothing_chosen, classes) for classes in self._roots]
        self._links = zeros(len(self._nodes) * self._width)  # 0: not tried yet; -1: ruled out
        self._spellings = Text()  # for each: where it ends, then its characters
        self._spelled: dict[int, int] = {}

    def begin(self) -> int:
        """Call this between words, when no path holds a node."""
        if len(self._nodes) + len(self._spelled) > self._most_nodes:
            self._forget()
        return 0

    def step(self, node: int, slot: int, case: int) -> int:
        """The node after choosing this case too; -1 if no stem class allows that."""
        link = node * self._width + self._offsets[slot] + case
        if not self._links[link]:
            child = self._grow(node, slot, case)
            self._links[link] = child
        return self._links[link]

    def _grow(self, node: int, slot: int, case: int) -> int:
        choice = self._narrowing.chosen(self._nodes[node][0], slot, case)
        classes = self._narrowing.possible(choice, self._nodes[node][1])
        if not classes or self._nodes[node][0][slot] >= 0:
            return -1
        self._nodes.append((choice, classes))
        if len(self._nodes) * self._width > len(self._links):
            self._links = grown(self._links, len(self._nodes) * self._width)
        return len(self._nodes) - 1

    def spell(self, node: int, stem_class: int) -> int:
        """What `write` needs for the tags of a node; -1 if this class does not take them."""
        key = node
        key = key * self._class_count + stem_class
        place = self._spelled.get(key)
        if place is None:
            choice, classes = self._nodes[node]
            tags, place = self._inflection.tags_of(choice), -1
            if (
                classes >> stem_class & 1
                and tags not in self._inflection.classes[stem_class].irregular
            ):
                place, points = self._spellings.size, code_points(nfd(tags))
                points.insert(0, place + 1 + len(points))
                self._spellings.add(points, 0, len(points))
            self._spelled[key] = place
        return place

    def write(self, place: int, out: Text) -> int:
        return out.add(self._spellings.points, place + 1, self._spellings.points[place])
