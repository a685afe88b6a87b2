"""The rules that hfst-twolc compiles, as one machine.

Two-level rules hold all at once, so they are intersected as acceptors of pairs (Koskenniemi 1983).
They expect a mark at both edges of the word, which hfst-compose-intersect adds; so does this.
"""

from __future__ import annotations

from collections.abc import Sequence

import pynini
from pynini import Fst

from morphkit.core.errors import LimitError
from morphkit.fst import fsts


def applied_together(rules: Sequence[Fst], edge: int) -> Fst:
    """`edge` is the label of the mark. The result neither reads nor writes it."""
    together = rules[0]
    if len(rules) > 1:
        pairs = pynini.EncodeMapper("standard", encode_labels=True)
        together, *others = (rule.copy().rmepsilon().encode(pairs) for rule in rules)
        try:
            for other in others:
                together = fsts.optimized(fsts.compose(together, other))
        except LimitError as error:
            error.cause = f"with its {len(rules)} two-level rules intersected, {error.cause}"
            error.fix = f"Join them to a lexicon first, with hfst-compose-intersect. {error.fix}"
            raise
        together.decode(pairs)
    mark = fsts.writing(edge)
    word = fsts.any_string(fsts.labels_of(together) - {edge})
    marked = fsts.compose(fsts.concat(mark, word, mark), together)
    return fsts.erased(marked, [edge]).rmepsilon()
