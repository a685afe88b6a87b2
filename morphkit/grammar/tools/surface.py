"""The surface language of a grammar, as a buffered machine."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from pynini import Fst

from morphkit.buffered.folding import simplified
from morphkit.buffered.from_actions import OverlapError, marked_machine
from morphkit.buffered.machine import BufferedMachine, machine_from
from morphkit.buffered.marked import cleaned
from morphkit.buffered.processes import Tested
from morphkit.core.errors import LimitError, MorphkitError, blame
from morphkit.core.located import where_of
from morphkit.fst import fsts, lattices
from morphkit.grammar.model.cascade import Cascade
from morphkit.grammar.model.cells import alike_classes, allowed_cells, through_slots
from morphkit.grammar.model.lexicon import Lexicon
from morphkit.process.actions import Deferring, NotDeferrableError, Way
from morphkit.process.copy.replay import Replay, count_originals
from morphkit.process.step import Step

_LISTED_ONLY = "With guess=False, the machine holds the words of the listed stems alone."


def surface_machine(cascade: Cascade, guess: bool = True) -> BufferedMachine:
    """It accepts just the words that have an analysis; without `guess`, one with a listed stem."""
    parts = []
    for lexicon in cascade.lexicons:
        forms = (form for forms in lexicon.irregular.values() for form in forms)
        parts.append(lexicon.acceptor_of(forms))
        with blame(where_of(lexicon.name), f"the surface language of {lexicon.name}"):
            parts += (simplified(fsts.optimized(each)) for each in _words(cascade, lexicon, guess))
    return machine_from(fsts.optimized(cleaned(fsts.union(parts))), cascade.alphabet)


def _stems_by_cells(lexicon: Lexicon, cells: fsts.Graph, guess: bool) -> Iterator[tuple[int, Fst]]:
    """Stems that take the same cases go through the slots together, as one of their classes."""
    listed = defaultdict(list)
    for text, number in zip(lexicon.stems.texts, lexicon.classes, strict=True):
        listed[number].append(text)
    for classes in alike_classes(cells):
        sets = [lexicon.acceptor_of(text for number in classes for text in listed[number])]
        for stems, number in lexicon.guesses if guess else ():
            if number in classes:
                sets.append(fsts.difference(stems, lexicon.listed_lemmas))
        if (stems := fsts.minimal(fsts.union(sets))).start() >= 0:
            yield classes[0], stems


class _Listing(Deferring):
    """Spares the buffer: it spells out bounded copies, and any step that keeps a set regular."""

    def replay(self, step: Replay, forms: Way) -> Way:
        if count_originals(fsts.outputs(forms[0])) is not None:
            with suppress(LimitError):
                return fsts.optimized(step.filled(forms[0])), forms[1]
        return super().replay(step, forms)

    def choice(self, step: Step, forms: Way) -> Way:
        return self._spelled_out(step, *forms) or super().choice(step, forms)

    def opaque(self, step: Step, forms: Way) -> Way:
        if way := self._spelled_out(step, *forms):
            return way
        return (super().opaque if step.fst_if_any is None else self.transducer)(step, forms)

    def _spelled_out(self, step: Step, machine: Fst, buffers: int) -> Way | None:
        if fsts.labels_of(fsts.inputs(machine)):
            return None
        words = fsts.optimized(fsts.outputs(machine))
        with suppress(LimitError), lattices.sampling(1) as watch:
            forms = step.forward(words)
            if not watch.happened:
                return _writing(forms), buffers
        if isinstance(step, Tested) and not step.forbid:
            anything = _writing(fsts.any_string(step.alphabet.labels))
            copied, used = self.through(step.copier(), (anything, buffers))
            return fsts.optimized(fsts.compose(copied, words)), used
        return None


def _writing(forms: Fst) -> Fst:
    return fsts.cross(fsts.linear([]), forms).rmepsilon()


def _words(cascade: Cascade, lexicon: Lexicon, guess: bool) -> list[Fst]:
    """All stems at once; failing that, each group of them in the way that suits it."""
    cells = allowed_cells(lexicon.inflection)
    groups = dict(_stems_by_cells(lexicon, cells, guess))
    walk = partial(_walked, cascade, lexicon, cells)

    def apart(stems: dict[int, Fst]) -> Fst:
        with suppress(NotDeferrableError, OverlapError, LimitError):
            return walk(stems, Deferring())
        return walk(stems, _Listing())

    if len(groups) > 1:
        with suppress(NotDeferrableError, OverlapError, LimitError):
            return [walk(groups, Deferring())]
    try:
        return [apart({number: stems}) for number, stems in groups.items()]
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
    cascade: Cascade,
    lexicon: Lexicon,
    cells: fsts.Graph,
    stems: dict[int, Fst],
    deferring: Deferring,
) -> Fst:
    def step(slot: int, case: int, way: Way) -> Way:
        return deferring.through(lexicon.slots[slot].processes[case], way)

    def merged(ways: list[Way]) -> Way:
        return ways[0] if len(ways) == 1 else deferring.merged(ways)

    begun = {number: (_writing(each), 0) for number, each in stems.items()}
    machine, _ = deferring.through(cascade.phonology, through_slots(cells, begun, step, merged))
    return marked_machine(machine, deferring)
