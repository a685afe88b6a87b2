"""Choosing among the matches that start at one place, by regular operations alone.

A set of matches is an acceptor of the rest of a word with marks in it. Each function keeps the
matches that no other marking of the same word beats.

A match is a word with marks in it, and it loses if the same word has a match whose mark stands
further on. The losers are a regular set, which is subtracted, as in Karttunen's directed
replacement (1996). Each subtraction determinises, and so may be exponential in the matches' states.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator

from pynini import Fst

from morphkit.core.alphabet import Alphabet
from morphkit.core.symbols import EDGE
from morphkit.fst import fsts
from morphkit.fst.marks import CLOSE, OPEN, RIVAL_CLOSE, RIVAL_OPEN, marks_in


def latest(matches: Fst, marks: Collection[int], alphabet: Alphabet) -> Fst:
    """Those in which one of `marks` stands furthest to the right."""
    written, dropped = fsts.pairs((0, m) for m in marks), fsts.pairs((m, 0) for m in marks)
    return _unbeaten(matches, marks, written, dropped, alphabet)


def earliest(matches: Fst, mark: int, alphabet: Alphabet) -> Fst:
    """Those in which `mark` stands furthest to the left."""
    return _unbeaten(matches, [mark], fsts.pairs([(mark, 0)]), fsts.writing(mark), alphabet)


def _unbeaten(
    matches: Fst, marks: Collection[int], first: Fst, second: Fst, alphabet: Alphabet
) -> Fst:
    anything = fsts.any_string([*alphabet.labels, EDGE])
    worsen = fsts.concat(anything, first, fsts.one_of(alphabet.labels), anything, second, anything)
    others = marks_in(matches) - set(marks)
    beaten = fsts.outputs(fsts.compose(fsts.minimal(fsts.erased(matches, others)), worsen))
    return fsts.minimal(fsts.difference(matches, fsts.ignoring(fsts.minimal(beaten), others)))


def with_longest_original(matches: Fst, bound: int, alphabet: Alphabet) -> Fst | None:
    """Those with the most symbols between OPEN and CLOSE, wherever that span starts.

    Lengths are compared by counting up to `bound`. Where that cannot tell two matches apart,
    the choice may not be regular, and the answer is None.
    """
    others = marks_in(matches) - {OPEN, CLOSE}

    def beaten(among: Fst, verdict: str) -> Fst:
        own = fsts.minimal(fsts.erased(among, others))
        renamed = [(OPEN, RIVAL_OPEN), (CLOSE, RIVAL_CLOSE)]
        rival = own.copy().relabel_pairs(ipairs=renamed, opairs=renamed)
        both = fsts.compose(
            fsts.ignoring(own, [RIVAL_OPEN, RIVAL_CLOSE]),
            fsts.ignoring(rival, [OPEN, CLOSE]),
            _comparison(bound, verdict, alphabet),
        )
        return fsts.minimal(fsts.erased(both, [RIVAL_OPEN, RIVAL_CLOSE]))

    best = fsts.minimal(fsts.difference(matches, fsts.ignoring(beaten(matches, "longer"), others)))
    return best if fsts.is_empty(beaten(best, "unknown")) else None


def _comparison(bound: int, verdict: str, alphabet: Alphabet) -> Fst:
    """Accepts two markings of one word if the rival's span is "longer", or if that is "unknown"."""
    State = tuple[bool, bool, int | None]  # in our span, in the rival's, the rival's lead

    def arcs(state: State) -> Iterator[tuple[int, int, float, State]]:
        ours, rivals, lead = state
        for mark in (OPEN, CLOSE):
            yield mark, mark, 0, (mark == OPEN, rivals, lead)
        for mark in (RIVAL_OPEN, RIVAL_CLOSE):
            yield mark, mark, 0, (ours, mark == RIVAL_OPEN, lead)
        step = rivals - ours
        if lead is not None and abs(lead) > bound:
            lead = None if step * lead < 0 else lead
        elif lead is not None:
            lead += step
        for label in (*alphabet.labels, EDGE):
            yield label, label, 0, (ours, rivals, lead)

    def final(state: State) -> float | None:
        lead = state[2]
        return 0 if verdict == ("unknown" if lead is None else "longer" * (lead > 0)) else None

    start: State = (False, False, 0)
    return fsts.explore(start, arcs, final)
