"""The processes that stand in a grammar's slots, where they have tags and no name."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from morphkit.core.errors import MorphkitError, Where, suggest
from morphkit.grammar.grammar import Grammar, loaded_of
from morphkit.grammar.model.morphs.alone import alone, joined_alone
from morphkit.grammar.opening import select_process
from morphkit.grammar.syntax.nodes import Node
from morphkit.process.public import Process, step_of
from morphkit.process.step import Step


class SlotEntry(NamedTuple):
    name: str
    """The lexicon and the tags; and a number, where these have several processes."""
    tags: str
    definition: Node
    process: Step
    shared_as: str
    """The name of its slot under `slots`, if it has one."""


def slot_entries(grammar: Grammar) -> Iterator[SlotEntry]:
    graph = loaded_of(grammar).cascade.graph
    for owner in graph.tops:
        cases = [case for slot in graph.list_of(owner) for case in slot.cases]
        tags = [case.shown for case in cases]
        for place, case in enumerate(cases):
            number = f" {tags[: place + 1].count(case.shown)}" * (tags.count(case.shown) > 1)
            name = f"{owner} {case.shown}{number}"
            process = alone(case.defined.renamed(name), tags=case.singles, clitic=case.clitic)
            shared_as = graph.slots[case.slot].names[-1:]
            yield SlotEntry(name, case.shown, case.definition, process, "".join(shared_as))


def written_entries(grammar: Grammar) -> list[SlotEntry]:
    """Those of a named slot come once, under its name."""
    found: dict[object, SlotEntry] = {}
    for entry in slot_entries(grammar):
        name = f"{entry.shared_as} {entry.tags}" if entry.shared_as else entry.name
        found.setdefault((name, id(entry.definition)), entry._replace(name=name))
    return [*found.values()]


def chosen_process(opened: Grammar | Process, names: Sequence[str], source: str) -> Step:
    """As `select_process`, where the tags of a slot's entry are a name too."""
    if isinstance(opened, Process) or not names:
        return step_of(select_process(opened, names, source))
    return joined_alone([_one_process(opened, name, source) for name in names])


def _one_process(grammar: Grammar, name: str, source: str) -> Step:
    entries = [] if name in grammar.process_names else [*slot_entries(grammar)]
    meant = [entry for entry in entries if name in (entry.name, entry.tags)]
    if meant and all(entry.definition == meant[0].definition for entry in meant):
        return meant[0].process
    if meant:
        fix = "Choose with -p from: " + ", ".join(f"'{entry.name}'" for entry in meant) + "."
        raise MorphkitError(f"several entries have the tags '{name}'", Where(source), fix)
    if entries and name.startswith("+"):
        fix = suggest(name, dict.fromkeys(entry.tags for entry in entries))
        raise MorphkitError(f"no entry of a slot has the tags '{name}'", Where(source), fix)
    return step_of(select_process(grammar, [name], source))
