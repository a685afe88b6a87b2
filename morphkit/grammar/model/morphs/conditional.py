"""Items of `phonology` and `relax` that only some words go through.

A step sees nothing but the form. So the condition is asked in a last slot, as any other is, and a
word that meets it gets a flag there: a hidden symbol, which the item then looks for.
"""

from __future__ import annotations

from collections.abc import Iterable

from morphkit.core.symbols import hidden_label
from morphkit.fst import fsts
from morphkit.grammar.model.builder import Builder
from morphkit.grammar.model.conditions import is_met
from morphkit.grammar.model.lexicon import Values, values_of
from morphkit.grammar.model.morphs.hidden import Hidden
from morphkit.grammar.model.morphs.tracked import OnHidden
from morphkit.grammar.model.slots import Case, Condition, condition_of
from morphkit.grammar.model.words import WordGraph
from morphkit.grammar.syntax.nodes import Entries, Node, listed
from morphkit.process.combinators import Chain, Choice, Derived, Regular
from morphkit.process.step import Step

LAST = ("phonology", "relax")
"""The keys whose items may have conditions."""


def _conditions(item: Node) -> tuple[Condition, Condition]:
    keys = item if isinstance(item, dict) else {}
    return condition_of(keys.get("if", {})), condition_of(keys.get("unless", {}))


def _flag(item: Node) -> int:
    """The same for items that ask the same."""
    asked = [sorted((key, sorted(values)) for key, values in c.items()) for c in _conditions(item)]
    return hidden_label(f"flag {asked}")


def flags_in(description: Entries) -> dict[int, Entries]:
    """Each flag, with an entry that has its condition and does nothing."""
    flags = {}
    for item in (item for key in LAST for item in listed(description.get(key, []))):
        if any(_conditions(item)):
            flags[_flag(item)] = Entries(
                {key: item[key] for key in ("if", "unless") if key in item}
            )
            flags[_flag(item)].where = item.where
    return flags


def flags_after(cases: Iterable[Case], features: Values, graph: WordGraph) -> list[int]:
    """Those of a word that has taken these cases."""
    tags: frozenset[str] = frozenset()
    for case in cases:
        tags = case.singles if case.leaves else tags | case.singles
        features = values_of(case.gives).union(x for x in features if x[0] not in case.gives)
    asking = (graph.slots[slot].cases[0] for slot in graph.last_slots)
    return [case.flag for case in asking if is_met(case.required, case.excluded, features, tags)]


def with_conditions(key: str, description: Entries, builder: Builder) -> Step:
    """The items under one of the keys of LAST, in order."""
    items = listed(description.get(key, []))
    whole = builder.process(items, key)
    whole.children = tuple(
        Conditional(step, _flag(item), is_met(*_conditions(item), frozenset(), frozenset()))
        if any(_conditions(item))
        else step
        for item, step in zip(items, whole.children, strict=True)
    )
    return whole


class Conditional(Derived):
    """As it is defined. The words that meet its condition have the `flag`."""

    def __init__(self, step: Step, flag: int, is_met_alone: bool) -> None:
        """`is_met_alone` says whether a word without tags and features meets the condition."""
        super().__init__(step.alphabet, step.name)
        self.where, self.anonymous = step.where, step.anonymous
        self.step, self.flag, self.is_met_alone = step, flag, is_met_alone


class IfFlagged(OnHidden, Derived):
    def __init__(self, conditional: Conditional, hidden: Hidden, step: Step) -> None:
        super().__init__(hidden, conditional)
        self.step, self.flag = step, conditional.flag
        self.children = (step,)

    def expand(self) -> Step:
        alphabet, name = self.alphabet, self.name
        without = fsts.any_string(label for label in alphabet.labels if label != self.flag)
        flagged = fsts.minimal(fsts.difference(fsts.any_string(alphabet.labels), without))
        applied = Chain([Regular(flagged, alphabet, name), self.step], alphabet, name)
        return Choice([applied, Regular(without, alphabet, name)], alphabet, name)
