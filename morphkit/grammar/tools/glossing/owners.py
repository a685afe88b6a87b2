"""Who wrote each symbol of a word: a stem or a slot entry of its derivation."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

from morphkit.fst import fsts, lattices
from morphkit.fst.lattices import Labels
from morphkit.grammar.model.cascade import Cascade
from morphkit.grammar.model.derivations import Derivation
from morphkit.grammar.model.lexicon import Lexeme
from morphkit.process.alignment import AFFIX, Alignment, New
from morphkit.process.carry import Carry, Noted, best_of
from morphkit.process.step import Step


class Owner(NamedTuple):
    item: int
    """Its place in the derivation."""
    role: New = AFFIX


def _in_entry(item: int, _: Step, alignment: Alignment, owners: list[Owner]) -> list[Owner]:
    return [owners[s - 1] if isinstance(s, int) else Owner(item, s) for s in alignment.sources]


def _in_phonology(_: Step, alignment: Alignment, owners: list[Owner]) -> list[Owner]:
    kept = (owners[source - 1] for source in alignment.sources if isinstance(source, int))
    last, found = next(kept, owners[0] if owners else Owner(0)), []
    for source in alignment.sources:
        found.append(last := owners[source - 1] if isinstance(source, int) else last)
    return found


class Owned:
    """The forms of one derivation; if `relaxed`, with the spellings that only analysis takes."""

    def __init__(self, cascade: Cascade, derivation: Derivation, relaxed: bool) -> None:
        self._alphabet = cascade.alphabet
        forms = Noted[Owner].nothing()
        for number, item in enumerate(derivation):
            if isinstance(item, Lexeme):
                stem = cascade.alphabet.read(item.stem)
                forms = forms.followed_by(stem, [Owner(number)] * len(stem), item.weight)
            else:
                forms = Carry(partial(_in_entry, number)).through(item.process, forms)
        last_steps = [cascade.before_relax, cascade.relax] if relaxed else [cascade.phonology]
        self._forms = Carry(_in_phonology).in_order(last_steps, forms)

    def find(self, word: str) -> lattices.Weighted | None:
        """The word as this derivation divides it into symbols; None if it does not make it."""
        spellings = lattices.surface_lattice(word, self._alphabet)
        return best_of(fsts.compose(spellings, self._forms.lattice))

    def owners(self, form: Labels) -> list[Owner]:
        return self._forms.notes(form)
