"""Running a process after a transducer, so that the two are one transducer.

A step that has no FST of its own is spelled out for the forms that reach it, if they are finite.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import zip_longest

import pynini
from pynini import Fst

from morphkit.core import limits
from morphkit.core.errors import LimitError, MorphkitError, blame
from morphkit.fst import fsts, lattices
from morphkit.grammar.tools.export.paths import Paths, merged
from morphkit.process.combinators import Derived
from morphkit.process.copy.replay import Replay, count_originals
from morphkit.process.step import NotOneWayError, Step
from morphkit.process.walk import Walk

_FEW_FORMS = 500
"""So many are run one by one sooner than a step's own FST is built."""


class NotFiniteError(MorphkitError):
    """A step that is not regular meets more forms than can be listed."""

    def __init__(self, step: Step) -> None:
        super().__init__(
            f"'{step.name}' has no finite machine, and too many forms reach it to be listed",
            step.where,
            "Give what it copies a longest length, as in C? V or .{1,4}; or see that the steps "
            "before it give each stem a finite number of forms.",
        )
        self.step = step


def pair_trie(pairs: Sequence[tuple[Sequence[int], Sequence[int]]]) -> Fst:
    """The transducer of a list of inputs and outputs."""
    if all(reads is writes for reads, writes in pairs):
        return fsts.trie(reads for reads, _ in pairs).minimize()
    codes: dict[tuple[int, int], int] = {}
    fst = fsts.trie(
        [codes.setdefault(pair, len(codes) + 1) for pair in zip_longest(*both, fillvalue=0)]
        for both in pairs
    ).minimize()
    if codes:
        reads, writes = ([(code, pair[side]) for pair, code in codes.items()] for side in (0, 1))
        fst.relabel_pairs(ipairs=reads, opairs=writes)
    return fst


class Expander(Walk[Paths]):
    def __init__(self, most_forms: int | None = None, defers: bool = False) -> None:
        """A step that more than `most_forms` reach counts as one that infinitely many do.

        With `defers`, the copies of a long list are written out last.
        """
        self._most, self._defers = most_forms, defers

    def through(self, step: Step, forms: Paths) -> Paths:
        if not forms:
            return forms
        try:
            with blame(step.where, step.name):
                return super().through(step, forms)
        except NotFiniteError as error:
            if error.step.where is None and step.where is not None:
                raise NotFiniteError(step) from None  # the step as the grammar names it
            raise

    def transducer(self, step: Step, forms: Paths) -> Paths:
        return forms.followed_by(step.fst)

    def replay(self, step: Replay, forms: Paths) -> Paths:
        if self._defers and (deferred := forms.with_deferred_copy(step)) is not None:
            return deferred
        is_list = self._most is None and fsts.has(forms.machine, pynini.ACYCLIC)
        if not is_list and not self._is_listable(
            count_originals(fsts.outputs(forms.machine), step.skipped)
        ):
            raise NotFiniteError(step)
        return Paths(step.filled(fsts.optimized(forms.machine)))

    def derived(self, step: Derived, forms: Paths) -> Paths:
        try:
            return super().derived(step, forms)
        except NotFiniteError:
            if type(step).build_fst is Derived.build_fst or (own := _own_fst(step)) is None:
                raise
            return forms.followed_by(own)

    def opaque(self, step: Step, forms: Paths) -> Paths:
        return forms.followed_by(self._form_by_form(step, forms.machine))

    def merged(self, ways: list[Paths]) -> Paths:
        return merged(ways)

    def _is_listable(self, count: int | None) -> bool:
        return count is not None and (self._most is None or count <= self._most)

    def _form_by_form(self, process: Step, machine: Fst) -> Fst:
        """The step as a transducer, at least for the forms that the machine writes."""
        forms = fsts.minimal(fsts.outputs(machine))
        count = lattices.count_paths(forms) if fsts.is_finite(forms) else None
        if (count is None or count > _FEW_FORMS) and (own := _own_fst(process)) is not None:
            return own
        if not self._is_listable(count):
            raise NotFiniteError(process)
        plain: list[tuple[lattices.Labels, lattices.Labels]] = []
        others = []
        with lattices.sampling(1) as watch:
            for form, _ in lattices.all_strings(forms):
                outputs = process.forward(fsts.linear(form))
                if watch.happened:
                    raise NotFiniteError(process)
                found = lattices.all_strings(outputs) if fsts.is_finite(outputs) else None
                if found is None or any(weight for _, weight in found):
                    others.append(fsts.cross(fsts.linear(form), outputs))
                else:
                    plain += ((form, output) for output, _ in found)
        return fsts.union([pair_trie(plain), *others])


class Probe(Expander):
    """Raises NotFiniteError as an Expander would, up to the first copy. It writes none out."""

    def replay(self, step: Replay, forms: Paths) -> Paths:
        if not self._is_listable(count_originals(fsts.outputs(forms.machine), step.skipped)):
            raise NotFiniteError(step)
        return Paths()


def _own_fst(process: Step) -> Fst | None:
    """Built under the usual limit on states: an export's is for what lists make large."""
    usual = min(limits.limit("states"), limits.LIMITS["states"].default)
    try:
        with limits.limits(max_states=usual):
            return process.fst
    except (NotOneWayError, LimitError):
        return None


class _NeedsList(Walk[bool]):
    def transducer(self, step: Step, forms: bool) -> bool:
        return forms

    def opaque(self, step: Step, forms: bool) -> bool:
        return True

    def merged(self, ways: list[bool]) -> bool:
        return any(ways)


def needs_list(step: Step) -> bool:
    """Whether any part of the step is run for each form that reaches it."""
    return _NeedsList().through(step, False)
