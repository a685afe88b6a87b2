"""One pass over a word that replaces matches from left to right. Rules and copies both use it.

`cdrewrite` is not leftmost-longest, so the machine is built here. It guesses at each position
whether a match starts, and carries what the rest of the word must then look like as a set of
obligations. A wrong guess dies, so each outcome has one path.

Carrying the rest of the word as obligations is the subset construction on the right contexts
(compare Mohri and Sproat 1996, who mark them in a pass from the right). The states are at most
the product of the left contexts and the sets of obligations; only those reached are built.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from pynini import Fst

from morphkit.core import limits
from morphkit.core.alphabet import Alphabet
from morphkit.core.symbols import EDGE, FIRST_LONG
from morphkit.fst import fsts
from morphkit.fst.acceptors import Dfa
from morphkit.fst.marks import END, START, is_mark, marks_in


def ending_in(left: Fst, alphabet: Alphabet) -> Dfa:
    """Accepts the edge and the beginning of a word, where the left context holds after them."""
    return Dfa(fsts.concat(fsts.any_string([*alphabet.labels, EDGE]), left))


def starting_with(right: Fst, alphabet: Alphabet) -> Fst:
    """The rests of a word, with its edge, before which the right context holds."""
    anything = fsts.any_string([*alphabet.labels, EDGE])
    return fsts.minimal(fsts.compose(fsts.concat(right, anything), rests(alphabet)))


def rests(alphabet: Alphabet) -> Fst:
    return fsts.minimal(fsts.concat(fsts.any_string(alphabet.labels), fsts.linear([EDGE])))


@dataclass(frozen=True)
class Scan:
    """What to look for, and how."""

    alphabet: Alphabet
    lefts: Sequence[Dfa]
    """The left context of each replacement, from `ending_in`."""
    matches: Callable[[tuple[int, ...], bool], Fst]
    """The best match at a position, given the replacements whose left context holds there and
    whether a match has just ended: the rest of the word and its edge, with END + i where
    replacement i ends, and any other marks before that."""
    results: Sequence[Fst] | None = None
    """What each replacement writes for its match. With None, a match is kept with its marks,
    between START and END."""
    once: bool = False
    optional: bool = False
    left_on_output: bool = False
    weight: float = 0.0


_Duties = frozenset[tuple[int, int]]  # (table, state): each must accept the rest of the word
_State = tuple[int, tuple[int, ...], _Duties, int, int]  # mode, lefts, duties, table, its state
_Arc = tuple[int, int, float, _State]

# Between matches, by what just happened; then within a match; then past the only match.
_FREE, _MATCHED, _INSERTED, _EMPTY, _READING, _WRITING, _WRITING_ONLY, _DONE = range(8)


def scanner(scan: Scan) -> Fst:
    """The transducer for a scan. It accepts every word, also one without a match."""
    return fsts.optimized(_Scanner(scan).build())


class _Scanner:
    def __init__(self, scan: Scan) -> None:
        self._scan = scan
        self._labels = scan.alphabet.labels
        self._tables = [Dfa(result) for result in scan.results or ()]
        self._met: set[tuple[int, int]] = set()  # duties that any rest of a word fulfils
        self._duties_held = 0
        self._options = cache(self._tables_for)

    def build(self) -> Fst:
        lefts = tuple(left.step(left.start, EDGE) for left in self._scan.lefts)
        start: _State = (_FREE, lefts, frozenset(), 0, 0)
        return fsts.explore(start, self._arcs, self._final)

    def _tables_for(self, active: tuple[int, ...], just_matched: bool) -> tuple[int, int]:
        """The tables for "a match starts here" and for "none does"."""
        matches = self._scan.matches(active, just_matched)
        none = fsts.difference(rests(self._scan.alphabet), fsts.erased(matches, marks_in(matches)))
        for table in (Dfa(matches), Dfa(none)):
            self._met.update(
                (len(self._tables), state)
                for state, moves in enumerate(table.moves)
                if EDGE in moves and all(moves.get(label) == state for label in self._labels)
            )
            self._tables.append(table)
        return len(self._tables) - 2, len(self._tables) - 1

    def _choices(self, here: _State) -> tuple[int, int] | None:
        mode, lefts = here[:2]
        if mode not in (_FREE, _MATCHED):
            return None
        active = tuple(i for i, left in enumerate(self._scan.lefts) if lefts[i] in left.finals)
        return self._options(active, mode == _MATCHED) if active else None

    def _duties_if_skipped(self, here: _State) -> _Duties:
        choices = self._choices(here)
        if choices is None or self._scan.optional:
            return here[2]
        return here[2] | {(choices[1], self._tables[choices[1]].start)}

    def _after(self, duties: _Duties, label: int) -> _Duties | None:
        moved = []
        for table, state in duties:
            target = self._tables[table].moves[state].get(label)
            if target is None:
                return None
            moved.append((table, target))
        return frozenset(moved) - self._met

    def _lefts_after(self, lefts: tuple[int, ...], label: int) -> tuple[int, ...]:
        return tuple(left.step(s, label) for left, s in zip(self._scan.lefts, lefts, strict=False))

    def _final(self, here: _State) -> float | None:
        if here[0] in (_FREE, _MATCHED, _INSERTED, _DONE):
            return None if self._after(self._duties_if_skipped(here), EDGE) is None else 0
        return None

    def _arcs(self, here: _State) -> Iterator[_Arc]:
        # Each duty is a state of some table. A far right context multiplies them quickly.
        self._duties_held += len(here[2])
        limits.check("states", self._duties_held, "looking ahead for the right context")
        if here[0] in (_EMPTY, _READING):
            return self._reading(here)
        return self._writing(here) if here[0] in (_WRITING, _WRITING_ONLY) else self._between(here)

    def _between(self, here: _State) -> Iterator[_Arc]:
        mode, lefts, duties = here[:3]
        skipped = self._duties_if_skipped(here)
        for label in self._labels:
            if (after := self._after(skipped, label)) is not None:
                then = _DONE if mode == _DONE else _FREE
                yield label, label, 0, (then, self._lefts_after(lefts, label), after, 0, 0)
        if choices := self._choices(here):
            mark = START if self._scan.results is None else 0
            start = self._tables[choices[0]].start
            yield 0, mark, self._scan.weight, (_EMPTY, lefts, duties, choices[0], start)

    def _reading(self, here: _State) -> Iterator[_Arc]:
        mode, lefts, duties, table, state = here
        scan = self._scan
        for label, target in self._tables[table].moves[state].items():
            if END <= label < FIRST_LONG:
                owed = duties | {(table, target)} - self._met
                if scan.results is not None:
                    then = _WRITING_ONLY if mode == _EMPTY else _WRITING
                    yield 0, 0, 0, (then, lefts, owed, label - END, self._tables[label - END].start)
                elif scan.once:
                    yield 0, END, 0, (_DONE, (), owed, 0, 0)
                else:
                    yield 0, END, 0, (_INSERTED if mode == _EMPTY else _MATCHED, lefts, owed, 0, 0)
            elif is_mark(label):
                yield 0, label, 0, (mode, lefts, duties, table, target)
            elif (after := self._after(duties, label)) is not None:
                moved = lefts if scan.left_on_output else self._lefts_after(lefts, label)
                kept = label if scan.results is None else 0
                yield label, kept, 0, (_READING, moved, after, table, target)

    def _writing(self, here: _State) -> Iterator[_Arc]:
        mode, lefts, duties, table, state = here
        for label, target in self._tables[table].moves[state].items():
            moved = self._lefts_after(lefts, label) if self._scan.left_on_output else lefts
            yield 0, label, 0, (mode, moved, duties, table, target)
        if state in self._tables[table].finals:
            yield 0, 0, 0, (_MATCHED if mode == _WRITING else _INSERTED, lefts, duties, 0, 0)
