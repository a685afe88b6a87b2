"""A process as programs see it: the public face of a `Step`."""

from __future__ import annotations

from typing import cast

import pynini
from pynini import Fst

from morphkit.core import limits
from morphkit.core.arguments import explains_arguments
from morphkit.core.display import Displayable
from morphkit.core.errors import MorphkitError, UnknownSymbolError, blame
from morphkit.core.results import Result, Results, check_limit, no_results, ranked
from morphkit.core.symbols import spell
from morphkit.core.text import given_text
from morphkit.fst import foreign, fsts, lattices, spelling
from morphkit.fst.search import confirmed_strings
from morphkit.process.joining import adopted, joined
from morphkit.process.operand import RightOperand
from morphkit.process.step import Step

_faces: dict[type[Step], type[Process]] = {}


def step_of(value: Step | Process | Fst, name: str = "fst") -> Step:
    """The step behind a process, or a user's pynini machine as one, called `name`."""
    if isinstance(value, Process):
        return value._step  # noqa: SLF001
    return value if isinstance(value, Step) else adopted(value, name)


def published(step: Step) -> Process:
    """The process that users get for a step; the same one each time."""
    if step.public is None:
        face = _faces.get(type(step), Process)
        Process.__init__(face.__new__(face), step)
    return cast(Process, step.public)


@explains_arguments
class Process(Displayable, RightOperand):
    """A relation between words that runs forward and backward.

    Every method raises `LimitError` if the work would go past a limit.
    """

    def __init_subclass__(cls, step: type[Step] | None = None) -> None:
        _faces.update({step: cls} if step else {})

    def __init__(self, step: Step) -> None:
        self._step, step.public = step, self

    def __repr__(self) -> str:
        return f"<morphkit.Process {self.name}>"

    @property
    def name(self) -> str:
        """Its name in the grammar, or else a summary of its definition."""
        return self._step.name

    @name.setter
    def name(self, name: str) -> None:
        self._step.name = name

    @property
    def parts(self) -> tuple[Process, ...]:
        """The steps that this process runs in order; none if it is a single step."""
        return tuple(published(part.on_plain_words) for part in self._step.parts if not part.silent)

    @property
    def fst(self) -> Fst:
        """The process as a pynini transducer with symbol tables, for composing or saving.

        Raises `MorphkitError` where none exists, as for a copy of any length.
        """
        return foreign.published(self._step.fst, self._step.alphabet)

    def apply(self, word: str, *, limit: int | None = None) -> Results:
        """The outputs for one word, best first. For a set of words, use `image`.

        A symbol that the alphabet lacks is no error: the list is empty, and its `note` says why.
        """
        return self._run(word, limit, backward=False)

    def unapply(self, word: str, *, limit: int | None = None) -> Results:
        """The inputs that give one word, best first. Of infinitely many, the `limit` shortest."""
        return self._run(word, limit, backward=True)

    def _run(self, word: str, limit: int | None, backward: bool) -> Results:
        size, word = check_limit(limit), given_text(word)
        step = self._step.for_word(word)
        with (
            blame(step.where, step.name),
            lattices.sampling(size) as watch,
            limits.on_one_word(len(word)),
        ):
            try:
                lattice = step.read_output(word) if backward else step.read(word)
            except UnknownSymbolError as error:
                return no_results(error)
            if backward:
                inputs = fsts.compose(step.backward(lattice), step.readable)
                found = confirmed_strings(inputs, lattice, None if step.exact else step.forward)
            else:
                found = lattices.sample(step.forward(lattice))
        return ranked((Result(spell(s), weight) for s, weight in found), limit, watch.happened)

    def image(self, words: Fst) -> Fst:
        """The outputs for the words of a pynini acceptor, as an acceptor.

        Raises `MorphkitError` if infinitely many words reach a step that has no FST.
        """
        step = self._step
        with blame(step.where, step.name), lattices.sampling(1) as watch:
            outputs = step.forward(self._lattice_for(words, step.readable))
        if watch.happened:
            raise MorphkitError(
                f"the outputs of '{self.name}' for infinitely many words may not be a regular set",
                fix="Give it a finite set of words.",
            )
        return foreign.published(fsts.optimized(outputs), step.alphabet)

    def preimage(self, words: Fst) -> Fst:
        """The inputs that give a word of a pynini acceptor, as an acceptor.

        Raises `MorphkitError` if they may not be a regular set; `unapply` then still works.
        """
        step = self._exact_step()
        with blame(step.where, step.name):
            outputs = self._lattice_for(words, fsts.any_string(step.alphabet.labels))
            return foreign.published(fsts.optimized(step.backward(outputs)), step.alphabet)

    def domain(self) -> Fst:
        """The inputs that have an output, as a pynini acceptor. It raises as `preimage` does."""
        return foreign.published(self._exact_step().domain, self._step.alphabet)

    def _exact_step(self) -> Step:
        if not self._step.exact:
            raise MorphkitError(
                f"the inputs of '{self.name}' may not be a regular set",
                self._step.where,
                "Ask about one word at a time, with unapply.",
            )
        return self._step

    def _lattice_for(self, words: Fst, readings: Fst) -> Fst:
        """A user's acceptor over our symbols. Without a symbol table it holds characters."""
        lattice, alphabet = foreign.adopted_acceptor(words, self._step.alphabet)
        if words.input_symbols() is not None and set(alphabet) <= set(self._step.alphabet):
            return lattice
        characters = fsts.compose(lattice, spelling.speller(alphabet.labels))
        symbols = pynini.invert(spelling.speller(self._step.alphabet.labels))
        return fsts.outputs(fsts.compose(characters, symbols, readings))

    def __matmul__(self, other: Process | Fst) -> Process:
        if not isinstance(other, Process | Fst):
            return NotImplemented
        steps = [self._step, step_of(other)]
        return published(steps[1].joined_with_morphs(steps) or joined(steps))

    def __rmatmul__(self, other: Fst) -> Process:
        if not isinstance(other, Fst):
            return NotImplemented
        return published(joined([step_of(other), self._step]))
