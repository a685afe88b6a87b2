"""Putting together processes and users' machines that have different alphabets."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from operator import or_

from pynini import Fst

from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import UnknownSymbolError
from morphkit.core.symbols import spell
from morphkit.fst import foreign, spelling
from morphkit.fst.lattices import Labels
from morphkit.process.byte_rules import ByteMachine, takes_any_byte
from morphkit.process.combinators import Chain, Derived, Regular
from morphkit.process.step import Process


def as_process(value: Process | Fst, name: str = "fst") -> Process:
    """A process as it is, or a user's pynini machine as one."""
    if isinstance(value, Process):
        return value
    bare = value.input_symbols() is None and value.output_symbols() is None
    if bare and value.arc_type() == "standard" and takes_any_byte(value):
        return ByteMachine(value, name)
    return Regular(*foreign.adopted(value), name)


def joined(processes: Sequence[Process]) -> Process:
    """Processes in order, where each may have an alphabet of its own."""
    if len(processes) == 1:
        return processes[0]
    alphabet = reduce(or_, (process._alphabet for process in processes))
    members = [within(process, alphabet) for process in processes]
    return Chain(members, alphabet, " @ ".join(process.name for process in processes))


def within(process: Process, alphabet: Alphabet) -> Process:
    """The process over a wider alphabet, which may divide the same text into other symbols."""
    process = process._over(alphabet)
    inward = spelling.respeller(alphabet, process._alphabet)
    outward = spelling.respeller(process._alphabet, alphabet)
    if inward is None or outward is None:
        return process
    return _Respelled(process, inward, outward, alphabet)


class _Respelled(Derived):
    def __init__(self, process: Process, inward: Fst, outward: Fst, alphabet: Alphabet) -> None:
        super().__init__(alphabet, process.name)
        self._where, self._inner = process._where, process
        self._inward, after = (Regular(fst, alphabet, "spelling") for fst in (inward, outward))
        self._body = Chain([self._inward, process, after], alphabet, process.name)

    def _why_not(self, labels: Labels) -> str:
        try:
            return self._inner._why_not(tuple(self._inner._alphabet.read(spell(labels))))
        except UnknownSymbolError as error:
            return f"{error.cause} of this step"

    def _details(self, lattice: Fst) -> list[tuple[str, tuple[str, ...]]]:
        return self._inner._details(self._inward._forward(lattice))


def as_written(process: Process) -> Process:
    """The step itself, without what `within` or a list of one has put around it."""
    while isinstance(process, _Respelled) or (
        isinstance(process, Chain) and len(process.parts) == 1
    ):
        process = process._inner if isinstance(process, _Respelled) else process.parts[0]
    return process
