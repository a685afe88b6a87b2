"""The surface language of a grammar, as a buffered machine."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from contextlib import suppress

from pynini import Fst

from morphkit.buffered.deferred import OverlapError, marked_machine
from morphkit.buffered.folding import simplified
from morphkit.buffered.machine import BufferedMachine, machine_from
from morphkit.buffered.marked import cleaned
from morphkit.buffered.processes import Tested
from morphkit.core.errors import LimitError, MorphkitError, blame
from morphkit.core.located import where_of
from morphkit.grammar.cascade import Cascade
from morphkit.grammar.lexicon import Lexicon
from morphkit.lookup.inflection import TAG, Choice, Inflection, single_tags
from morphkit.oneway import fsts, lattices
from morphkit.oneway.deferred import Deferring, NotDeferrableError
from morphkit.oneway.process import Chain, NotOneWayError, Process, Regular, underlying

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
    for number, stems in sets:
        choices = _allowed_choices(lexicon.inflection, number)
        groups.setdefault(choices.write_to_string(), (choices, []))[1].append(stems)
    for choices, members in groups.values():
        if choices.start() >= 0:
            yield choices, fsts.minimal(fsts.union(members))


def _allowed_choices(inflection: Inflection, stem_class: int) -> Fst:
    """The acceptor of the choices that a class of stems takes; case n has the label n + 1.

    Beginnings that no condition can tell apart share a state, so the slots do not multiply.
    """
    stem, slots = inflection.classes[stem_class], inflection.slots
    asked = [
        {tag for c in slot for text in (*c.required.get(TAG, ()), *c.excluded.get(TAG, ()))
         for tag in single_tags(text)}
        for slot in slots
    ]  # fmt: skip
    all_asked = set[str]().union(*asked)
    examples: dict[Hashable, Choice] = {}

    def example_of(choice: Choice) -> Choice:
        texts = [slot[case].tags for slot, case in zip(slots, choice, strict=False)]
        spelled = "".join(texts)
        key = (
            tuple(case if tags else None for case, tags in zip(choice, asked, strict=False)),
            frozenset(all_asked.intersection(tag for text in texts for tag in single_tags(text))),
            spelled if any(tags.startswith(spelled) for tags in stem.irregular) else None,
        )
        return examples.setdefault(key, choice)

    def arcs(choice: Choice) -> Iterator[tuple[int, int, float, Choice]]:
        for slot, tags in list(zip(slots, asked, strict=True))[len(choice) :][:1]:
            for case in range(len(slot)):
                if tags or Inflection([slot], []).refusing((case,), stem) is None:
                    yield case + 1, case + 1, 0, example_of((*choice, case))

    def final(choice: Choice) -> float | None:
        return 0 if len(choice) == len(slots) and inflection.allows(choice, stem_class) else None

    start: Choice = ()
    return fsts.minimal(fsts.explore(start, arcs, final)).topsort()


class _Listing(Deferring):
    """Runs each step on the words themselves for as long as they stay a regular set."""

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
