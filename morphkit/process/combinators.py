"""What most processes come down to: one FST, steps in order, or a choice of them."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property, reduce

import pynini
from pynini import Fst

from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import blame
from morphkit.fst import fsts
from morphkit.process.step import Process

_FUSED_STATES = 3_000
"""Neighbouring machines compose into one while the product of their sizes stays below this."""


class Regular(Process):
    """A step that is one FST."""

    def __init__(self, machine: Fst, alphabet: Alphabet, name: str) -> None:
        super().__init__(alphabet, name)
        self._machine = machine

    @cached_property
    def _inverse(self) -> Fst:
        return pynini.invert(self._machine)

    def _forward(self, lattice: Fst) -> Fst:
        return fsts.outputs(fsts.compose(lattice, self._machine)).rmepsilon()

    def _backward(self, lattice: Fst) -> Fst:
        return fsts.outputs(fsts.compose(lattice, self._inverse)).rmepsilon()


class Derived(Process):
    """A step that is said in terms of others, which are built when first needed."""

    def _expand(self) -> Process:
        raise NotImplementedError

    @cached_property
    def _body(self) -> Process:
        with blame(self._where, self.name):
            return self._expand()

    @property
    def _exact(self) -> bool:  # type: ignore[override]
        return self._body._exact

    def _forward(self, lattice: Fst) -> Fst:
        with blame(self._where, self.name):
            return self._body._forward(lattice)

    def _backward(self, lattice: Fst) -> Fst:
        with blame(self._where, self.name):
            return self._body._backward(lattice)

    def _one_way(self) -> Fst:
        return self._body._machine


def underlying(process: Process) -> Process:
    """What a process comes down to, once every `Derived` step at its top is expanded."""
    while isinstance(process, Derived):
        process = process._body
    return process


def run_forward(steps: Iterable[Process], lattice: Fst) -> Fst:
    for step in steps:
        if lattice.start() >= 0:
            lattice = step._forward(lattice)
    return lattice


class _Compound(Process):
    def __init__(self, members: Iterable[Process], alphabet: Alphabet, name: str) -> None:
        super().__init__(alphabet, name)
        self._members = tuple(members)

    @cached_property
    def _exact(self) -> bool:  # type: ignore[override]
        with blame(self._where, "" if self._anonymous else self.name):
            return all(member._exact for member in self._members)


class Chain(_Compound):
    """Steps in order. With none, it leaves a word as it is."""

    @property
    def parts(self) -> tuple[Process, ...]:
        return self._members

    @cached_property
    def _stages(self) -> list[Process]:
        """The steps with neighbouring FSTs composed into one, where that stays small."""
        stages: list[Process] = []
        for member in self._members:
            body = underlying(member)
            for stage in body._stages if isinstance(body, Chain) else [body]:
                last = stages[-1] if stages else None
                if (
                    isinstance(stage, Regular)
                    and isinstance(last, Regular)
                    and last._machine.num_states() * stage._machine.num_states() < _FUSED_STATES
                ):
                    machine = fsts.optimized(fsts.compose(last._machine, stage._machine))
                    stages[-1] = Regular(machine, self._alphabet, self.name)
                else:
                    stages.append(stage)
        return stages

    def _forward(self, lattice: Fst) -> Fst:
        return run_forward(self._stages, lattice)

    def _backward(self, lattice: Fst) -> Fst:
        for stage in reversed(self._stages):
            if lattice.start() >= 0:
                lattice = stage._backward(lattice)
        return lattice

    def _one_way(self) -> Fst:
        machines = [member._machine for member in self._members]
        if not machines:
            return fsts.any_string(self._alphabet.labels)
        return reduce(lambda first, second: fsts.optimized(fsts.compose(first, second)), machines)


class Choice(_Compound):
    """Every one of its members that applies."""

    def _forward(self, lattice: Fst) -> Fst:
        return fsts.optimized(fsts.union(member._forward(lattice) for member in self._members))

    def _backward(self, lattice: Fst) -> Fst:
        return fsts.optimized(fsts.union(member._backward(lattice) for member in self._members))

    def _one_way(self) -> Fst:
        return fsts.optimized(fsts.union(member._machine for member in self._members))
