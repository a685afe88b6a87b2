"""Other analyses that fit the pairs as well, each with a base that would tell it from the best."""

from __future__ import annotations

import random
from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from morphkit.learning.hypotheses import Steps, bits_of_steps, run
from morphkit.learning.processes.copies import stretches
from morphkit.learning.processes.sample import Fit, Sample
from morphkit.learning.processes.variants import Variants
from morphkit.learning.steps import Copy, SyllableCopy

_MOST_RIVALS, _NEAR_BITS = 4, 6.0


def rivals_of(sample: Sample, fit: Fit) -> list[tuple[Steps, str]]:
    """First those that give some base another form, then those that give more bases one."""
    right = [index for index, cost in enumerate(fit.costs) if not cost]
    limit = bits_of_steps(fit.steps) + _NEAR_BITS
    fitting = [
        steps
        for steps in dict.fromkeys(_others(sample, fit.steps))
        if right and bits_of_steps(steps) <= limit
        if all(run(steps, sample.bases[index]) == sample.forms[index] for index in right)
    ]
    probes = _probes(sample)
    own = [run(fit.steps, probe) for probe in probes]
    found: dict[tuple[bool, str, str], Steps] = {}
    for steps in sorted(
        fitting, key=lambda s: (SyllableCopy not in map(type, s), bits_of_steps(s))
    ):
        differences = (
            (mine is None, probe, other)
            for probe, mine in zip(probes, own, strict=True)
            if (other := run(steps, probe)) and other != mine
        )
        if difference := min(differences, key=lambda each: each[0], default=None):
            found.setdefault(difference, steps)
    ranked = sorted(found, key=lambda difference: difference[0])[:_MOST_RIVALS]
    return [(found[difference], difference[1]) for difference in ranked]


def _others(sample: Sample, steps: Steps) -> Iterator[Steps]:
    for place, step in enumerate(steps):
        others: list[Copy | SyllableCopy] = []
        if isinstance(step, Copy | SyllableCopy) and not getattr(step, "over", ()):
            vowel = (sample.inventory.vowel,)
            others += (SyllableCopy(vowel, after, step.join) for after in (False, True))
            change = getattr(step, "change", ())
            others += (
                replace(copy, join=step.join, after=step.after, change=change)
                for copy in stretches(sample.inventory, sample.marks)
                if ((copy.left or copy.right) and all(part.name != "." for part in copy.target))
                or copy.is_total
            )
        yield from ((*steps[:place], other, *steps[place + 1 :]) for other in others)
    for other in Variants(sample.inventory, sample.marks).of(steps):
        # To say "any symbol" for "any consonant", or to leave a word alone, is no other analysis.
        if not any(
            word in repr(other) and word not in repr(steps) for word in ("(.", " .", "keep=True")
        ):
            yield other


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
