"""Where a copy, move, deletion, swap or infix applies: the step that marks its matches.

A marked match stands between START and END. Inside, the target X is between OPEN and CLOSE, and
a second target between OPEN_OTHER and CLOSE_OTHER. The match that starts leftmost wins, then the
one with the longest X, the shortest pivot, and the longest second target.

The notions of target, pivot and context are Chandlee and Heinz's (2012). The best match at one
place is a regular set (`rewrite.preference`), and one scan marks it, at the cost of a rule with
the same contexts.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from pynini import Fst

from morphkit.core.alphabet import Alphabet
from morphkit.core.patterns import NOTHING, Pattern
from morphkit.fst import fsts
from morphkit.fst.acceptors import Dfa, context_acceptor, guarded_acceptor, longest_string
from morphkit.fst.guards import GUARDS
from morphkit.fst.marks import CLOSE, CLOSE_OTHER, END, OPEN, OPEN_OTHER, START
from morphkit.process.rewrite import preference
from morphkit.process.rewrite.scanner import ending_in, starting_with

_COUNTED_LEAD = 3
"""How far two spans are compared when neither the target nor the pivot has a bound."""


class Languages(NamedTuple):
    """Chandlee and Heinz's L, X, U and R, as minimal acceptors. X lacks the empty string."""

    left: Fst
    target: Fst
    over: Fst
    right: Fst


@dataclass(frozen=True)
class Site:
    target: Pattern = NOTHING
    left: Pattern = NOTHING
    over: Pattern = NOTHING
    right: Pattern = NOTHING
    before: bool = True
    """Whether the copy goes before the pivot (L U X R) or after it (L X U R)."""
    everywhere: bool = False
    keep: bool = False
    """Whether a word without a match stays as it is, instead of having no output."""

    def languages(self, alphabet: Alphabet) -> Languages:
        return Languages(
            context_acceptor(self.left, alphabet),
            nonempty(guarded_acceptor(self.target, alphabet)),
            guarded_acceptor(self.over, alphabet),
            context_acceptor(self.right, alphabet),
        )


def nonempty(language: Fst) -> Fst:
    return fsts.minimal(fsts.difference(language, fsts.any_string(GUARDS)))


def between(opening: int, inside: Fst, closing: int) -> Fst:
    return fsts.concat(fsts.linear([opening]), inside, fsts.linear([closing]))


def two_targets(first: Fst, over: Fst, second: Fst) -> Fst:
    return fsts.concat(between(OPEN, first, CLOSE), over, between(OPEN_OTHER, second, CLOSE_OTHER))


class View:
    """How a word is laid before the patterns of a site. Here it is just its symbols."""

    labels_per_symbol = 1

    def __init__(self, alphabet: Alphabet) -> None:
        self.alphabet = alphabet

    def after(self, left: Fst) -> Dfa:
        """Accepts the edge and the beginning of a word, if a match may start there."""
        return ending_in(left, self.alphabet)

    def matches(self, span: Fst, right: Fst) -> Fst:
        """The rests of a word that begin with a marked span and its context, with END between."""
        rest = starting_with(right, self.alphabet)
        return fsts.minimal(fsts.concat(span, fsts.linear([END]), rest))


def best_gap(right: Fst, view: View) -> Fst:
    """The match of an infix, which is empty."""
    return view.matches(fsts.linear([]), right)


def best_target_first(languages: Languages, view: View) -> Fst:
    """The best match of X U."""
    span = fsts.concat(between(OPEN, languages.target, CLOSE), languages.over)
    matches = preference.latest(view.matches(span, languages.right), [CLOSE], view.alphabet)
    return preference.earliest(matches, END, view.alphabet)


def best_pivot_first(languages: Languages, view: View) -> Fst | None:
    """The best match of U X; None if choosing it means comparing lengths without bound."""
    span = fsts.concat(languages.over, between(OPEN, languages.target, CLOSE))
    bounds = map(longest_string, (languages.target, languages.over))
    bound = min((bound for bound in bounds if bound is not None), default=_COUNTED_LEAD)
    longest = preference.with_longest_original(
        view.matches(span, languages.right), bound * view.labels_per_symbol, view.alphabet
    )
    return None if longest is None else preference.earliest(longest, OPEN, view.alphabet)


def best_of_two_targets(span: Fst, right: Fst, view: View) -> Fst:
    """The best match of X U Y, given as `two_targets` gives it."""
    matches = preference.latest(view.matches(span, right), [CLOSE], view.alphabet)
    matches = preference.earliest(matches, OPEN_OTHER, view.alphabet)
    return preference.latest(matches, [CLOSE_OTHER], view.alphabet)


def at_each_match(site: Site, inside: Fst, alphabet: Alphabet) -> Fst:
    """Runs `inside` on every marked match, dropping START and END."""
    match = fsts.concat(fsts.pairs([(START, 0)]), inside, fsts.pairs([(END, 0)]))
    return around(match, alphabet, required=not site.keep)


def around(part: Fst, alphabet: Alphabet, required: bool = False) -> Fst:
    """Runs `part` any number of times, or at least once, and keeps the symbols around it."""
    plain = fsts.any_string(alphabet.labels)
    once = fsts.concat(part, plain)
    return fsts.optimized(fsts.concat(plain, *[once] * required, fsts.star(once)))
