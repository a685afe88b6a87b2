"""The regular process of a cell: which allomorph a word takes by its shape alone.

It is a decision list, built from the bottom as Webb and Brkič's prepend does: first the operation
that fits most words, then again and again, above it, the operation and condition that mend most.
A condition must tell more about the words than it costs to state, or an arbitrary class would be
taken for a matter of shape. Each round tries every operation with every condition, on bit sets.
Where words that end alike go alike, a list of endings competes with it, and the shorter wins.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from heapq import nlargest
from math import log2, sqrt
from typing import NamedTuple

from morphkit.learning.hypotheses import First, Guard, Steps, bits_of_steps, with_guard_inside
from morphkit.learning.paradigms.allomorphs import Allomorphs, is_total
from morphkit.learning.paradigms.conditions import ALWAYS, LONGEST_EDGE, Condition, Conditions
from morphkit.learning.shapes import EDGE, text_of

_LONGEST_LIST, _NEARLY = 20, 0.85
_BITS_A_WORD = 5
"""A condition that is so many bits longer must mend one word more."""
_DOUBT = 0.7
"""The bits of evidence that each bit of a condition needs."""


class Choice(NamedTuple):
    condition: Condition
    steps: Steps


class Default(NamedTuple):
    choices: list[Choice]
    """The first that applies is taken. The last applies to any word."""
    right: int
    """The lemmas that it gets right."""

    @property
    def steps(self) -> Steps:
        options = tuple(guarded(choice) for choice in self.choices)
        return (First(options),) if len(options) > 1 else options[0]


def guarded(choice: Choice) -> Steps:
    steps = (*map(Guard, choice.condition.shapes), *choice.steps)
    return with_guard_inside(steps)


def default_of(allomorphs: Allomorphs, conditions: Conditions, among: int = -1) -> Default:
    """Learnt from the lemmas `among`."""
    among &= conditions.words

    def worth(choices: Sequence[Choice]) -> float:
        bits = sum(c.condition.bits + 5 + bits_of_steps(c.steps) / 100 for c in choices)
        return (_right(choices, allomorphs) & among).bit_count() - bits / (3 * _BITS_A_WORD)

    total = [*filter(is_total, allomorphs.groups), *allomorphs.fallbacks]
    plain = max(([Choice(ALWAYS, steps)] for steps in total), key=worth)
    best = _prepended(plain[:], allomorphs, conditions, among)
    if _edges_tell(plain, best, allomorphs, conditions, among):
        listed = _by_edges(plain[:], allomorphs, conditions, among)
        if len(listed) <= (_LONGEST_LIST // 2 if conditions.both_edges else 2 * _LONGEST_LIST):
            best = max(best, listed, key=worth)
    if conditions.words != allomorphs.seen:
        best = [Choice(_asked_of_all(condition, allomorphs), steps) for condition, steps in best]
    return Default(best, _right(best, allomorphs))


def _asked_of_all(condition: Condition, allomorphs: Allomorphs) -> Condition:
    """Of many words, only some have been asked so far."""
    rows = allomorphs.rows.items()
    held = (n for n, (word, _) in rows if all(map(text_of(word).holds, condition.shapes)))
    return condition._replace(words=sum(1 << lemma for lemma in held))


def _usable(allomorphs: Allomorphs, conditions: Conditions) -> list[Steps]:
    """A place that is counted from the far edge is costly to compile, so it must be usual."""
    return [
        steps
        for steps, lemmas in allomorphs.groups.items()
        if not conditions.both_edges
        or 4 * lemmas.bit_count() > len(allomorphs.rows)
        or all(EDGE in getattr(step, "left", (EDGE,)) for step in steps)
    ]


def _edges_tell(
    plain: Sequence[Choice],
    rival: Sequence[Choice],
    allomorphs: Allomorphs,
    conditions: Conditions,
    among: int,
) -> bool:
    """Whether the words that end most like each word foresee it.

    They must do clearly better than `plain`, and nearly as well as `rival`, which has seen it.
    """
    left, foreseen = among, 0
    groups = [allomorphs.right[steps] & among for steps in allomorphs.groups]
    for edge in sorted(conditions.edges, key=len, reverse=True):
        words = conditions.edges[edge] & among
        if words & left and words.bit_count() > 1:
            top, second = nlargest(2, (words & group for group in groups), key=int.bit_count)
            foreseen |= top & left if top.bit_count() > second.bit_count() + 1 else 0
            left &= ~words
    right = _right(plain, allomorphs) & among & ~left
    if foreseen.bit_count() < _NEARLY * (_right(rival, allomorphs) & among & ~left).bit_count():
        return False
    return foreseen.bit_count() - right.bit_count() > sqrt((foreseen ^ right).bit_count())


def _by_edges(
    choices: list[Choice], allomorphs: Allomorphs, conditions: Conditions, among: int
) -> list[Choice]:
    """Shorter edges come lower, so that the longest that a word has decides."""
    for size in range(1, LONGEST_EDGE + 1):
        done = _right(choices, allomorphs) & among
        effects = {
            steps: (right & among & ~done, done & allomorphs.applies[steps] & ~right)
            for steps in _usable(allomorphs, conditions)
            if (right := allomorphs.right[steps])
        }
        edges: dict[Steps, list[str]] = defaultdict(list)
        for edge, words in conditions.edges.items():
            if len(edge) == size and (words & among & ~done).bit_count() >= min(size, 2):
                gains = {
                    steps: (words & mends).bit_count() - (words & breaks).bit_count()
                    for steps, (mends, breaks) in effects.items()
                }
                best = max(gains, key=gains.__getitem__)
                if gains[best] >= (1 if size == 1 and not words & done else 2):
                    edges[best].append(edge)
        choices[:0] = (
            Choice(c, steps) for steps in edges for c in conditions.of_edges(edges[steps])
        )
    return choices


def _prepended(
    choices: list[Choice], allomorphs: Allomorphs, conditions: Conditions, among: int
) -> list[Choice]:
    right = {steps: allomorphs.right[steps] & among for steps in _usable(allomorphs, conditions)}
    useful = {
        steps: [c for c in conditions.fixed if (c.words & mask).bit_count() > 1]
        for steps, mask in right.items()
    }
    # Asking about both edges of a word multiplies the states of the machine, so it must gain more.
    least = 1 + conditions.both_edges * among.bit_count() / 100
    while len(choices) < _LONGEST_LIST // (1 + 1.5 * conditions.both_edges):
        done, best, found = _right(choices, allomorphs) & among, least, None
        for steps in sorted(useful, key=lambda steps: -(right[steps] & ~done).bit_count()):
            mends, breaks = right[steps] & ~done, done & allomorphs.applies[steps] & ~right[steps]
            if mends.bit_count() <= best:
                break
            for gain, condition in _conditioned(mends, breaks, useful[steps], conditions):
                if (gain := gain - bits_of_steps(steps) / 1e3) > best:
                    best, found = gain, Choice(condition, steps)
        if not found:
            break
        choices.insert(0, found)
    for choice in choices[-2::-1]:
        fewer = [each for each in choices if each is not choice]
        lost = _right(choices, allomorphs) & among, _right(fewer, allomorphs) & among
        if lost[0].bit_count() - lost[1].bit_count() < 2:
            choices = fewer
    return choices


def _right(choices: Sequence[Choice], allomorphs: Allomorphs) -> int:
    right = 0
    for condition, steps in reversed(choices):
        taken = condition.words & allomorphs.applies[steps]
        right = right & ~taken | allomorphs.right[steps] & taken
    return right


def _conditioned(
    mends: int, breaks: int, useful: Sequence[Condition], conditions: Conditions
) -> Iterator[tuple[float, Condition]]:
    """The conditions, alone or in twos, that the words bear out, with the words that each gains."""
    rate = mends.bit_count() / (mends | breaks).bit_count()
    yield mends.bit_count() - breaks.bit_count(), ALWAYS
    if not breaks:
        return

    def counted(words: int) -> Iterator[tuple[int, int, Condition]]:
        good, bad = mends & words, breaks & words
        for each in [*useful, *conditions.listing(good, bad)]:
            if (mended := (each.words & good).bit_count()) > 1:
                yield mended, (each.words & bad).bit_count(), each

    found = list(counted(-1))
    for _, broken, one in nlargest(2, found, key=lambda each: each[0] - 0.3 * each[1]):
        found += (
            (
                good,
                bad,
                Condition(one.shapes + c.shapes, one.words & c.words, one.bits + c.bits + 2),
            )
            for good, bad, c in (counted(one.words) if broken > 1 else ())
            if good > bad + 2 and bad < broken
        )
    for good, bad, condition in found:
        if good > bad + 1:
            share = good / (good + bad)
            # The first word that is mended only suggests the condition.
            evidence = (good - 1) * log2(share / rate)
            evidence += bad and bad * log2((1 - share) / (1 - rate))
            if share > rate and evidence > _DOUBT * condition.bits:
                yield good - bad - (condition.bits - 6) / _BITS_A_WORD, condition
