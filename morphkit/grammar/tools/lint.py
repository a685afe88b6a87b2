"""The mistakes that grammar writers make and that are no errors.

Each check works on a regular set that holds all real forms: it may miss one, but invents none.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from difflib import get_close_matches
from functools import cache

from morphkit.core import limits
from morphkit.core.errors import LimitError, MorphkitError
from morphkit.core.located import where_of
from morphkit.fst import fsts
from morphkit.fst.acceptors import Dfa
from morphkit.grammar.model.cascade import Cascade
from morphkit.grammar.model.reachable import EFFORT, ReachableForms
from morphkit.grammar.tools.lint_rules import idle_rules, misleading_notation
from morphkit.process.approximation import RuleWatch

_LISTED_EXACTLY = 2_000
"""The most stems that are followed through the slots one by one."""
_STEMS_NAMED = 10


def likely_mistakes(cascade: Cascade) -> list[MorphkitError]:
    mistakes = [*_unused(cascade), *misleading_notation(cascade)]
    with limits.limits(max_states=EFFORT):
        reachable = cascade.reachable
        checks = [
            _dead_rules(cascade),
            *map(_dead_entries, reachable),
            *map(_dead_stems, reachable),
        ]
        for check in checks:
            with suppress(LimitError):
                mistakes += check
    return sorted(mistakes, key=lambda mistake: mistake.where or ())


def _unused(cascade: Cascade) -> Iterator[MorphkitError]:
    fix = "Use it, or delete it."
    for name in cascade.description.get("patterns", {}):
        if name not in cascade.notation.used:
            yield MorphkitError(f"the pattern '{name}' is never used", where_of(name), fix)
    # Without a lexicon, a grammar is a library of processes; so is a process with examples.
    for name, node in cascade.builder.definitions.items() if cascade.lexicons else ():
        if name not in cascade.builder.used and not (isinstance(node, dict) and "examples" in node):
            yield MorphkitError(f"the process '{name}' is never used", where_of(name), fix)
    for lexicon in cascade.lexicons:
        for name in sorted(lexicon.stems.columns - lexicon.tested - {"stem", "lemma"}):
            if meant := get_close_matches(name, ["lemma", "forms"], cutoff=0.85):
                cause = f"'{name}' is taken for a feature, and no condition asks about it"
                yield MorphkitError(cause, where_of(lexicon.name), f"Did you mean '{meant[0]}'?")
        if not lexicon.lemmas and not lexicon.guesses:
            cause = f"the lexicon '{lexicon.name}' has no stems"
            yield MorphkitError(
                cause, where_of(lexicon.name), "Give it 'stems', 'file' or 'guess'."
            )


def _dead_rules(cascade: Cascade) -> Iterator[MorphkitError]:
    watch = RuleWatch()
    for reach in cascade.reachable:
        # A rule that only waits for more stems is no mistake.
        for classes, forms in reach.stems(widened=True):
            for slot in range(len(reach.lexicon.slots)):
                forms = fsts.minimal(fsts.union(reach.images(slot, classes, forms, watch).values()))
            watch.through(cascade.phonology, forms)
    # What no word reaches can still be given any input, by morphkit apply.
    anything = fsts.any_string(cascade.alphabet.labels)
    for name, process in cascade.processes.items():
        if name not in cascade.builder.used or not cascade.lexicons:
            watch.through(process, anything)
    if not cascade.lexicons:
        watch.through(cascade.phonology, anything)
    yield from idle_rules(watch)


def _dead_entries(reach: ReachableForms) -> Iterator[MorphkitError]:
    lexicon = reach.lexicon
    alive: set[tuple[int, int]] = set()
    for classes, forms in reach.stems(widened=len(lexicon.lemmas) > _LISTED_EXACTLY):
        for slot in range(len(lexicon.slots)):
            images, onward = reach.images(slot, classes, forms), reach.viable(slot + 1, classes)
            alive.update(
                (slot, case)
                for case, image in images.items()
                if (slot, case) not in alive and not fsts.is_empty(fsts.compose(image, onward))
            )
            forms = fsts.minimal(fsts.union(images.values()))
    for slot, (cases, processes) in enumerate(lexicon.slots):
        for number, case in enumerate(cases if lexicon.lemmas or lexicon.guesses else ()):
            if (slot, number) not in alive:
                several = sum(other.tags == case.tags for other in cases) > 1
                yield MorphkitError(
                    f"{'this case of ' * several}the entry '{case.tags}' yields no word",
                    processes[number].where if several else where_of(case.tags),
                    "Check its conditions and contexts; morphkit trace shows where a word fails.",
                )


def _dead_stems(reach: ReachableForms) -> Iterator[MorphkitError]:
    lexicon, alphabet = reach.lexicon, reach.lexicon.alphabet
    any_stem = fsts.concat(fsts.one_of(alphabet.labels), fsts.any_string(alphabet.labels))

    @cache
    def test_for(number: int) -> Dfa | None:
        """None where every stem of the class passes."""
        if lexicon.inflection.classes[number].irregular:
            return None
        viable = reach.viable(0, 1 << number)
        return None if fsts.is_empty(fsts.difference(any_stem, viable)) else Dfa(viable)

    dead = [
        index
        for index, number in enumerate(lexicon.classes)
        if (test := test_for(number))
        and not test.accepts(alphabet.read(lexicon.stems.texts[index]))
    ]
    for rank, index in enumerate(dead[:_STEMS_NAMED], 1):
        more = f", nor do {len(dead) - rank} more" if len(dead) > rank == _STEMS_NAMED else ""
        yield MorphkitError(
            f"the stem '{lexicon.stems.texts[index]}' yields no word{more}",
            lexicon.stems.where(index),
            "morphkit trace, with the stem and some tags, shows the step at which it fails.",
        )
