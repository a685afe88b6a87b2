"""The pairs that a search works on, and the description length of a hypothesis for them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from morphkit.learning.alignment import Distances
from morphkit.learning.hypotheses import First, Guard, Steps, bits_of_steps, run
from morphkit.learning.inventory import Inventory

MISS_BITS = 9.0
"""What a wrong output costs on top of its distance from the form."""
_EXCEPTION_BITS = 19.0
"""Less than a rule costs, so that no rule is made for one word."""
_FEW = 8
"""With fewer pairs than this, one of them is evidence."""


class Fit(NamedTuple):
    steps: Steps
    outputs: list[str | None]
    costs: list[float]
    """For each pair, the bits that mend its output; 0 if it is right."""
    promise: float
    """The length of the steps and the mending. It leads the search, since near misses count."""
    length: float
    """The length of the steps and the exceptions. It picks the result."""

    @property
    def wrong(self) -> list[int]:
        return [index for index, cost in enumerate(self.costs) if cost]


class Work:
    """Counts outputs, not seconds, so that a search ends at the same point on every machine."""

    def __init__(self, allowed: int) -> None:
        self.left = allowed


class Sample:
    def __init__(self, pairs: Sequence[tuple[str, str]], inventory: Inventory, work: Work) -> None:
        self.inventory, self.work = inventory, work
        self.bases = [base for base, _ in pairs]
        self.forms = [form for _, form in pairs]
        self.distances = [Distances(form, inventory) for form in self.forms]
        self.least = min(2, len(pairs))
        """How many pairs must speak for a step."""
        self._exception = max(_EXCEPTION_BITS, 120 / len(pairs))
        self._outputs: dict[Steps, list[str | None]] = {(): list(self.bases)}
        self._fits: dict[Steps, Fit] = {}

    def part(self, indices: Sequence[int]) -> Sample:
        part = Sample([(self.bases[i], self.forms[i]) for i in indices], self.inventory, self.work)
        part.distances = [self.distances[index] for index in indices]
        return part

    @cached_property
    def symbols(self) -> str:
        return "".join(sorted(set("".join(self.bases + self.forms))))

    @cached_property
    def marks(self) -> str:
        """The boundary marks that many forms hold."""
        counts = Counter(c for form in self.forms for c in self.inventory.marks if c in form)
        return "".join(c for c, n in counts.most_common(3) if 5 * n >= len(self.forms))

    def cost(self, index: int, output: str | None) -> float:
        if output is None:
            return 2 * MISS_BITS + self.distances[index][self.bases[index]]
        distance = self.distances[index][output]
        return distance and distance + MISS_BITS

    def outputs(self, steps: Steps) -> list[str | None]:
        if steps not in self._outputs:
            apply = steps[-1].apply
            self._outputs[steps] = [w if w is None else apply(w) for w in self.outputs(steps[:-1])]
            self.work.left -= len(self.bases)
        return self._outputs[steps]

    def fit(self, steps: Steps) -> Fit:
        if steps not in self._fits:
            outputs, bits = self.outputs(steps), bits_of_steps(steps)
            costs = [self.cost(index, output) for index, output in enumerate(outputs)]
            exceptions = self._exception * sum(map(bool, costs)) + 0.02 * sum(costs)
            right = [index for index, cost in enumerate(costs) if not cost]
            bits += 2 * _EXCEPTION_BITS * self._lone(steps, range(len(costs)), ())
            exceptions += 2 * _EXCEPTION_BITS * self._lone(steps, right, ())
            weight = self._exception / _EXCEPTION_BITS
            promise = bits + weight * sum(costs)
            self._fits[steps] = Fit(steps, outputs, costs, promise, bits + exceptions)
        return self._fits[steps]

    def _lone(self, steps: Steps, indices: Sequence[int], before: Steps) -> int:
        """How many steps and options are there for the sake of one pair."""
        count = 0
        for place, step in enumerate(steps if len(self.bases) >= _FEW else ()):
            done = before + steps[:place]
            inputs, outputs = self.outputs(done), self.outputs((*done, step))
            indices = [i for i in indices if outputs[i] is not None]
            if isinstance(step, First):
                left = indices
                for option in step.options:
                    results = self.outputs(done + option)
                    taken = [i for i in left if results[i] is not None]
                    count += (len(taken) == 1) + self._lone(option, taken, done)
                    left = [i for i in left if results[i] is None]
            elif not isinstance(step, Guard):
                changed = sum(inputs[i] != outputs[i] for i in indices)
                spared = len(indices) - changed == 1 and getattr(step, "keep", False)
                count += changed == 1 or spared
        return count

    def improving(self, fit: Fit, others: Iterable[Steps]) -> list[Fit]:
        """The fits of those that may beat `fit`. Most are dropped after a few pairs."""
        wrong, bits = fit.wrong, bits_of_steps(fit.steps)
        order = wrong + [index for index, cost in enumerate(fit.costs) if not cost]
        found = []
        for steps in others:
            shared = 0
            while steps[shared:-1] and fit.steps[shared : shared + 1] == steps[shared : shared + 1]:
                shared += 1
            inputs, rest = self.outputs(steps[:shared]), steps[shared:]
            extra, loss = bits_of_steps(steps) - bits, 0.0
            for done, index in enumerate(order):
                if (done >= len(wrong) and loss + extra >= 0) or (done > 5 and loss > 25):
                    break
                word = inputs[index]
                loss += self.cost(index, word and run(rest, word)) - fit.costs[index]
            else:
                found += [self.fit(steps)] * (loss + extra < 0)
            self.work.left -= (done + 2) * len(rest)
        return found


def constants(words: Sequence[str], forms: Sequence[str], least: int) -> list[str]:
    """Texts that many forms have more often than their words do: affixes and fixed segments."""
    counts: Counter[str] = Counter()
    for word, form in zip(words, forms, strict=True):
        texts = (form[i : i + n] for n in range(1, 9) for i in range(len(form) - n + 1))
        counts.update(t for t in dict.fromkeys(texts) if form.count(t) > word.count(t))
    least = max(least, len(words) // 5)
    ranked = sorted(counts, key=lambda text: -(counts[text] ** 1.5) * (len(text) + 1))
    return [text for text in ranked if counts[text] >= least][:7]
