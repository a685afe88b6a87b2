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
from morphkit.fst.acceptors import acceptor, context_acceptor, longest_string
from morphkit.fst.marks import CLOSE, CLOSE_OTHER, END, OPEN, OPEN_OTHER, START
from morphkit.process.rewrite import preference
from morphkit.process.rewrite.scanner import ending_in, scanner, starting_with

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
            nonempty(acceptor(self.target, alphabet)),
            acceptor(self.over, alphabet),
            context_acceptor(self.right, alphabet),
        )


def nonempty(language: Fst) -> Fst:
    return fsts.minimal(fsts.difference(language, fsts.linear([])))


def between(opening: int, inside: Fst, closing: int) -> Fst:
    return fsts.concat(fsts.linear([opening]), inside, fsts.linear([closing]))


def two_targets(first: Fst, over: Fst, second: Fst) -> Fst:
    return fsts.concat(between(OPEN, first, CLOSE), over, between(OPEN_OTHER, second, CLOSE_OTHER))


def _followed(span: Fst, right: Fst, alphabet: Alphabet) -> Fst:
    return fsts.minimal(fsts.concat(span, fsts.linear([END]), starting_with(right, alphabet)))


def best_gap(right: Fst, alphabet: Alphabet) -> Fst:
    """The match of an infix, which is empty."""
    return _followed(fsts.linear([]), right, alphabet)


def best_target_first(languages: Languages, alphabet: Alphabet) -> Fst:
    """The best match of X U."""
    span = fsts.concat(between(OPEN, languages.target, CLOSE), languages.over)
    matches = preference.latest(_followed(span, languages.right, alphabet), [CLOSE], alphabet)
    return preference.earliest(matches, END, alphabet)


def best_pivot_first(languages: Languages, alphabet: Alphabet) -> Fst | None:
    """The best match of U X; None if choosing it means comparing lengths without bound."""
    span = fsts.concat(languages.over, between(OPEN, languages.target, CLOSE))
    bounds = map(longest_string, (languages.target, languages.over))
    bound = min((bound for bound in bounds if bound is not None), default=_COUNTED_LEAD)
    matches = _followed(span, languages.right, alphabet)
    longest = preference.with_longest_original(matches, bound, alphabet)
    return None if longest is None else preference.earliest(longest, OPEN, alphabet)


def best_of_two_targets(span: Fst, right: Fst, alphabet: Alphabet) -> Fst:
    """The best match of X U Y, given as `two_targets` gives it."""
    matches = preference.latest(_followed(span, right, alphabet), [CLOSE], alphabet)
    matches = preference.earliest(matches, OPEN_OTHER, alphabet)
    return preference.latest(matches, [CLOSE_OTHER], alphabet)


def marker(site: Site, best: Fst, alphabet: Alphabet) -> Fst:
    """The transducer that marks the matches in a word, given the `best` match at a place."""
    left = ending_in(context_acceptor(site.left, alphabet), alphabet)
    return scanner(left, best, alphabet, once=not site.everywhere)


def at_each_match(site: Site, inside: Fst, alphabet: Alphabet) -> Fst:
    """Runs `inside` on every marked match, dropping START and END."""
    match = fsts.concat(fsts.pairs([(START, 0)]), inside, fsts.pairs([(END, 0)]))
    return around(match, alphabet, required=not site.keep)


def around(part: Fst, alphabet: Alphabet, required: bool = False) -> Fst:
    """Runs `part` any number of times, or at least once, and keeps the symbols around it."""
    plain = fsts.any_string(alphabet.labels)
    once = fsts.concat(part, plain)
    return fsts.optimized(fsts.concat(plain, *[once] * required, fsts.star(once)))
