"""The search for the shortest description of some pairs: a process, and its exceptions.

A beam of hypotheses grows a step at a time, by a copy, a rule or an allomorph, and each is then
improved by small changes. Near misses lead the search, but only whole words that come out right
can pay for a step in the end, which is Rissanen's minimum description length with the exceptions
listed. The work is bounded, and is done on a few dozen pairs however many there are.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from heapq import nlargest
from operator import attrgetter

from morphkit.learning.hypotheses import First, Guard, Steps, bits_of_steps, leaves
from morphkit.learning.processes.contexts import Contexts, outward_contexts
from morphkit.learning.processes.copies import with_a_copy
from morphkit.learning.processes.rules import substitutions, with_a_rule
from morphkit.learning.processes.sample import Fit, Sample
from morphkit.learning.processes.variants import Variants
from morphkit.learning.shapes import EDGE, Shape, bits_of, ones
from morphkit.learning.steps import Copy

_SMALLEST_STEP = 10.0
_PROMISE, _LENGTH = attrgetter("promise"), attrgetter("length")


def shortest(sample: Sample, seeds: Iterable[Steps] = (), width: int = 3) -> Fit:
    found = _explored(sample, seeds, width, rounds=9, branching=True)
    return polished(sample, min(found, key=_LENGTH), by_length=True)


def _explored(
    sample: Sample, seeds: Iterable[Steps], width: int, rounds: int, branching: bool
) -> list[Fit]:
    beam = [sample.fit(steps) for steps in dict.fromkeys([(), *seeds])]
    found, grown, branched = list(beam), set[Steps](), set[Steps]()
    for _ in range(rounds):
        children: list[Fit] = []
        for fit in beam:
            bound = min(map(_LENGTH, found))
            if sample.work.left > 0 and bits_of_steps(fit.steps) + _SMALLEST_STEP < bound:
                grown.add(fit.steps)
                proposals = dict.fromkeys([*with_a_copy(sample, fit), *with_a_rule(sample, fit)])
                children += sample.improving(fit, proposals)
        best = min(found, key=_LENGTH)
        stuck = min(map(_LENGTH, children), default=best.length) > bits_of_steps(best.steps) + 45
        if branching and stuck and best.steps not in branched and sample.work.left > 0:
            branched.add(best.steps)
            children += map(sample.fit, _with_an_allomorph(sample, best))
        children.sort(key=_PROMISE)
        # A copy starts slower than a constant, and a total copy than a partial one.
        kinds = {_copies_in(fit.steps): fit for fit in reversed(children)}
        chosen = _distinct(children, width)
        chosen += [f for f in sorted(kinds.values(), key=_PROMISE)[:width] if f not in chosen]
        chosen += [fit for fit in sorted(children, key=_LENGTH)[:1] if fit not in chosen]
        improved = [polished(sample, fit) for fit in chosen]
        found += children + improved
        fresh = sorted((fit for fit in improved if fit.steps not in grown), key=_PROMISE)
        beam = _distinct(fresh, width + 2 * branching)
        beam += [f for f in fresh if _copies_in(f.steps) == (True,) and f not in beam][:branching]
        if not beam and (not branching or min(found, key=_LENGTH).steps in branched):
            break
    return found


def _copies_in(steps: Steps) -> tuple[bool, ...]:
    return tuple(step.is_total for step in leaves(steps) if isinstance(step, Copy))


def _distinct(fits: Iterable[Fit], count: int) -> list[Fit]:
    """The first few, leaving out those that do nearly what an earlier one does."""
    kept: list[Fit] = []
    for fit in fits:
        if all(
            5 * sum(a != b for a, b in zip(fit.outputs, other.outputs, strict=True))
            > len(other.wrong)
            for other in kept
        ):
            kept.append(fit)
        if len(kept) == count:
            break
    return kept


def polished(sample: Sample, fit: Fit, by_length: bool = False) -> Fit:
    """After small changes, for as long as one helps."""
    measure = _LENGTH if by_length else _PROMISE
    while by_length or sample.work.left > 0:
        hints = tuple(pair for pair, _ in substitutions(sample, fit).most_common(8))
        others = dict.fromkeys(Variants(sample.inventory, sample.marks, hints).of(fit.steps))
        fits = sample.improving(fit, others)
        if by_length:
            # A step that only brings wrong words nearer is dropped here.
            least = bits_of_steps(fit.steps) - 1
            fits += (sample.fit(steps) for steps in others if bits_of_steps(steps) < least)
        best = min(fits, key=measure, default=fit)
        if measure(best) >= measure(fit) - 1e-6:
            break
        fit = best
    return fit


def _with_an_allomorph(sample: Sample, fit: Fit) -> Iterator[Steps]:
    """A choice between this hypothesis and one that is learnt from what it gets wrong."""
    rivals: list[tuple[Fit, Fit]] = []
    if len(options := _options(fit.steps)) > 1:
        # The choice that it makes already may have a better condition.
        special = tuple(step for step in options[0] if not isinstance(step, Guard))
        general = options[1] if len(options) == 2 else (First(options[1:]),)
        rivals.append((sample.fit(special), sample.fit(general)))
    if sample.least <= len(fit.wrong) <= len(fit.costs) - 2:
        found = _explored(sample.part(fit.wrong), [], width=1, rounds=3, branching=False)
        rivals += ((sample.fit(f.steps), fit) for f in _distinct(sorted(found, key=_LENGTH), 4))
    library = outward_contexts(sample.inventory, sample.symbols, sample.marks)
    guards = _guards(Contexts(sample.bases, library)) if rivals else {}
    for one, other in [*rivals, *(pair[::-1] for pair in rivals)]:
        gains = [
            0 if output is None else old - new
            for output, new, old in zip(one.outputs, one.costs, other.costs, strict=True)
        ]
        worth = {g: sum(gains[i] for i in held) - bits_of(g) for held, g in guards.items()}
        for guard in [(), *nlargest(2, worth, key=worth.__getitem__)]:
            guarded = (Guard(guard),) * bool(guard) + one.steps
            yield (First((*_options(guarded), *_options(other.steps))),)


def _options(steps: Steps) -> tuple[Steps, ...]:
    return steps[0].options if len(steps) == 1 and isinstance(steps[0], First) else (steps,)


def _guards(contexts: Contexts) -> dict[tuple[int, ...], Shape]:
    """The cheapest shape at an edge for each set of bases."""
    starts = {offset: index for index, offset in enumerate(contexts.offsets[:-1])}
    ends = {offset - 1: index for index, offset in enumerate(contexts.offsets[1:])}
    at_start, at_end = (sum(1 << bit for bit in bits) for bits in (starts, ends))
    found = [((EDGE, *c.shape), c.places & at_start, starts) for c in contexts.rights[1:]]
    found += [((*c.shape, EDGE), c.places & at_end, ends) for c in contexts.lefts[1:]]
    guards: dict[tuple[int, ...], Shape] = {}
    for shape, places, words in sorted(found, key=lambda each: bits_of(each[0])):
        if places:
            guards.setdefault(tuple(words[bit] for bit in ones(places)), shape)
    return guards
