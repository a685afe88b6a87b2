"""The buffered machine as programs see it."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

from pynini import Fst

from morphkit.buffered import checking, expressions, marked
from morphkit.buffered.definition import Transition
from morphkit.buffered.elimination import expression_of
from morphkit.buffered.languages import Language, in_order
from morphkit.buffered.marked import OTHER, OTHER_LABEL
from morphkit.buffered.matching import Match
from morphkit.buffered.processes import Filter, Uncopier, copier
from morphkit.buffered.reading import Segmentations
from morphkit.buffered.runs import BufferedRun, run_of
from morphkit.core.alphabet import Alphabet
from morphkit.core.arguments import explains_arguments
from morphkit.core.display import Displayable
from morphkit.core.errors import MorphkitError, suggest
from morphkit.core.results import Results, check_limit
from morphkit.core.symbols import label_of
from morphkit.fst import foreign, fsts, spelling
from morphkit.process.public import Process, published
from morphkit.process.step import NotOneWayError

States = Hashable | Iterable[Hashable]


@explains_arguments
class BufferedMachine(Displayable):
    """A finite-state buffered machine (Wang 2021): an acceptor of words that hold copies.

    A transition is (source, symbol, target), with "" for ε. `buffering` and `emptying` are the
    states G and H; each set is a state or several. Beyond the class, `holding` states keep the
    buffer while other symbols are read, and a fourth item of a transition is the symbol that it
    stores or matches in place of the one that it reads. A fifth is a weight.

    Pick this constructor to follow a machine in the literature state by state; `from_expression` is
    shorter for all else. It raises `MorphkitError` for a malformed transition, a state in two of G,
    H and K, or a loop of copies. Any method raises `LimitError` if its work would go past a limit.
    """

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
        definition = checking.checked_definition(
            transitions,
            initial=initial,
            final=final,
            buffering=buffering,
            emptying=emptying,
            holding=holding,
        )
        self._language = Language(definition.marked(), Alphabet(checking.symbols_of(definition)))
        self._language.definition = definition
        if definition.holding:
            _ = self._language.folded  # a loop of copies shows at once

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

        `alphabet` is symbols, classes of them, or a grammar; without it, `.` is any character. The
        rest go beyond the class, for every ^C: a pattern that stands before each copy, how often
        the base stands in all, and the symbol that a copy has for a symbol of the base.

        Raises `MorphkitError` for a mistake in the pattern, and for what one buffer cannot do: a
        copy inside a copy, or & and ! on copies of any length.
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

    @property
    def transitions(self) -> tuple[Transition, ...]:
        """Each has `source`, `symbol`, `target`, `buffered` and `weight`."""
        return self._language.definition.transitions

    @property
    def states(self) -> dict[Hashable, str]:
        """Each state, with the letters of the sets that hold it: I, F, G, H, and K for holding."""
        return self._language.definition.states()

    @property
    def beyond(self) -> tuple[str, ...]:
        """The extensions that it uses. With none, it is in Wang's regular + copying class."""
        uses = {
            "copies that are not adjacent": not self._language.folded.adjacent,
            "more than two copies": max(self._language.folded.counts, default=1) > 1,
            "copies that differ": not self._language.folded.identical,
        }
        return tuple(name for name, used in uses.items() if used)

    def accepts(self, word: str) -> bool:
        """Whether the word is in the language; also `word in machine`.

        To learn where the copies are, use `match`. A symbol that it lacks is no error: the answer
        is no.
        """
        return (
            self._language.matcher.parse(Segmentations(word, self._language.alphabet)) is not None
        )

    __contains__ = accepts

    def match(self, word: str) -> Match | None:
        """Where the bases and copies of an accepted word are; None for any other word.

        For a yes or no, use `accepts`; to search a longer text, `find`.
        """
        return self._language.matcher.match(word)

    def find(self, text: str) -> Iterator[Match]:
        """The matches inside a running text: leftmost, then longest, and without overlaps.

        Pick it for a corpus: # then stands for the edge of any word. For one whole word, use
        `match`.
        """
        return self._language.finder.find(text)

    def run(self, word: str) -> BufferedRun:
        """The configurations of an accepting run, or of the run that comes closest.

        Pick it to see why a word is accepted or refused. It is far slower than `match`, and raises
        `LimitError` for a word whose table would be too large.
        """
        reading = Segmentations(word, self._language.alphabet)
        return run_of(self._language.definition, reading, self._language.matcher.parse(reading))

    def is_complete(self) -> bool:
        """Whether every path from an initial to a final state is complete (Definition 17).

        Pick it to check a machine written by hand; `completed` mends one that is not.
        """
        return self._language.definition.is_complete()

    def completed(self) -> BufferedMachine:
        """A complete-path machine for the same language.

        It is the machine itself if that is complete already; otherwise the states get new names.
        """
        language = self._language
        return self if self.is_complete() else machine_from(language.marked, language.alphabet)

    def is_empty(self) -> bool:
        """Whether it accepts no word. Unlike `words`, it needs no alphabet."""
        return self._language.folded.graph.start < 0

    def words(self, max_length: int | None = None) -> Iterator[str]:
        """The words, shortest first and then in code-point order; there may be no end to them.

        Weights play no part; for their order, use `best`. Raises `MorphkitError` if . or ! stands
        for any character, for lack of an alphabet.
        """
        self._require_alphabet("list its words")
        return (result.text for result in in_order(self._language.folded, False, max_length))

    def best(self, n: int = 1) -> Results:
        """The `n` words of least weight; among equals, the shortest.

        Without weights, use `words`. Raises `MorphkitError` if . or ! stands for any character, for
        lack of an alphabet. It also does if a loop has a negative weight.
        """
        self._require_alphabet("list its words")
        return Results(islice(in_order(self._language.folded, True), check_limit(n)))

    def expression(self) -> str:
        """A copying expression for the language, without its weights.

        Pick it to read a machine that was built from transitions or by operations. Raises
        `MorphkitError` if `beyond` is not empty.
        """
        if self.beyond:
            cause = f"no copying expression says this: the machine has {' and '.join(self.beyond)}"
            raise MorphkitError(cause, fix="^C is two identical copies, side by side.")
        return expression_of(self._language.folded.template, self._language.alphabet)

    @property
    def fst(self) -> Fst:
        """The language as a pynini acceptor with symbol tables, if the buffer is bounded.

        Pick it to go on in pynini. Raises `MorphkitError` if a base can have any length, or if . or
        ! stands for any character.
        """
        self._require_alphabet("make an acceptor")
        acceptor = self._language.bounded_acceptor()
        if acceptor is None:
            raise NotOneWayError(
                "the buffer of this machine has no bound, so it cannot be made an acceptor",
                fix="Give what is copied a longest length, or intersect with a finite set.",
            )
        return foreign.published(acceptor, self._language.closed.alphabet)

    def __or__(self, other: BufferedMachine | Fst) -> BufferedMachine:
        """Union. Raises `MorphkitError` unless `other` is a buffered machine or an acceptor."""
        *both, alphabet = self._beside(other)
        return machine_from(marked.cleaned(fsts.union(both)), alphabet)

    def __add__(self, other: BufferedMachine | Fst) -> BufferedMachine:
        """Concatenation. It takes and raises what | does."""
        *both, alphabet = self._beside(other)
        return machine_from(marked.cleaned(fsts.concat(*both)), alphabet)

    def __and__(self, acceptor: Fst) -> BufferedMachine:
        """Intersection with a pynini acceptor, whose weights are added to those of the words.

        Raises `MorphkitError` for anything else, a second buffered machine included.
        """
        if isinstance(acceptor, BufferedMachine):
            raise MorphkitError(
                "two buffered machines cannot be intersected: each would need the one buffer",
                fix="If the buffer of the second is bounded, intersect with its .fst.",
            )
        own, other, alphabet = self._beside(acceptor)
        if acceptor.input_symbols() is None or not set(alphabet) <= set(self._language.alphabet):
            # Its symbols need not be ours, so the two meet in the characters of a word.
            speller = spelling.speller(alphabet.labels)
            other = fsts.inputs(fsts.compose(speller, fsts.image(other, speller)))
        return machine_from(marked.intersected(own, other), alphabet)

    __rand__ = __and__

    def star(self) -> BufferedMachine:
        """Any number of its words in a row. Each has its own base and copy."""
        return machine_from(
            marked.cleaned(fsts.star(self._language.marked)), self._language.alphabet
        )

    def homomorphism(self, mapping: Mapping[str, str | Sequence[str]]) -> BufferedMachine:
        """Its words with each symbol replaced by its image. A symbol without one stays.

        Pick it to respell or delete symbols in base and copy alike. Raises `MorphkitError` for a
        symbol that the machine lacks, or an image that is neither text nor a list of symbols.
        """
        alphabet = self._language.alphabet
        images = checking.checked_images(mapping, alphabet)
        for symbol in () if OTHER in alphabet else images:
            if symbol not in alphabet:
                cause = f"the machine has no symbol '{symbol}'"
                raise MorphkitError(cause, fix=suggest(symbol, alphabet))
        alphabet |= Alphabet(s for old, new in images.items() for s in (old, *new))
        labels = {label_of(old): [*map(label_of, new)] for old, new in images.items()}
        return machine_from(self._language.over(alphabet).image(labels), alphabet)

    def filter(self, *, forbid: bool = False) -> Process:
        """The process that lets its words through, or with `forbid` all others.

        Pick it to put the machine in a cascade with @; to test a word, `accepts` is enough. Raises
        `MorphkitError` if . or ! stands for any character, for lack of an alphabet.
        """
        self._require_alphabet("be a filter")
        return published(Filter(self._language, forbid, "forbid" if forbid else "require"))

    def transducer(self, *, inverse: bool = False) -> Process:
        """The process that takes the copies out of its words, ww → w; with `inverse`, w → ww.

        Pick it to make or undo copies, where `filter` only checks them. Raises `MorphkitError` if .
        or ! stands for any character, for lack of an alphabet. It also does if bases differ in
        their number of copies.
        """
        self._require_alphabet("be a transducer")
        copy = copier(self._language.closed)
        return published(copy if inverse else Uncopier(copy))

    def _beside(self, other: BufferedMachine | Fst) -> tuple[Fst, Fst, Alphabet]:
        """Both as marked machines over one alphabet."""
        if isinstance(other, BufferedMachine):
            theirs = language_of(other)
        else:
            given = None if isinstance(other, Process) else other
            theirs = Language(*foreign.adopted_acceptor(given))
        alphabet = self._language.alphabet | theirs.alphabet
        return self._language.over(alphabet).marked, theirs.over(alphabet).marked, alphabet

    def _require_alphabet(self, task: str) -> None:
        if self._language.folded.reads(OTHER_LABEL):
            raise MorphkitError(
                f"this machine takes any character for . or !, so it cannot {task}",
                fix='Give from_expression an alphabet, such as "a b c", or a grammar.',
            )


def language_of(machine: BufferedMachine) -> Language:
    return machine._language  # noqa: SLF001


def machine_of(language: Language) -> BufferedMachine:
    machine = BufferedMachine.__new__(BufferedMachine)
    machine._language = language  # noqa: SLF001
    return machine


def machine_from(marked_machine: Fst, alphabet: Alphabet) -> BufferedMachine:
    """For a marked machine that has no ε-arcs. It may have the word's edge."""
    return machine_of(Language.with_edges(marked_machine, alphabet))
