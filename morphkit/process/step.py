"""The one notion of a process.

A new kind of step derives from `Process` and gives `_forward` and `_backward`. One that is an FST,
or can be said in terms of others, starts from a class of `steps` instead.
"""

from __future__ import annotations

import copy
from functools import cached_property
from typing import Self

import pynini
from pynini import Fst

from morphkit.core.alphabet import Alphabet
from morphkit.core.display import Displayable
from morphkit.core.errors import MorphkitError, UnknownSymbolError, Where, blame
from morphkit.core.results import Result, Results, check_limit, no_results, ranked
from morphkit.core.symbols import spell, symbol_of
from morphkit.core.text import given_text
from morphkit.fst import foreign, fsts, lattices, spelling
from morphkit.fst.lattices import Labels
from morphkit.fst.search import confirmed_strings
from morphkit.process.operand import RightOperand


class NotOneWayError(MorphkitError):
    """A process was asked for an FST, and has none."""


class Process(Displayable, RightOperand):
    """A relation between words that runs forward and backward."""

    name: str
    _alphabet: Alphabet
    """Every symbol that it reads or writes."""
    _where: Where | None = None
    _anonymous = False
    """True if the name is only a summary of its definition."""
    _exact = True
    """False if `_backward` may give too much. Its results are then confirmed by `_forward`."""

    def __init__(self, alphabet: Alphabet, name: str) -> None:
        self._alphabet = alphabet
        self.name = name

    def __repr__(self) -> str:
        return f"<morphkit.Process {self.name}>"

    # What a kind of step gives.

    def _forward(self, lattice: Fst) -> Fst:
        """The outputs for a weighted acceptor of inputs, as one."""
        raise NotImplementedError

    def _backward(self, lattice: Fst) -> Fst:
        """The inputs for a weighted acceptor of outputs, which may be cyclic, as one."""
        raise NotImplementedError

    def _one_way(self) -> Fst:
        """Build the FST, or raise NotOneWayError. Callers use `_machine`, which keeps it."""
        raise NotOneWayError(f"'{self.name}' has no one-way transducer", self._where)

    def _why_not(self, labels: Labels) -> str:
        """Why this input has no output, as a clause for a trace."""
        if not self._exact:
            return "it does not apply to the form"
        graph = fsts.graph_of(self._domain)
        state = graph.start
        for index, label in enumerate(labels):
            arcs = graph.arcs[state] if state >= 0 else []
            state = next((arc.target for arc in arcs if arc.reads == label), -1)
            if state < 0:
                return f"it fails at '{symbol_of(label)}', symbol {index + 1} of the form"
        after = f", after '{symbol_of(labels[-1])}'" if labels else ""
        return f"it fails at the end of the form{after}"

    def _details(self, lattice: Fst) -> list[tuple[str, tuple[str, ...]]]:
        """Further lines of a trace for these inputs, each a title and its forms."""
        return []

    def _over(self, alphabet: Alphabet) -> Process:
        """The process among more symbols: itself, unless it has arcs for "any other symbol"."""
        return self

    @property
    def parts(self) -> tuple[Process, ...]:
        """The steps that this process runs in order; none if it is a single step."""
        return ()

    # What follows from that.

    @cached_property
    def _machine(self) -> Fst:
        with blame(self._where, self.name):
            return self._one_way()

    @cached_property
    def _domain(self) -> Fst:
        with blame(self._where, self.name):
            return fsts.minimal(self._backward(fsts.any_string(self._alphabet.labels)))

    def _named(self, name: str, where: Where | None = None) -> Self:
        twin = copy.copy(self)
        twin.name, twin._where, twin._anonymous = str(name), where or self._where, False
        return twin

    def _read(self, word: str) -> Fst:
        return lattices.word_lattice(word, self._alphabet)

    def _read_output(self, word: str) -> Fst:
        return lattices.surface_lattice(word, self._alphabet)

    @property
    def fst(self) -> Fst:
        """The process as a pynini transducer with symbol tables; an error where none exists."""
        return foreign.published(self._machine, self._alphabet)

    def apply(self, word: str, *, limit: int | None = None) -> Results:
        """The outputs for a word, best first."""
        size = check_limit(limit)
        with blame(self._where, self.name), lattices.sampling(size) as watch:
            try:
                lattice = self._read(given_text(word))
            except UnknownSymbolError as error:
                return no_results(error)
            found = lattices.sample(self._forward(lattice))
        return ranked((Result(spell(s), weight) for s, weight in found), limit, watch.happened)

    def unapply(self, word: str, *, limit: int | None = None) -> Results:
        """The inputs that give a word, best first."""
        size = check_limit(limit)
        with blame(self._where, self.name), lattices.sampling(size) as watch:
            try:
                surface = self._read_output(given_text(word))
            except UnknownSymbolError as error:
                return no_results(error)
            inputs = fsts.compose(self._backward(surface), self._readable)
            check = None if self._exact else self._forward
            found = confirmed_strings(inputs, surface, check)
        return ranked((Result(spell(s), weight) for s, weight in found), limit, watch.happened)

    @cached_property
    def _readable(self) -> Fst:
        """The strings of symbols that `_read` can give."""
        return spelling.longest_match_strings(self._alphabet)

    def image(self, words: Fst) -> Fst:
        """The outputs for the words of a pynini acceptor, as an acceptor."""
        with blame(self._where, self.name), lattices.sampling(1) as watch:
            outputs = self._forward(self._lattice_for(words, self._readable))
        if watch.happened:
            raise MorphkitError(
                f"the outputs of '{self.name}' for infinitely many words may not be a regular set",
                fix="Give it a finite set of words.",
            )
        return foreign.published(fsts.optimized(outputs), self._alphabet)

    def preimage(self, words: Fst) -> Fst:
        """The inputs that give a word of a pynini acceptor, as an acceptor."""
        self._require_exact()
        with blame(self._where, self.name):
            outputs = self._lattice_for(words, fsts.any_string(self._alphabet.labels))
            return foreign.published(fsts.optimized(self._backward(outputs)), self._alphabet)

    def domain(self) -> Fst:
        """The inputs that have an output, as a pynini acceptor."""
        self._require_exact()
        return foreign.published(self._domain, self._alphabet)

    def _require_exact(self) -> None:
        if not self._exact:
            raise MorphkitError(
                f"the inputs of '{self.name}' may not be a regular set",
                self._where,
                "Ask about one word at a time, with unapply.",
            )

    def _lattice_for(self, words: Fst, readings: Fst) -> Fst:
        """A user's acceptor over our symbols. Without a symbol table it holds characters."""
        lattice, alphabet = foreign.adopted_acceptor(words)
        if words.input_symbols() is not None and set(alphabet) <= set(self._alphabet):
            return lattice
        characters = fsts.compose(lattice, spelling.speller(alphabet.labels))
        symbols = pynini.invert(spelling.speller(self._alphabet.labels))
        return fsts.outputs(fsts.compose(characters, symbols, readings))

    def __matmul__(self, other: Process | Fst) -> Process:
        from morphkit.process.joining import as_process, joined

        if not isinstance(other, Process | Fst):
            return NotImplemented
        return joined([self, as_process(other)])

    def __rmatmul__(self, other: Fst) -> Process:
        from morphkit.process.joining import as_process, joined

        if not isinstance(other, Fst):
            return NotImplemented
        return joined([as_process(other), self])
