"""Two-way machines and one-level processes on forms that know their morphs."""

from __future__ import annotations

from collections.abc import Iterator

from pynini import Fst

from morphkit.core.symbols import FIRST_HIDDEN, visible
from morphkit.fst import fsts, lattices
from morphkit.fst.lattices import Labels, Weighted
from morphkit.grammar.model.morphs.hidden import Hidden, Owner
from morphkit.grammar.model.morphs.tracked import OnHidden
from morphkit.process.alignment import INSERTED, Alignment
from morphkit.process.step import Step


class TrackedRun(OnHidden):
    """A step that can only be run. Its morphs are read off the origins, word by word."""

    exact = False

    def __init__(self, plain: Step, hidden: Hidden, affix: Owner | None, copy: Owner) -> None:
        """Without `affix`, what it inserts joins the morph before it."""
        super().__init__(hidden, plain)
        self._plain, self._affix, self._copy = plain, affix, copy

    @property
    def untracked(self) -> Step:
        return self._plain

    @property
    def on_plain_words(self) -> Step:
        return self._plain

    def forward(self, lattice: Fst) -> Fst:
        return lattices.map_strings(lattice, self._outputs)

    def backward(self, lattice: Fst) -> Fst:
        inputs = self._plain.backward(fsts.erased(lattice, self.hidden.labels).rmepsilon())
        return fsts.ignoring(fsts.optimized(inputs), self.hidden.labels)

    def aligned(self, word: Labels, output: Labels) -> Alignment:
        return self._plain.aligned(visible(word), visible(output))

    def why_not(self, labels: Labels) -> str:
        return self._plain.why_not(visible(labels))

    def _outputs(self, form: Labels) -> Iterator[Weighted]:
        word = visible(form)
        for output, weight in lattices.sample(self._plain.forward(fsts.linear(word))):
            if (
                made := self._with_hidden(form, output, self._plain.aligned(word, output))
            ) is not None:
                yield made, weight

    def _with_hidden(self, form: Labels, output: Labels, alignment: Alignment) -> Labels | None:
        """None if a claim that is not void has lost its symbol."""
        hidden, word = self.hidden, visible(form)
        morphs, claims = _morphs_and_claims(form, hidden)
        labels: list[int] = []
        latest: dict[int, object] = {hidden.stem.number: 0}
        last: tuple[Owner, object] = hidden.stem, 0
        for symbol, source in zip(output, alignment.sources, strict=True):
            own: list[int] = []
            if isinstance(source, int):
                last = morphs[source - 1]
                own = claims.pop(source, []) if symbol == word[source - 1] else []
            elif source.kind in ("before", "after"):
                last = self._copy, source
            elif self._affix and (last[0] != self._copy or source != INSERTED):
                last = self._affix, last[1] if last[0] == self._affix else len(labels)
            owner, morph = last
            labels += owner.header(is_new=latest.get(owner.number) != morph), *own, symbol
            latest[owner.number] = morph
        if not all(hidden.claims[label].is_void for own in claims.values() for label in own):
            return None
        return *labels, *(label for label in form if label in hidden.flags)


def _morphs_and_claims(
    form: Labels, hidden: Hidden
) -> tuple[list[tuple[Owner, object]], dict[int, list[int]]]:
    """For each symbol its owner and which morph of that owner; and the claims, by position."""
    morphs: list[tuple[Owner, object]] = []
    claims: dict[int, list[int]] = {}
    owner, begun = hidden.stem, {hidden.stem.number: 0}
    for index, label in enumerate(form, 1):
        if label in hidden.headers:
            owner, is_new = hidden.headers[label]
            if is_new:
                begun[owner.number] = index
        elif label in hidden.claims:
            claims.setdefault(len(morphs) + 1, []).append(label)
        elif label < FIRST_HIDDEN:
            morphs.append((owner, begun.get(owner.number, 0)))
    return morphs, claims
