"""What the steps of a grammar ask about morphs. A form is told no more than that."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator

from morphkit.buffered.processes import Filter
from morphkit.core import graphs
from morphkit.core.errors import MorphkitError, suggest
from morphkit.core.located import where_of
from morphkit.core.tags import single_tags
from morphkit.fst.guards import places_tested
from morphkit.grammar.model.morphs.conditional import Conditional
from morphkit.grammar.model.morphs.gaps import kind_named_by
from morphkit.process.copy.copying import Copy, Edit, Move
from morphkit.process.copy.edits import Swap
from morphkit.process.prosody import Marking
from morphkit.process.rewrite.rules import Rule
from morphkit.process.step import Step

KINDS = ("stem", "affix", "clitic", "copy", "base")
"""What `in` may name, beside a tag."""


def _inner(step: Step) -> Iterator[Step]:
    copy = step.copy if isinstance(step, Move) else step
    if isinstance(step, Conditional):
        yield step.step
    elif isinstance(copy, Copy) and copy.change:
        yield copy.change
    else:
        yield from step.children if step.untracked is step else [step.untracked]


def steps_in(roots: Iterable[Step]) -> list[Step]:
    """Each step as it was defined, once."""
    return [*graphs.breadth_first(roots, _inner)]


def places_of(step: Step) -> Collection[str]:
    if isinstance(step, Filter):
        return () if step.guarded is None else places_tested(step.guarded)
    return step.places if isinstance(step, Rule | Edit | Marking) else ()


def has_identity(step: Step) -> bool:
    return isinstance(step, Rule) and step.identity != "normal"


def has_move(step: Step) -> bool:
    return any(isinstance(each, Move | Swap) for each in steps_in([step]))


def kinds_asked(steps: Iterable[Step]) -> set[str]:
    """Empty if none of these steps sees morphs."""
    kinds: set[str] = set()
    for step in steps:
        kinds.update(map(kind_named_by, places_of(step)))
        kinds.update(step.inside if isinstance(step, Rule) else ())
        if has_identity(step):
            kinds.add("partner")
    return kinds


def needs_hidden(step: Step) -> bool:
    steps = steps_in([step])
    return bool(kinds_asked(steps)) or any(isinstance(each, Conditional) for each in steps)


def check_inside(steps: Iterable[Step], entries: Collection[frozenset[str]]) -> None:
    """Raises for an `in` that names nothing. `entries` has the tags of each entry."""
    tags = sorted(frozenset().union(*entries))
    for step in steps:
        for name in step.inside if isinstance(step, Rule) else ():
            own = set(single_tags(name))
            if name not in KINDS and not (own and any(own <= entry for entry in entries)):
                cause = f"'in' names '{name}', which is no kind of morph, and no entry has that tag"
                fix = suggest(name, [*KINDS, *tags])
                if fix.startswith("Did"):
                    fix += f" It may name {', '.join(KINDS)}, or the tag of an entry under 'words'."
                raise MorphkitError(cause, where_of(name) or step.where, fix)


def nothing_copied(rule: Step) -> MorphkitError:
    return MorphkitError(
        f"the rule '{rule.name.removeprefix('rule ')}' has 'identity', but nothing has been "
        "copied by a 'copy' step when it runs",
        rule.where,
        "Put it after a step with 'copy': in the same list of steps, in a later slot or under "
        "'phonology'. Or take 'identity' out.",
    )
