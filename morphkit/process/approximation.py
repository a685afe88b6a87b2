"""Regular sets that hold all that a process can write, or can read. They may hold more."""

from __future__ import annotations

from pynini import Fst

from morphkit.core.errors import Where
from morphkit.core.symbols import FIRST_MARK
from morphkit.fst import fsts
from morphkit.fst.marks import END
from morphkit.process.combinators import Chain, Choice, Derived, Regular
from morphkit.process.copy.copying import Copy, Move
from morphkit.process.copy.replay import Replay, with_any_copies
from morphkit.process.rewrite.rules import Rule
from morphkit.process.step import Process


class RuleWatch:
    """Notes, for each rule that `image_bound` passes, whether anything there matches it."""

    def __init__(self) -> None:
        self._applied: dict[tuple[Where | None, str], bool] = {}

    def note(self, rule: Rule, forms: Fst) -> None:
        key = rule._where, rule.name
        self._applied[key] = self._applied.get(key) or rule.can_apply(forms)

    def never_applied(self) -> list[tuple[Where | None, str]]:
        return [key for key, applied in self._applied.items() if not applied]


def image_bound(process: Process, forms: Fst, watch: RuleWatch | None = None) -> Fst:
    """Holds every output of the process for these inputs."""
    if fsts.is_empty(forms):
        return forms
    if watch and isinstance(process, Rule):
        watch.note(process, forms)
    copy = process.copy if isinstance(process, Move) else process
    if watch and isinstance(copy, Copy) and copy.change:
        image_bound(copy.change, copy.languages.target, watch)
    if isinstance(process, Derived):
        return image_bound(process._body, forms, watch)
    if isinstance(process, Chain):
        for part in process.parts:
            forms = image_bound(part, forms, watch)
        return forms
    if isinstance(process, Choice):
        return fsts.minimal(fsts.union(image_bound(p, forms, watch) for p in process._members))
    if isinstance(process, Regular):
        return fsts.minimal(process._forward(forms))
    if isinstance(process, Replay):
        return with_any_copies(forms)
    return fsts.any_string([*process._alphabet.labels, *range(FIRST_MARK, END + 1)])


def domain_bound(process: Process, forms: Fst) -> Fst:
    """Holds every input for which the process has an output among these."""
    if not process._exact:
        return fsts.any_string(process._alphabet.labels)
    return fsts.minimal(process._backward(forms))
