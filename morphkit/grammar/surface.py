"""The surface language of a grammar, as a buffered machine."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache

from pynini import Fst

from morphkit.buffered.deferred import OverlapError, marked_machine
from morphkit.buffered.folding import simplified
from morphkit.buffered.machine import BufferedMachine, machine_from
from morphkit.buffered.marked import cleaned
from morphkit.buffered.processes import Tested
from morphkit.core import limits
from morphkit.core.errors import LimitError, MorphkitError, blame
from morphkit.core.located import where_of
from morphkit.grammar.cascade import Cascade
from morphkit.grammar.lexicon import Lexicon
from morphkit.lookup.inflection import TAG, Case, Inflection, StemClass, single_tags
from morphkit.oneway import fsts, lattices
from morphkit.oneway.deferred import Deferring, NotDeferrableError
from morphkit.oneway.process import Chain, NotOneWayError, Process, Regular, underlying
from morphkit.oneway.replay import Replay, count_originals

_Tags = frozenset[str]
_LISTED_ONLY = "With guess=False, the machine holds the words of the listed stems alone."


def surface_machine(cascade: Cascade, guess: bool = True) -> BufferedMachine:
    """It accepts just the words that have an analysis; without `guess`, one with a listed stem."""
    parts = []
    for lexicon in cascade.lexicons:
        forms = (form for forms in lexicon.irregular.values() for form in forms)
        parts.append(lexicon.acceptor_of(forms))
        with blame(where_of(lexicon.name), f"the surface language of {lexicon.name}"):
            for choices, stems in _stems_by_choices(lexicon, guess):
                parts.append(simplified(_words(cascade, lexicon, choices, stems, guess)))
    return machine_from(fsts.tidy(cleaned(fsts.union(parts))), cascade.alphabet)


def _stems_by_choices(lexicon: Lexicon, guess: bool) -> Iterator[tuple[Fst, Fst]]:
    """Stems that take the same cases go through the slots together."""
    listed: dict[int, list[str]] = {}
    for text, number in zip(lexicon.stems.texts, lexicon.classes, strict=True):
        listed.setdefault(number, []).append(text)
    sets = [(number, lexicon.acceptor_of(texts)) for number, texts in listed.items()]
    for stems, number in lexicon.guesses if guess else ():
        sets.append((number, fsts.difference(stems, lexicon.listed_lemmas)))
    groups: dict[bytes, tuple[Fst, list[Fst]]] = {}
    allowed = _Choices(lexicon.inflection)
    for number, stems in sets:
        choices = allowed.of(lexicon.inflection.classes[number])
        groups.setdefault(choices.write_to_string(), (choices, []))[1].append(stems)
    for choices, members in groups.values():
        if choices.start() >= 0:
            yield choices, fsts.minimal(fsts.union(members))


class _Choices:
    """The acceptors of the choices that a stem takes; case n of a slot has the label n + 1.

    A path first guesses which of the tags that conditions ask about the word has, and checks the
    guess at its end. So each slot selects its cases alone, and the slots do not multiply.
    """

    def __init__(self, inflection: Inflection) -> None:
        self._inflection = inflection
        self._asked = [_asked_tags(slot) for slot in inflection.slots]
        asked = _Tags().union(*self._asked)
        self._written = [
            [asked.intersection(single_tags(case.tags)) for case in slot]
            for slot in inflection.slots
        ]
        self._guesses = {_Tags()}
        for written in self._written:
            self._guesses = {tags | more for tags in self._guesses for more in written}
            limits.check("states", len(self._guesses), "the combinations of tags")
        self._by_features: dict[str, Fst] = {}

    def of(self, stem: StemClass) -> Fst:
        if (key := repr(stem.features)) not in self._by_features:
            self._by_features[key] = self._regular(stem)
        overridden = (
            choice for tags in stem.irregular for choice in self._inflection.spelling(tags, True)
        )
        removed = fsts.trie([case + 1 for case in choice] for choice in overridden)
        return fsts.minimal(fsts.difference(self._by_features[key], removed)).topsort()

    def _regular(self, stem: StemClass) -> Fst:
        slots = self._inflection.slots
        State = tuple[int, _Tags, _Tags]  # slot, the tags guessed, those written so far

        @cache
        def selected(number: int, tags: _Tags) -> list[int]:
            word = Inflection([slots[number], *([Case(tag, {}, {})] for tag in tags)], [])
            rest = (0,) * len(tags)
            return [c for c in range(len(slots[number])) if word.refusing((c, *rest), stem) is None]

        def arcs(here: State) -> Iterator[tuple[int, int, float, State]]:
            number, guessed, written = here
            if number < 0:
                yield from ((0, 0, 0, (0, tags, written)) for tags in self._guesses)
            elif number < len(slots):
                for case in selected(number, guessed & self._asked[number]):
                    if (more := self._written[number][case]) <= guessed:
                        yield case + 1, case + 1, 0, (number + 1, guessed, written | more)

        def final(here: State) -> float | None:
            return 0 if here[0] == len(slots) and here[1] == here[2] else None

        return fsts.minimal(fsts.explore((-1, _Tags(), _Tags()), arcs, final))


def _asked_tags(slot: Sequence[Case]) -> _Tags:
    conditions = (each for case in slot for each in (case.required, case.excluded))
    return _Tags(tag for c in conditions for text in c.get(TAG, ()) for tag in single_tags(text))


class _Listing(Deferring):
    """Spares the buffer: it spells out bounded copies, and any step that keeps a set regular."""

    def through(
        self, process: Process, machine: Fst, buffers: int, order: fsts.EpsilonOrder = "sequence"
    ) -> tuple[Fst, int]:
        process = underlying(process)
        if not isinstance(process, Chain | Regular) and not fsts.labels_of(fsts.inputs(machine)):
            words = fsts.tidy(fsts.outputs(machine))
            with suppress(LimitError), lattices.sampling(1) as watch:
                forms = process._forward(words)
                if not watch.happened:
                    return _writing(forms), buffers
            if isinstance(process, Tested) and not process.forbid:
                anything = _writing(fsts.any_string(process._alphabet.labels))
                copied, used = Deferring.through(self, process.copier(), anything, buffers)
                return fsts.tidy(fsts.compose(copied, words)), used
        elif isinstance(process, Replay) and count_originals(fsts.outputs(machine)) is not None:
            with suppress(LimitError):
                return fsts.tidy(process.filled(machine)), buffers
        try:
            return super().through(process, machine, buffers, order)
        except NotDeferrableError as error:
            try:
                return fsts.tidy(fsts.compose(machine, process._machine, order=order)), buffers
            except NotOneWayError:
                raise error from None


def _writing(forms: Fst) -> Fst:
    return fsts.cross(fsts.linear([]), forms).rmepsilon()


def _words(cascade: Cascade, lexicon: Lexicon, choices: Fst, stems: Fst, guess: bool) -> Fst:
    try:
        return _walked(Deferring(), cascade, lexicon, choices, stems)
    except (NotDeferrableError, OverlapError, LimitError):
        pass
    try:
        return _walked(_Listing(), cascade, lexicon, choices, stems)
    except NotDeferrableError as error:
        reason = f"the step '{error}' is neither a finite-state transducer nor a plain copy"
    except OverlapError:
        reason = "a later copy or move takes in part of an earlier copy, and there is one buffer"
    raise MorphkitError(
        f"the words of '{lexicon.name}' cannot be given as a buffered machine: {reason}",
        where_of(lexicon.name),
        _LISTED_ONLY if guess and lexicon.guesses else "Test single words with analyze.",
    )


def _walked(
    deferring: Deferring, cascade: Cascade, lexicon: Lexicon, choices: Fst, stems: Fst
) -> Fst:
    graph = fsts.graph_of(choices)
    level, buffers = {graph.start: _writing(stems)}, 0
    for slot in lexicon.slots:
        ways: dict[int, list[tuple[Fst, int]]] = {}
        for state, machine in level.items():
            for label, _, _, target in graph.arcs[state]:
                way = deferring.through(slot.processes[label - 1], machine, buffers)
                ways.setdefault(target, []).append(way)
        level = {state: fsts.tidy(fsts.union(m for m, _ in each)) for state, each in ways.items()}
        buffers = max(used for each in ways.values() for _, used in each)
    machine, _ = deferring.through(cascade.phonology, fsts.union(level.values()), buffers)
    return marked_machine(machine, deferring)
