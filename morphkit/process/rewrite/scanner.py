"""One pass over a word that marks the matches of a copy or another edit, from left to right.

`cdrewrite` is not leftmost-longest, so the machine is built here. It guesses at each position
whether a match starts, and carries what the rest of the word must then look like as a set of
obligations. A wrong guess dies, so each word has one path. Unlike a rule's (see `replacing`), a
match has marks inside, so the best one at a place is given as an acceptor.

Carrying the rest of the word as obligations is the subset construction on the right contexts
(compare Mohri and Sproat 1996, who mark them in a pass from the right). The states are at most
the product of the left context and the sets of obligations; only those reached are built.
"""

from __future__ import annotations

from collections.abc import Iterator

from pynini import Fst

from morphkit.core import limits
from morphkit.core.alphabet import Alphabet
from morphkit.core.symbols import EDGE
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


_Duties = frozenset[tuple[int, int]]  # (table, state): each must accept the rest of the word
_State = tuple[int, int, _Duties, int]  # mode, state of the left context, duties, that of the match
_Arc = tuple[int, int, float, _State]

# Between matches, or just after an empty one; then within a match; then past the only match.
_FREE, _INSERTED, _EMPTY, _READING, _DONE = range(5)
_MATCH, _NO_MATCH = range(2)


def scanner(left: Dfa, best: Fst, alphabet: Alphabet, once: bool) -> Fst:
    """Keeps each match, with its marks, between START and END. It accepts every word.

    `left` is from `ending_in`. `best` is the best match at a position: the rest of the word and
    its edge, with END where the match ends, and any other marks before that.
    """
    return fsts.optimized(_Scanner(left, best, alphabet, once).build())


class _Scanner:
    def __init__(self, left: Dfa, best: Fst, alphabet: Alphabet, once: bool) -> None:
        self._left, self._labels, self._once = left, alphabet.labels, once
        none = fsts.difference(rests(alphabet), fsts.erased(best, marks_in(best)))
        self._tables = Dfa(best), Dfa(none)
        self._met = {
            (number, state)
            for number, table in enumerate(self._tables)
            for state, moves in enumerate(table.moves)
            if EDGE in moves and all(moves.get(label) == state for label in self._labels)
        }
        """The duties that any rest of a word fulfils."""
        self._duties_held = 0

    def build(self) -> Fst:
        start: _State = (_FREE, self._left.step(self._left.start, EDGE), frozenset(), 0)
        return fsts.explore(start, self._arcs, self._final)

    def _may_start(self, here: _State) -> bool:
        return here[0] == _FREE and here[1] in self._left.finals

    def _duties_if_skipped(self, here: _State) -> _Duties:
        if not self._may_start(here):
            return here[2]
        return here[2] | {(_NO_MATCH, self._tables[_NO_MATCH].start)}

    def _after(self, duties: _Duties, label: int) -> _Duties | None:
        moved = []
        for table, state in duties:
            target = self._tables[table].moves[state].get(label)
            if target is None:
                return None
            moved.append((table, target))
        return frozenset(moved) - self._met

    def _final(self, here: _State) -> float | None:
        if here[0] in (_FREE, _INSERTED, _DONE):
            return None if self._after(self._duties_if_skipped(here), EDGE) is None else 0
        return None

    def _arcs(self, here: _State) -> Iterator[_Arc]:
        # Each duty is a state of some table. A far right context multiplies them quickly.
        self._duties_held += len(here[2])
        limits.check("states", self._duties_held, "looking ahead for the right context")
        return self._reading(here) if here[0] in (_EMPTY, _READING) else self._between(here)

    def _between(self, here: _State) -> Iterator[_Arc]:
        mode, left, duties, _ = here
        skipped, then = self._duties_if_skipped(here), _DONE if mode == _DONE else _FREE
        for label in self._labels:
            if (after := self._after(skipped, label)) is not None:
                yield label, label, 0, (then, self._left.step(left, label), after, 0)
        if self._may_start(here):
            yield 0, START, 0, (_EMPTY, left, duties, self._tables[_MATCH].start)

    def _reading(self, here: _State) -> Iterator[_Arc]:
        mode, left, duties, state = here
        for label, target in self._tables[_MATCH].moves[state].items():
            if label == END:
                owed = duties | {(_MATCH, target)} - self._met
                if self._once:
                    yield 0, END, 0, (_DONE, Dfa.DEAD, owed, 0)
                else:
                    yield 0, END, 0, (_INSERTED if mode == _EMPTY else _FREE, left, owed, 0)
            elif is_mark(label):
                yield 0, label, 0, (mode, left, duties, target)
            elif (after := self._after(duties, label)) is not None:
                yield label, label, 0, (_READING, self._left.step(left, label), after, target)
