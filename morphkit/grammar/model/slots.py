"""The slots of a lexicon: their cases, conditions and processes."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

from morphkit.core.errors import MorphkitError, suggest
from morphkit.core.located import where_of
from morphkit.grammar.model.builder import Builder
from morphkit.grammar.model.stems import features_of
from morphkit.grammar.syntax.nodes import Entries, Node, listed
from morphkit.lookup.inflection import TAG, Case, Condition, single_tags
from morphkit.process.step import Step


class Slot(NamedTuple):
    cases: list[Case]
    processes: list[Step]


def build_slots(
    nodes: Sequence[Entries], features: Collection[str], builder: Builder
) -> list[Slot]:
    tags = {tag for node in nodes for text in node for tag in single_tags(text)}
    slots = []
    for node in nodes:
        if not node:
            fix = 'Give it an entry, such as "": [], or delete it.'
            raise MorphkitError("this slot has no entries", where_of(node), fix)
        slot = Slot([], [])
        for text, entry in node.items():
            if "\n" in text:
                raise MorphkitError("tags cannot hold a line break", where_of(text))
            for case in entry["cases"] if isinstance(entry, dict) and "cases" in entry else [entry]:
                keys = case if isinstance(case, dict) else {}
                required, excluded = (
                    _condition(keys.get(key, {}), tags, features) for key in ("if", "unless")
                )
                slot.cases.append(Case(text, required, excluded))
                slot.processes.append(builder.process(case))
        slots.append(slot)
    return slots


def _condition(node: Node, tags: Collection[str], features: Collection[str]) -> Condition:
    condition = features_of(node) if isinstance(node, dict) else {TAG: listed(node)}
    for key in node if isinstance(node, dict) else ():
        if key.casefold() not in (TAG, *features):
            cause = f"no stem of this lexicon has the feature '{key}'"
            raise MorphkitError(cause, where_of(key), suggest(key, [*sorted(features), TAG]))
    for text in condition.get(TAG, ()):
        for tag in single_tags(text) or [text]:
            if tag not in tags:
                fix = (
                    suggest(tag, sorted(tags)) + " For a feature of the stem, write {name: value}."
                )
                raise MorphkitError(f"no slot here has the tag '{tag}'", where_of(text), fix)
    return condition
