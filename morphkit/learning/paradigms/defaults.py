"""The regular process of a cell: which allomorph a word takes by its shape alone.

It is a decision list, built from the bottom as Webb and Brkič's prepend does: first the operation
that fits most words, then again and again, above it, the operation and condition that mend most.
A condition must tell more about the words than it costs to state, or an arbitrary class would be
taken for a matter of shape. Each round tries every operation with every condition, on bit sets.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from heapq import nlargest
from math import log2
from typing import NamedTuple

from morphkit.learning.hypotheses import First, Guard, Steps, bits_of_steps, with_guard_inside
from morphkit.learning.inventory import Inventory
from morphkit.learning.paradigms.allomorphs import Allomorphs, is_total, thinned
from morphkit.learning.shapes import EDGE, Atom, Shape, ones, text_of

_LONGEST_LIST, _MOST_WORDS, _LONGEST_EDGE = 20, 1_500, 5
_DOUBT = 0.85
"""The bits of evidence that each bit of a condition needs."""
# What may stand between a symbol and the edge, from the symbol on; and whether it is a vowel.
_GAPS = [("", False), ("C*", True), (".", False), ("C* V C*", True), (". .", False)]
_OUTLINES = ["C C", "V C", "C V", "V V", "C V C", "# C* V+ C*", "# C* V C* V C*", "V C* V C* V C*"]


class Condition(NamedTuple):
    shapes: tuple[Shape, ...]
    words: int
    bits: float


class _Probe(NamedTuple):
    """The words by the symbol that they have at one place."""

    before: Shape
    after: Shape
    words: dict[str, int]

    def condition(self, symbols: Atom) -> Condition:
        words = sum(mask for code, mask in self.words.items() if code in symbols.members)
        gap = 1.5 * (len(self.before + self.after) > 1)
        return Condition(((*self.before, symbols, *self.after),), words, symbols.bits + gap + 1)


class Conditions:
    """What can be asked about these words at their end, or at their start, or both."""

    def __init__(
        self, words: Mapping[int, str], inventory: Inventory, ends: Sequence[bool]
    ) -> None:
        words = {lemma: words[lemma] for lemma in thinned(list(words), _MOST_WORDS)}
        self.words, self._inventory = sum(1 << lemma for lemma in words), inventory
        self.probes: list[_Probe] = []
        found: list[Condition] = []
        for rank, at_end in enumerate(ends):
            found += (c._replace(bits=c.bits + 3 * rank) for c in self._at_edge(words, at_end))
        distinct = {c.words: c for c in sorted(found, key=lambda c: -c.bits)}
        self.fixed = [each for each in distinct.values() if each.words.bit_count() > 1]

    def _at_edge(self, words: Mapping[int, str], at_end: bool) -> Iterator[Condition]:
        inventory, way = self._inventory, 1 if at_end else -1
        for gap, only_vowels in _GAPS:
            rest = (*inventory.shape(gap), EDGE)[::way]
            probe = _Probe((), rest, {}) if at_end else _Probe(rest, (), {})
            hole = (inventory.vowel if only_vowels else inventory.anything,)
            for lemma, word in words.items():
                text = text_of(word)
                found = text.before(hole + rest) >> 1 if at_end else text.after(rest + hole) >> 2
                for place in ones(found):
                    probe.words[word[place]] = probe.words.get(word[place], 0) | 1 << lemma
            self.probes.append(probe)
            kinds = [inventory.consonant, inventory.vowel, *inventory.natural]
            for each in [*kinds, *inventory.literal("".join(probe.words))]:
                if not only_vowels or set(each.members) <= set(inventory.vowel.members):
                    yield probe.condition(each)
        for outline in _OUTLINES:
            shape = (*inventory.shape(outline), EDGE)[::way]
            held = sum(1 << lemma for lemma, word in words.items() if text_of(word).holds(shape))
            yield Condition((shape,), held, 7)
        edges: dict[str, int] = {}
        for lemma, word in words.items():
            for size in range(2, min(len(word), _LONGEST_EDGE) + 1):
                edge = word[-size:] if at_end else word[:size]
                edges[edge] = edges.get(edge, 0) | 1 << lemma
        for edge, held in edges.items():
            if held.bit_count() > 1:
                shape = (
                    (*inventory.literal(edge), EDGE) if at_end else (EDGE, *inventory.literal(edge))
                )
                yield Condition((shape,), held, 4 + 3 * len(edge))

    def listing(self, mends: int, breaks: int) -> Iterator[Condition]:
        """For each place, the condition that lists the symbols there with which more is mended."""
        for probe in self.probes:
            codes = [
                code
                for code, words in probe.words.items()
                if words & mends and (words & mends).bit_count() > 2 * (words & breaks).bit_count()
            ]
            if len(codes) > 1:
                yield probe.condition(self._inventory.one_of(codes))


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
    always = Condition((), -1, 0)
    total = [*filter(is_total, allomorphs.groups), *allomorphs.fallbacks]
    right = {steps: allomorphs.right[steps] & among for steps in [*allomorphs.groups, *total]}
    choices = [
        Choice(always, max(total, key=lambda s: right[s].bit_count() - bits_of_steps(s) / 1e3))
    ]
    useful = {
        steps: [c for c in conditions.fixed if (c.words & mask).bit_count() > 1]
        for steps, mask in right.items()
        if steps in allomorphs.groups
    }
    while len(choices) < _LONGEST_LIST:
        done, best, found = _right(choices, allomorphs) & among, 1.0, None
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
    return Default(choices, _right(choices, allomorphs))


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
    yield mends.bit_count() - breaks.bit_count(), Condition((), -1, 0)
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
                yield good - bad - condition.bits / 12 + 0.5, condition
