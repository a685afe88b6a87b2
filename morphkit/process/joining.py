"""Putting together processes and users' machines that have different alphabets."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import reduce
from operator import or_

import pynini
from pynini import Fst

from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import UnknownSymbolError
from morphkit.core.symbols import spell
from morphkit.fst import foreign, spelling, utf8
from morphkit.fst.lattices import Labels
from morphkit.process.byte_rules import ByteMachine
from morphkit.process.combinators import Chain, Derived, Regular
from morphkit.process.step import Step


def adopted(value: Fst, name: str, generated: Mapping[int, str] | None = None) -> Step:
    """A user's pynini machine as a step. `generated` names the bracketed symbols of a file."""
    generated = utf8.generated_names() if generated is None else generated
    if value.arc_type() != "standard":
        value = pynini.arcmap(value, map_type="to_std")
    bare = value.input_symbols() is None and value.output_symbols() is None
    if bare and utf8.has_character_class(value):
        return ByteMachine(value, name, generated)
    return Regular(*foreign.adopted(value, generated), name)


def joined(processes: Sequence[Step]) -> Step:
    """Processes in order, where each may have an alphabet of its own."""
    if len(processes) == 1:
        return processes[0]
    alphabet = reduce(or_, (process.alphabet for process in processes))
    members = [within(process, alphabet) for process in processes]
    return Chain(members, alphabet, " @ ".join(process.name for process in processes))


def within(process: Step, alphabet: Alphabet) -> Step:
    """The process over a wider alphabet, which may divide the same text into other symbols."""
    process = process.over_alphabet(alphabet)
    inward = spelling.respeller(alphabet, process.alphabet)
    outward = spelling.respeller(process.alphabet, alphabet)
    if inward is None or outward is None:
        return process
    return _Respelled(process, inward, outward, alphabet)


class _Respelled(Derived):
    def __init__(self, process: Step, inward: Fst, outward: Fst, alphabet: Alphabet) -> None:
        super().__init__(alphabet, process.name)
        self.where, self._inner = process.where, process
        self._inward, after = (Regular(fst, alphabet, "spelling") for fst in (inward, outward))
        self.children = self._inward, process, after
        self.body = Chain(self.children, alphabet, process.name)

    @property
    def as_written(self) -> Step:
        return self._inner.as_written

    def why_not(self, labels: Labels) -> str:
        try:
            return self._inner.why_not(tuple(self._inner.alphabet.read(spell(labels))))
        except UnknownSymbolError as error:
            return f"{error.cause} of this step"

    def details(self, lattice: Fst) -> list[tuple[str, tuple[str, ...]]]:
        return self._inner.details(self._inward.forward(lattice))
