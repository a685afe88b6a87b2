"""Other analyses that fit the pairs as well, each with a base that would tell it from the best."""

from __future__ import annotations

import random
from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from morphkit.learning.hypotheses import Step, Steps, bits_of_steps, leaves, run
from morphkit.learning.processes.copies import stretches
from morphkit.learning.processes.sample import Fit, Sample
from morphkit.learning.processes.variants import Variants
from morphkit.learning.shapes import EDGE, Atom
from morphkit.learning.steps import Copy, SyllableCopy

_MOST_RIVALS, _NEAR_BITS = 3, 6.0


def rivals_of(sample: Sample, fit: Fit) -> list[tuple[Steps, str]]:
    """First those that give some base another form, then copies that take more bases."""
    right = [index for index, cost in enumerate(fit.costs) if not cost]
    limit = bits_of_steps(fit.steps) + _NEAR_BITS
    copies = dict.fromkeys(_with_other_copies(sample, fit.steps))
    variants = Variants(sample.inventory, sample.marks).of(fit.steps)
    fitting = [
        steps
        for steps in dict.fromkeys([*copies, *variants])
        if right and bits_of_steps(steps) <= limit and _vagueness(steps) <= _vagueness(fit.steps)
        if not any(sample.cost(index, run(steps, sample.bases[index])) for index in right)
    ]
    fitting.sort(key=lambda steps: (SyllableCopy not in map(type, steps), bits_of_steps(steps)))
    own = {probe: run(fit.steps, probe) for probe in _probes(sample)}
    found: dict[tuple[bool, str], Steps] = {}
    for steps in fitting:
        differences = (
            (form is None, probe)
            for probe, form in own.items()
            if (form or steps in copies) and run(steps, probe) not in (None, form)
        )
        if difference := min(differences, key=lambda each: each[0], default=None):
            found.setdefault(difference, steps)
    ranked = sorted(found, key=lambda difference: difference[0])[:_MOST_RIVALS]
    return [(found[difference], difference[1]) for difference in ranked]


def _vagueness(steps: Steps) -> int:
    """To say "any symbol" for "any consonant", or to leave out the edge, is no other analysis."""
    shapes = (v for step in leaves(steps) for v in vars(step).values() if isinstance(v, tuple))
    parts = [part for shape in shapes for part in shape if isinstance(part, Atom)]
    anchored = any(part is EDGE for part in parts) or SyllableCopy in map(type, steps)
    return sum(part.name == "." and part.repeat != "+" for part in parts) + (not anchored)


def _with_other_copies(sample: Sample, steps: Steps) -> Iterator[Steps]:
    for place, step in enumerate(steps):
        if isinstance(step, SyllableCopy) or (isinstance(step, Copy) and not step.over):
            change = step.change if isinstance(step, Copy) else ()
            others: list[Step] = [SyllableCopy((sample.inventory.vowel,), step.after, step.join)]
            others += (
                replace(copy, join=step.join, after=step.after, change=change)
                for copy in stretches(sample.inventory, sample.marks)
            )
            yield from ((*steps[:place], other, *steps[place + 1 :]) for other in others)


def _probes(sample: Sample) -> list[str]:
    """Made-up bases of many shapes, from the symbols of the real ones; the plainest first."""
    chance, seen = random.Random(0), sorted(set("".join(sample.bases)))
    kinds = {"C": sample.inventory.consonant, "V": sample.inventory.vowel}
    pools = {name: [c for c in seen if c in kind.members] or seen for name, kind in kinds.items()}
    outlines = [
        "".join(parts)
        for parts in product(
            ["CV", "V", "CCV"], ["CV", "CCV", "", "V", "CVCV", "CCVCV", "CVCCV"], ["", "C", "CC"]
        )
    ]
    probes = ["".join(chance.choice(pools[kind]) for kind in outline) for outline in outlines * 4]
    return sorted(dict.fromkeys(probes), key=lambda probe: len(set(probe)) < len(probe))
