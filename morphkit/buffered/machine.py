"""The buffered machine as programs see it."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice
from typing import Any

from pynini import Fst

from morphkit.buffered import checking, expressions, languages, marked
from morphkit.buffered.definition import Definition, Transition, complete_definition
from morphkit.buffered.elimination import expression_of
from morphkit.buffered.folding import Folded
from morphkit.buffered.marked import OTHER, OTHER_LABEL
from morphkit.buffered.matching import Match, Matcher
from morphkit.buffered.processes import Filter, Uncopier, copier
from morphkit.buffered.reading import Reading
from morphkit.buffered.runs import Run, run_of
from morphkit.core.alphabet import Alphabet
from morphkit.core.display import Displayable
from morphkit.core.errors import MorphkitError, suggest
from morphkit.core.results import Results, check_limit
from morphkit.core.symbols import label_of
from morphkit.fst import foreign, fsts, spelling
from morphkit.process.public import Process, published
from morphkit.process.step import NotOneWayError

States = Hashable | Iterable[Hashable]


class BufferedMachine(Displayable):
    """A finite-state buffered machine (Wang 2021): an acceptor of words that hold copies.

    A transition is (source, symbol, target), with "" for ε. `buffering` and `emptying` are the
    states G and H; each set is a state or several. Beyond the class, `holding` states keep the
    buffer while other symbols are read, and a fourth item of a transition is the symbol that it
    stores or matches in place of the one that it reads. A fifth is a weight.
    """

    _edged: Fst | None = None
    """For an expression with #: the marked machine that still has it."""

    def __init__(
        self,
        transitions: Iterable[Sequence[Any]],
        *,
        initial: States,
        final: States,
        buffering: States = (),
        emptying: States = (),
        holding: States = (),
    ) -> None:
        self._definition = checking.checked_definition(
            transitions,
            initial=initial,
            final=final,
            buffering=buffering,
            emptying=emptying,
            holding=holding,
        )
        self._alphabet = Alphabet(checking.symbols_of(self._definition))
        self._marked = self._definition.marked()
        if self._definition.holding:
            _ = self._folded  # a loop of copies shows at once

    @classmethod
    def from_expression(
        cls,
        expression: str,
        alphabet: Any = None,
        *,
        between: str = "",
        copies: int = 2,
        mapping: Mapping[str, str] | None = None,
    ) -> BufferedMachine:
        """The machine for a pattern with ^C, such as "((a|b)*)^C".

        `alphabet` is symbols, classes of them, or a grammar; without it, `.` is any character.
        The rest go beyond the class, for every ^C: a pattern that stands before each copy, how
        often the base stands in all, and the symbol that a copy has for a symbol of the base.
        """
        copying = expressions.Copying(between, copies, dict(mapping or {}))
        if alphabet is None:
            notation = expressions.open_notation(expression, copying)
        else:
            notation = checking.notation_of(alphabet)
        edged = expressions.compiled(expression, notation, copying)
        edged = marked.by_longest_match(edged, notation.alphabet)
        return machine_from(edged, notation.alphabet)

    def __repr__(self) -> str:
        beyond = f", beyond the class: {', '.join(self.beyond)}" if self.beyond else ""
        return f"<morphkit.BufferedMachine with {len(self.states)} states{beyond}>"

    def __getstate__(self) -> dict[str, Any]:
        kept = "_alphabet", "_marked", "_edged", "_definition"
        return {name: value for name, value in vars(self).items() if name in kept}

    @cached_property
    def _definition(self) -> Definition:
        return complete_definition(self._marked)

    @cached_property
    def _folded(self) -> Folded:
        return Folded(self._marked)

    @cached_property
    def _matcher(self) -> Matcher:
        return Matcher(self._marked, self._folded, self._alphabet)

    @cached_property
    def _finder(self) -> Matcher:
        if self._edged is None:
            return self._matcher
        return Matcher(self._edged, Folded(self._edged), self._alphabet)

    @property
    def transitions(self) -> tuple[Transition, ...]:
        """Each has `source`, `symbol`, `target`, `buffered` and `weight`."""
        return self._definition.transitions

    @property
    def states(self) -> dict[Hashable, str]:
        """Each state, with the letters of the sets that hold it: I, F, G, H, and K for holding."""
        return self._definition.states()

    @property
    def beyond(self) -> tuple[str, ...]:
        """The extensions that it uses. With none, it is in Wang's regular + copying class."""
        uses = {
            "copies that are not adjacent": not self._folded.adjacent,
            "more than two copies": max(self._folded.counts, default=1) > 1,
            "copies that differ": not self._folded.identical,
        }
        return tuple(name for name, used in uses.items() if used)

    def accepts(self, word: str) -> bool:
        """Whether the word is in the language; also `word in machine`."""
        return self._matcher.parse(Reading(word, self._alphabet)) is not None

    __contains__ = accepts

    def match(self, word: str) -> Match | None:
        """Where the bases and copies of an accepted word are; None for any other word."""
        return self._matcher.match(word)

    def find(self, text: str) -> Iterator[Match]:
        """The matches inside a running text: leftmost, then longest, and without overlaps."""
        return self._finder.find(text)

    def run(self, word: str) -> Run:
        """The configurations of an accepting run, or of the run that comes closest."""
        reading = Reading(word, self._alphabet)
        return run_of(self._definition, reading, self._matcher.parse(reading))

    def is_complete(self) -> bool:
        """Whether every path from an initial to a final state is complete (Definition 17)."""
        return self._definition.is_complete()

    def completed(self) -> BufferedMachine:
        """A complete-path machine for the same language."""
        return self if self.is_complete() else machine_from(self._marked, self._alphabet)

    def is_empty(self) -> bool:
        """Whether it accepts no word."""
        return self._folded.graph.start < 0

    def words(self, max_length: int | None = None) -> Iterator[str]:
        """The words, shortest first and then in code-point order; there may be no end to them."""
        self._require_alphabet("list its words")
        return (result.text for result in languages.in_order(self._folded, False, max_length))

    def best(self, n: int = 1) -> Results:
        """The `n` words of least weight; among equals, the shortest."""
        self._require_alphabet("list its words")
        return Results(islice(languages.in_order(self._folded, True), check_limit(n)))

    def expression(self) -> str:
        """A copying expression for the language, without its weights."""
        if self.beyond:
            cause = f"no copying expression says this: the machine has {' and '.join(self.beyond)}"
            raise MorphkitError(cause, fix="^C is two identical copies, side by side.")
        return expression_of(self._folded.template, self._alphabet)

    @property
    def fst(self) -> Fst:
        """The language as a pynini acceptor with symbol tables, if the buffer is bounded."""
        self._require_alphabet("make an acceptor")
        acceptor = languages.bounded_acceptor(self._marked, self._folded, self._alphabet)
        if acceptor is None:
            raise NotOneWayError(
                "the buffer of this machine has no bound, so it cannot be made an acceptor",
                fix="Give what is copied a longest length, or intersect with a finite set.",
            )
        return foreign.published(acceptor, self._closed()._alphabet)

    def __or__(self, other: BufferedMachine | Fst) -> BufferedMachine:
        """Union."""
        *both, alphabet = self._beside(other)
        return machine_from(marked.cleaned(fsts.union(both)), alphabet)

    def __add__(self, other: BufferedMachine | Fst) -> BufferedMachine:
        """Concatenation."""
        *both, alphabet = self._beside(other)
        return machine_from(marked.cleaned(fsts.concat(*both)), alphabet)

    def __and__(self, acceptor: Fst) -> BufferedMachine:
        """Intersection with a pynini acceptor, whose weights are added to those of the words."""
        if isinstance(acceptor, BufferedMachine):
            raise MorphkitError(
                "two buffered machines cannot be intersected: each would need the one buffer",
                fix="If the buffer of the second is bounded, intersect with its .fst.",
            )
        own, other, alphabet = self._beside(acceptor)
        if acceptor.input_symbols() is None or not set(alphabet) <= set(self._alphabet):
            # Its symbols need not be ours, so the two meet in the characters of a word.
            speller = spelling.speller(alphabet.labels)
            other = fsts.inputs(fsts.compose(speller, fsts.outputs(fsts.compose(other, speller))))
        return machine_from(marked.intersected(own, other), alphabet)

    __rand__ = __and__

    def star(self) -> BufferedMachine:
        """Any number of its words in a row."""
        return machine_from(marked.cleaned(fsts.star(self._marked)), self._alphabet)

    def homomorphism(self, mapping: Mapping[str, str | Sequence[str]]) -> BufferedMachine:
        """Its words with each symbol replaced by its image. A symbol without one stays."""
        images = checking.checked_images(mapping, self._alphabet)
        for symbol in () if OTHER in self._alphabet else images:
            if symbol not in self._alphabet:
                cause = f"the machine has no symbol '{symbol}'"
                raise MorphkitError(cause, fix=suggest(symbol, self._alphabet))
        own = self._widened(Alphabet(s for old, new in images.items() for s in (old, *new)))
        labels = {label_of(old): [*map(label_of, new)] for old, new in images.items()}
        return machine_from(languages.image(own._marked, own._folded, labels), own._alphabet)

    def filter(self, *, forbid: bool = False) -> Process:
        """The process that lets its words through, or with `forbid` all others."""
        self._require_alphabet("be a filter")
        return published(Filter(self, forbid, "forbid" if forbid else "require"))

    def transducer(self, *, inverse: bool = False) -> Process:
        """The process that takes the copies out of its words, ww → w; with `inverse`, w → ww."""
        self._require_alphabet("be a transducer")
        copy = copier(self._closed())
        return published(copy if inverse else Uncopier(copy))

    def _beside(self, other: BufferedMachine | Fst) -> tuple[Fst, Fst, Alphabet]:
        """Both as marked machines over one alphabet."""
        if isinstance(other, BufferedMachine):
            theirs, symbols = other._marked, other._alphabet
        else:
            theirs, symbols = foreign.adopted_acceptor(
                None if isinstance(other, Process) else other
            )
        alphabet = self._alphabet | symbols
        own = marked.widened(self._marked, self._alphabet, alphabet)
        return own, marked.widened(theirs, symbols, alphabet), alphabet

    def _require_alphabet(self, task: str) -> None:
        if self._folded.reads(OTHER_LABEL):
            raise MorphkitError(
                f"this machine takes any character for . or !, so it cannot {task}",
                fix='Give from_expression an alphabet, such as "a b c", or a grammar.',
            )

    def _widened(self, symbols: Alphabet) -> BufferedMachine:
        alphabet = self._alphabet | symbols
        return machine_from(marked.widened(self._marked, self._alphabet, alphabet), alphabet)

    def _unweighted(self) -> BufferedMachine:
        return machine_from(fsts.unweighted(self._marked), self._alphabet)

    def _closed(self) -> BufferedMachine:
        """Without OTHER, which no word of it holds."""
        if OTHER not in self._alphabet:
            return self
        alphabet = Alphabet(symbol for symbol in self._alphabet if symbol != OTHER)
        return machine_from(
            marked.intersected(self._marked, fsts.any_string(alphabet.labels)), alphabet
        )


def machine_from(marked_machine: Fst, alphabet: Alphabet) -> BufferedMachine:
    """For a marked machine that has no ε-arcs. It may have the word's edge."""
    machine = BufferedMachine.__new__(BufferedMachine)
    machine._marked, machine._alphabet = marked.without_edges(marked_machine, alphabet), alphabet
    machine._edged = None if machine._marked is marked_machine else marked_machine
    return machine
