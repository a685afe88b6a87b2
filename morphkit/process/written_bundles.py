"""The bundles that a step's own patterns hold, by which a picture names its arcs."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from morphkit.core.alphabet import Alphabet
from morphkit.core.features.chart import written
from morphkit.core.patterns import GREEK, Bundle, Pattern, nodes_of
from morphkit.process.copy.copying import Copy, Edit, Move
from morphkit.process.rewrite.rules import Rule
from morphkit.process.step import Step


def written_bundles(step: Step) -> dict[str, frozenset[str]]:
    """Each with its symbols. One with variables counts once for each of their values."""
    nodes = (node for pattern in _patterns(step) for node in nodes_of(pattern))
    bundles = (node for node in nodes if isinstance(node, Bundle) and node.terms)
    return {name: each for b in bundles for name, each in _instances(b, step.alphabet) if each}


def _patterns(step: Step) -> Iterator[Pattern]:
    step = step.untracked
    if isinstance(step, Rule):
        yield from (p for each in step.replacements for p in (each.target, each.left, each.right))
    elif isinstance(step, Edit):
        yield from (step.site.target, step.site.left, step.site.over, step.site.right)
    copy = step.copy if isinstance(step, Move) else step
    if isinstance(copy, Copy) and copy.change:
        yield from _patterns(copy.change)
    for child in step.children:
        yield from _patterns(child)


def _instances(bundle: Bundle, alphabet: Alphabet) -> Iterator[tuple[str, frozenset[str]]]:
    chart, terms = alphabet.chart, bundle.terms
    for values in product(*(chart.values(f) if v in GREEK else [v] for f, v, _ in terms)):
        having, names = list(alphabet), []
        for term, value in zip(terms, values, strict=True):
            having = chart.having(term.feature, value, having)
            names.append(written(term.feature, value))
        yield f"[{' '.join(names)}]", frozenset(having)
