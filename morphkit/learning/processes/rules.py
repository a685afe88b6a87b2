"""Proposing an affix or a rewrite rule for what a hypothesis still gets wrong.

The alignments of outputs with forms suggest changes. Each is tried at every single place, before
the steps, after them and inside each copy, and the distance to the form says whether it helps
there. So the context that is then found does not depend on which of several alignments was taken.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from morphkit.learning.alignment import edits_between
from morphkit.learning.hypotheses import Step, Steps, run
from morphkit.learning.inventory import SYMBOL_BITS, Inventory
from morphkit.learning.processes.contexts import Contexts, Stakes, outward_contexts
from morphkit.learning.processes.sample import MISS_BITS, Fit, Sample, constants
from morphkit.learning.shapes import Shape, last, ones, text_of
from morphkit.learning.steps import Affix, Copy, Rule

_CHANGES_TRIED = 8


class _Opening(NamedTuple):
    """A place in a hypothesis where a rule can go."""

    words: list[str]
    """What the rule would read, for each pair; empty where it reads nothing."""
    finish: Callable[[int, str], str | None]
    with_rule: Callable[[Rule], list[Steps]]


def with_a_rule(sample: Sample, fit: Fit) -> Iterator[Steps]:
    changes = _changes(sample, fit)
    library = outward_contexts(sample.inventory, sample.symbols, sample.marks)
    for opening in _openings(sample, fit.steps) if changes else ():
        contexts = Contexts(opening.words, library)
        sample.work.left -= len(library)
        for rule in changes:
            stakes, gains = _stakes(sample, fit, opening, contexts, rule)
            target = rule.changes[0][0]
            width = None if any(part.repeat for part in target) else len(target)
            enough = stakes.helps.bit_count() >= sample.least
            for left, right in contexts.best(stakes, width, sample.least) if enough else ():
                placed = replace(rule, left=left, right=right)
                yield from opening.with_rule(_pruned(placed, contexts, gains))


def substitutions(sample: Sample, fit: Fit) -> Counter[tuple[str, str]]:
    """The single symbols that the forms have in place of others."""
    kind = sample.inventory.class_of
    found: Counter[tuple[str, str]] = Counter()
    for word, form in _misses(sample, fit):
        pairs = (
            pair
            for start, end, new in edits_between(word, form)
            for way in (1, -1)
            for pair in zip(word[start:end][::way], new[::way], strict=False)
        )
        found.update((a, b) for a, b in dict.fromkeys(pairs) if a != b and kind(a) is kind(b))
    return found


def _misses(sample: Sample, fit: Fit) -> list[tuple[str, str]]:
    return [(word, sample.forms[i]) for i in fit.wrong if (word := fit.outputs[i])]


def _changes(sample: Sample, fit: Fit) -> list[Rule]:
    inventory, misses = sample.inventory, _misses(sample, fit)
    counts: Counter[tuple[Shape, str]] = Counter()
    for word, form in misses:
        edits = edits_between(word, form)
        found = (c for a, b, new in edits for c in _generalised(word[a:b], new, inventory))
        counts.update(list(dict.fromkeys(found)))
    common = [change for change, n in counts.most_common(_CHANGES_TRIED) if n >= sample.least]
    texts = constants([word for word, _ in misses], [form for _, form in misses], sample.least)
    common += (((), text) for text in texts[:4])
    rules = [Rule((change,)) for change in dict.fromkeys(common)]
    seen = substitutions(sample, fit)
    likeliest = dict(pair for pair, _ in reversed(seen.most_common()))
    series = [s for s in inventory.alternations if sum(seen[pair] for pair in s) >= sample.least]
    for pairs in [*series, tuple(sorted(likeliest.items()))]:
        changes = tuple((inventory.literal(old), new) for old, new in pairs)
        rules += [Rule(changes, series=pairs in series)] * (len(pairs) > 1)
    return rules


def _generalised(old: str, new: str, inventory: Inventory) -> Iterator[tuple[Shape, str]]:
    skeleton = inventory.skeleton(old)
    if len(old) <= 3:
        yield inventory.literal(old), new
    if 0 < len(old) <= 2:
        yield skeleton, new
    if old and len(set(skeleton)) == 1:
        yield (skeleton[0].repeated("*" if new else "+"),), new
    if skeleton[-1:] == (inventory.vowel,) and set(skeleton[:-1]) == {inventory.consonant}:
        yield inventory.shape("C* V"), new
    if old and len(new) > 1:
        yield skeleton[:1], new[0]
        yield skeleton[-1:], new[-1]
    if len(old) > 1:
        yield skeleton[:1], ""
        yield skeleton[-1:], ""


def _openings(sample: Sample, steps: Steps) -> Iterator[_Opening]:
    yield _between(sample, steps, len(steps))
    copies = {place: step for place, step in enumerate(steps) if isinstance(step, Copy)}
    if copies:
        yield _between(sample, steps, min(copies))
    for place, copy in copies.items():
        yield _inside_copy(sample, steps, place)
        if not copy.over and not copy.change:
            # Until one half is changed, either may be the copy.
            turned = replace(copy, after=not copy.after)
            yield _inside_copy(sample, (*steps[:place], turned, *steps[place + 1 :]), place)


def _between(sample: Sample, steps: Steps, place: int) -> _Opening:
    def with_rule(rule: Rule) -> list[Steps]:
        (old, new), *_ = rule.changes
        affixes: list[Step] = [
            Affix(new, rule.left, rule.right, keep) for keep in (False, True) if not old
        ]
        return [(*steps[:place], step, *steps[place:]) for step in (*affixes, rule)]

    words, rest = [word or "" for word in sample.outputs(steps[:place])], steps[place:]
    return _Opening(words, lambda _, word: run(rest, word), with_rule)


def _inside_copy(sample: Sample, steps: Steps, place: int) -> _Opening:
    copy, rest = steps[place], steps[place + 1 :]
    assert isinstance(copy, Copy)
    words = [word or "" for word in sample.outputs(steps[:place])]
    sites = [copy.site(word) or (0, 0, 0) for word in words]
    copies = [run(copy.change, w[a:b]) or "" for w, (a, b, _) in zip(words, sites, strict=True)]
    return _Opening(
        copies,
        lambda index, text: run(rest, copy.placed(words[index], sites[index], text)),
        lambda rule: [(*steps[:place], replace(copy, change=(*copy.change, rule)), *rest)],
    )


def _stakes(
    sample: Sample, fit: Fit, opening: _Opening, contexts: Contexts, rule: Rule
) -> tuple[Stakes, list[dict[int, float]]]:
    """What is at stake at each place; also for each of the rule's changes, by the place's bit."""
    damage = MISS_BITS + 1.6 * SYMBOL_BITS
    helps = harms = spoils = 0
    gained = lost = 0.0
    gains: list[dict[int, float]] = [{} for _ in rule.changes]
    for index, word in enumerate(opening.words):
        text, cost, offset = text_of(word), fit.costs[index], contexts.offsets[index]
        for (old, new), own in zip(rule.changes, gains, strict=True) if word else ():
            for place in ones(text.before(old) >> 1):
                changed = word[:place] + new + word[last(text.after(old, 2 << place)) :]
                if changed == word:
                    continue
                bit = 1 << offset + place
                if not cost:
                    own[bit], spoils = -damage, spoils | bit
                    continue
                sample.work.left -= 2
                own[bit] = gain = cost - sample.cost(index, opening.finish(index, changed))
                if gain > 0:
                    helps, gained = helps | bit, gained + gain
                else:
                    harms, lost = harms | bit, lost - gain
    gain, loss = gained / (helps.bit_count() or 1), lost / (harms.bit_count() or 1)
    return Stakes(helps, harms, spoils, gain, loss, damage), gains


def _pruned(rule: Rule, contexts: Contexts, gains: Sequence[dict[int, float]]) -> Rule:
    """Without the changes that do not help in this context."""
    if len(rule.changes) == 1 or rule.series:
        return rule
    places = contexts.text.after(rule.left) & contexts.text.before(rule.right) >> 1
    kept = tuple(
        change
        for change, own in zip(rule.changes, gains, strict=True)
        if sum(gain for bit, gain in own.items() if bit & places) > 0
    )
    return replace(rule, changes=kept or rule.changes)
