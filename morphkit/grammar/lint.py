"""The mistakes that grammar writers make and that are no errors.

Each check works on a regular set that holds all real forms: it may miss one, but invents none.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import product

from pynini import Fst

from morphkit.core import limits
from morphkit.core.errors import LimitError, MorphkitError
from morphkit.core.located import where_of
from morphkit.core.symbols import label_of
from morphkit.grammar.cascade import Cascade
from morphkit.grammar.lexicon import Lexicon
from morphkit.lookup.inflection import TAG, Case, StemClass
from morphkit.oneway import fsts
from morphkit.oneway.acceptors import Dfa
from morphkit.oneway.bounds import RuleWatch, domain_bound, image_bound

_EFFORT = 20_000
"""States in a machine, past which a check is given up."""
_LISTED_EXACTLY = 2_000
"""The most stems that are followed through the slots one by one."""
_STEMS_NAMED = 10


def likely_mistakes(cascade: Cascade) -> list[MorphkitError]:
    mistakes = list(_unused(cascade))
    with limits.limits(max_states=_EFFORT):
        checks = [_dead_rules(cascade)]
        for lexicon in cascade.lexicons:
            checks += _dead_entries(cascade, lexicon), _dead_stems(cascade, lexicon)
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
        if not lexicon.lemmas and not lexicon.guesses:
            cause = f"the lexicon '{lexicon.name}' has no stems"
            yield MorphkitError(
                cause, where_of(lexicon.name), "Give it 'stems', 'file' or 'guess'."
            )


def _may_hold(case: Case, stem: StemClass) -> bool:
    """Whether the stem's features leave the case possible, whatever the word's tags."""

    def has(key: str, values: Sequence[str]) -> bool:
        return any(value in values for value in stem.features.get(key, ()))

    excluded = case.excluded and all(key != TAG and has(key, v) for key, v in case.excluded.items())
    return not excluded and all(key == TAG or has(key, v) for key, v in case.required.items())


def _possible_cases(cases: list[Case], stem: StemClass) -> Iterator[int]:
    taken: set[str] = set()
    for number, case in enumerate(cases):
        if case.tags not in taken and _may_hold(case, stem):
            yield number
            if TAG not in case.required and TAG not in case.excluded:
                taken.add(case.tags)


def _stems_by_class(lexicon: Lexicon, widened: bool) -> Iterator[tuple[StemClass, Fst]]:
    """`widened`, the listed stems stand for any string over the classes that they draw on."""
    alphabet = lexicon.alphabet
    listed: dict[int, list[str]] = {}
    for text, number in zip(lexicon.stems.texts, lexicon.classes, strict=True):
        listed.setdefault(number, []).append(text)
    sets = [(guess.stem_class, guess.stems) for guess in lexicon.guesses]
    for number, texts in listed.items():
        used = set(alphabet.labels_in("".join(texts)))
        kinds = [set(map(label_of, members)) for members in alphabet.classes.values()]
        likely = used.union(*(kind for kind in kinds if kind & used))
        sets.append((number, fsts.any_string(likely) if widened else lexicon.acceptor_of(texts)))
    groups: dict[str, tuple[StemClass, list[Fst]]] = {}
    for number, acceptor in sets:
        stem = lexicon.inflection.classes[number]
        groups.setdefault(repr(stem.features), (stem, []))[1].append(acceptor)
    return ((stem, fsts.minimal(fsts.union(parts))) for stem, parts in groups.values())


def _continuations(cascade: Cascade, lexicon: Lexicon, stem: StemClass) -> list[Fst]:
    """Before each slot, and after the last: the forms that may still become a word."""
    forms = [domain_bound(cascade.phonology, fsts.any_string(cascade.alphabet.labels))]
    for slot in reversed(lexicon.slots):
        ways = (
            domain_bound(slot.processes[n], forms[0]) for n in _possible_cases(slot.cases, stem)
        )
        forms.insert(0, fsts.minimal(fsts.union(ways)))
    return forms


def _dead_entries(cascade: Cascade, lexicon: Lexicon) -> Iterator[MorphkitError]:
    alive: set[tuple[int, int]] = set()
    for stem, forms in _stems_by_class(lexicon, widened=len(lexicon.lemmas) > _LISTED_EXACTLY):
        continuations = _continuations(cascade, lexicon, stem)
        for index, slot in enumerate(lexicon.slots):
            images = {
                number: image_bound(slot.processes[number], forms)
                for number in _possible_cases(slot.cases, stem)
            }
            alive.update(
                (index, number)
                for number, image in images.items()
                if not fsts.is_empty(fsts.compose(image, continuations[index + 1]))
            )
            forms = fsts.minimal(fsts.union(images.values()))
    alive &= _with_compatible_tags(lexicon)
    for index, slot in enumerate(lexicon.slots if lexicon.lemmas or lexicon.guesses else ()):
        for number, (case, process) in enumerate(zip(*slot, strict=True)):
            if (index, number) not in alive:
                several = sum(other.tags == case.tags for other in slot.cases) > 1
                yield MorphkitError(
                    f"{'this case of ' * several}the entry '{case.tags}' yields no word",
                    process._where if several else where_of(case.tags),
                    "Check its conditions and contexts; morphkit trace shows where a word fails.",
                )


def _with_compatible_tags(lexicon: Lexicon) -> set[tuple[int, int]]:
    """The cases that some choice of all slots allows; all cases, if there are too many to try."""
    inflection = lexicon.inflection
    sizes = [range(len(slot)) for slot in inflection.slots]
    allowed: set[tuple[int, int]] = set()
    if math.prod(map(len, sizes)) * len(inflection.classes) > _EFFORT:
        return {(index, case) for index, cases in enumerate(sizes) for case in cases}
    for stem, choice in product(inflection.classes, product(*sizes)):
        if inflection.refusing(choice, stem) is None:
            allowed.update(enumerate(choice))
    return allowed


def _dead_rules(cascade: Cascade) -> Iterator[MorphkitError]:
    watch = RuleWatch()
    for lexicon in cascade.lexicons:
        # A rule that only waits for more stems is no mistake.
        for stem, forms in _stems_by_class(lexicon, widened=True):
            for slot in lexicon.slots:
                possible = (slot.processes[n] for n in _possible_cases(slot.cases, stem))
                forms = fsts.minimal(fsts.union([image_bound(p, forms, watch) for p in possible]))
            image_bound(cascade.phonology, forms, watch)
    anything = fsts.any_string(cascade.alphabet.labels)
    # What no word reaches can still be given any input, by morphkit apply.
    for name, process in cascade.processes.items():
        if name not in cascade.builder.used or not cascade.lexicons:
            image_bound(process, anything, watch)
    if not cascade.lexicons:
        image_bound(cascade.phonology, anything, watch)
    for where, name in watch.never_applied():
        fix = "Check its context, and whether an earlier rule takes away what it looks for."
        yield MorphkitError(f"the rule '{name}' can never apply", where, fix)


def _dead_stems(cascade: Cascade, lexicon: Lexicon) -> Iterator[MorphkitError]:
    tables: dict[str, Dfa | None] = {}
    by_class = []
    anything = fsts.any_string(cascade.alphabet.labels)
    some_symbols = fsts.concat(fsts.one_of(cascade.alphabet.labels), anything)
    for stem in lexicon.inflection.classes:
        if (key := repr(stem.features)) not in tables:
            good = _continuations(cascade, lexicon, stem)[0]
            tables[key] = None if fsts.is_empty(fsts.difference(some_symbols, good)) else Dfa(good)
        by_class.append(None if stem.irregular else tables[key])
    dead = [
        index
        for index, number in enumerate(lexicon.classes)
        if (table := by_class[number])
        and not table.accepts(cascade.alphabet.read(lexicon.stems.texts[index]))
    ]
    for rank, index in enumerate(dead[:_STEMS_NAMED], 1):
        more = f", nor do {len(dead) - rank} more" if len(dead) > rank == _STEMS_NAMED else ""
        yield MorphkitError(
            f"the stem '{lexicon.stems.texts[index]}' yields no word{more}",
            lexicon.stems.where(index),
            "morphkit trace, with the stem and some tags, shows the step at which it fails.",
        )
