"""Functions whose output is that of several one-way functions, one after the other.

Dolatian and Heinz (2020) call these C-OSL if the parts are OSL, and concatenated subsequential if
they are subsequential. The parts are looked for where a linguist would: in the passes of the
two-way machine, in the base and the copies of a copy, and in the function as a whole. A pass may be
OSL only without the checks that other passes make, so it is also tried on a wider domain, as long
as the domains of all parts still meet in that of the function. Each try costs the minimal
transducer of one part. Other divisions are not searched, so finding none proves nothing.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import islice
from typing import Any

from pynini import Fst

from morphkit.algebra.subject import Subject
from morphkit.algebra.subregular.divisions import Dividing, Division, way_to_divide
from morphkit.algebra.subregular.functions import output_window
from morphkit.algebra.subsequential.onward import minimal_onward
from morphkit.algebra.words import DIRECTIONS, pattern_of, written
from morphkit.core import graphs
from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError
from morphkit.core.symbols import label_of, spell, symbol_of
from morphkit.fst import fsts, lattices
from morphkit.fst.lattices import Labels
from morphkit.fst.realtime.transducer import real_time
from morphkit.fst.realtime.twinning import twinning_violation
from morphkit.process.public import Process, published
from morphkit.process.step import Step
from morphkit.twoway.conversion import table_of
from morphkit.twoway.one_way import within_states
from morphkit.twoway.table import LEFT, RIGHT, Table
from morphkit.twoway.tracks import SeveralOutputsError

_MODEST = 20_000
_WRITTEN_OUT = 5_000
"""The limit on states for a definition in the JSON."""
_EXAMPLES = 60


@dataclass(frozen=True)
class Part:
    """One of the functions whose outputs are joined."""

    direction: str
    k: int | None
    """The least for which it is OSL in that direction; None if it is only subsequential."""
    _making: Callable[[], Step] = field(repr=False, compare=False)
    _alphabet: Alphabet = field(repr=False, compare=False)
    example: tuple[str, str] = ("", "")
    """An input, the same for all parts, and what this one writes for it."""
    is_whole: bool = False

    @cached_property
    def _step(self) -> Step:
        return self._making()

    @property
    def process(self) -> Process:
        """The part as a process that can be run."""
        return published(self._step)

    def definition(self) -> dict[str, Any]:
        """The part as a grammar would define it. Raises `LimitError` if it is too large."""
        return {"two_way": _written_out(table_of(self._step, [*self._alphabet]), self._alphabet)}

    def to_dict(self) -> dict[str, Any]:
        """The definition is null for the function itself, and for one that is too large."""
        data: dict[str, Any] = {"direction": self.direction, "k": self.k, "process": None}
        if not self.is_whole:
            with suppress(MorphkitError), within_states(_WRITTEN_OUT):
                data["process"] = self.definition()
        return data


def _written_out(table: Table, alphabet: Alphabet) -> dict[str, Any]:
    edges = {LEFT: LEFT, RIGHT: RIGHT}
    symbols = graphs.by_key(
        ((q, edges.get(s), to, " ".join("$" if o == s else o for o in output), move), s)
        for (q, s), (to, output, move) in table.transitions.items()
    )
    rows = [
        [state, edge or pattern_of(members, alphabet).strip("()"), target, output, move]
        for (state, edge, target, output, move), members in symbols.items()
    ]
    return {"start": table.start, "final": sorted(table.finals), "transitions": rows}


class Concatenation:
    """The parts of the division that is tried, where they are OSL or subsequential."""

    def __init__(self, subject: Subject) -> None:
        self._subject = subject
        self.osl: tuple[Part, ...] = ()
        self.subsequential: tuple[Part, ...] = ()
        self.obstacle = ""
        """Why it is not one into OSL functions."""
        with suppress(MorphkitError, SeveralOutputsError), within_states(_MODEST):
            if dividing := way_to_divide(subject):
                self._try(dividing)

    def _try(self, dividing: Dividing) -> None:
        inputs = self._subject.inputs
        division, whole = dividing(self._subject.alike.kept), _OnAll(dividing, inputs.symbols)
        tried = [[_Tried(step, inputs) for step in steps] for steps in division]
        writing = [number for number, each in enumerate(tried) if each[0].writes]
        if not writing:
            return
        domain = tried[writing[0]][0].domain
        word = _telling_word(domain, self._subject.alike.kept)

        def part(number: int, choice: int, direction: str, k: int | None) -> Part:
            making = partial(whole.chosen, number, choice)
            output = fsts.image(fsts.linear(word), tried[number][choice].fst)
            shown = written([*map(symbol_of, word)], inputs), spell(lattices.sample(output)[0][0])
            return Part(direction, k, making, inputs, shown)

        if all(tried[n][0].directions for n in writing):
            self.subsequential = tuple(part(n, 0, tried[n][0].directions[0], None) for n in writing)
        local: dict[int, list[int]] = {}
        for place, number in enumerate(writing, 1):
            local[number] = [choice for choice, each in enumerate(tried[number]) if each.osl]
            if not local[number]:
                what = "OSL" if tried[number][0].directions else "subsequential"
                cause = f"part {place} of {len(writing)} is {what} in neither direction"
                self.obstacle = cause
                return

        def is_exact(choices: dict[int, int]) -> bool:
            met = fsts.compose(
                *(tried[number][choice].domain for number, choice in choices.items())
            )
            return fsts.is_empty(fsts.difference(met, domain))

        chosen = {number: choices[0] for number, choices in local.items()}
        if not is_exact(chosen):
            cause = "its parts are OSL, but only if they also take words that have no output"
            self.obstacle = cause
            return
        for number in reversed(writing):  # the plainest parts that still say the same
            if is_exact(wider := chosen | {number: local[number][-1]}):
                chosen = wider
        self.osl = tuple(part(n, choice, *tried[n][choice].osl[0]) for n, choice in chosen.items())


def _telling_word(domain: Fst, symbols: Sequence[str]) -> Labels:
    """A word of the domain, if possible one of letters that is long and varied enough to show."""
    letters = fsts.one_of(label_of(symbol) for symbol in symbols if symbol.isalpha())
    long_enough = fsts.compose(domain, fsts.concat(*[letters] * 4, fsts.star(letters)))
    words = domain if fsts.is_empty(long_enough) else long_enough
    found = (word for word, _ in islice(lattices.shortest_strings(words), _EXAMPLES))
    return max(found, key=lambda word: len(set(word)))


@dataclass
class _OnAll:
    """The same division on all symbols, made when a part is first wanted."""

    dividing: Dividing
    symbols: Sequence[str]

    @cached_property
    def _division(self) -> Division:
        return self.dividing(self.symbols)

    def chosen(self, number: int, choice: int) -> Step:
        steps = self._division[number]
        return steps[min(choice, len(steps) - 1)].renamed("part")


class _Tried:
    def __init__(self, step: Step, inputs: Alphabet) -> None:
        self._step, self._inputs = step, inputs

    @cached_property
    def fst(self) -> Fst:
        return self._step.fst

    @property
    def writes(self) -> bool:
        return bool(fsts.labels_of(fsts.outputs(self.fst)))

    @cached_property
    def domain(self) -> Fst:
        return fsts.minimal(fsts.inputs(self.fst))

    @cached_property
    def directions(self) -> list[str]:
        machine = real_time(self.fst)
        self._machines = dict(zip(DIRECTIONS, (machine, machine.mirror), strict=True))
        return [each for each in DIRECTIONS if not twinning_violation(self._machines[each])]

    @cached_property
    def osl(self) -> list[tuple[str, int]]:
        """The first direction in which it is OSL, if any, with k."""
        for each in self.directions:
            if k := output_window(minimal_onward(self._machines[each], each, self._inputs)).k:
                return [(each, k)]
        return []
