"""A whole grammar, or one process, as one transducer from analyses to words."""

from __future__ import annotations

import random
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import partial

from pynini import Fst

from morphkit.core import limits
from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import LimitError, MorphkitError, Where, warn
from morphkit.core.located import where_of
from morphkit.core.symbols import label_of
from morphkit.fst import fsts
from morphkit.fst.letters import letters_of
from morphkit.grammar.model.cascade import Cascade
from morphkit.grammar.model.cells import allowed_cells, through_slots
from morphkit.grammar.model.lexicon import Lexeme, Lexicon
from morphkit.grammar.tools.export.expansion import Expander, NotFiniteError, pair_trie
from morphkit.grammar.tools.export.paths import Paths, merged
from morphkit.process.step import Step

_LONG_LIST = 5000
_FIRST_SAMPLE = 100
"""Stems."""


def flat_grammar(cascade: Cascade) -> list[Fst]:
    """Machines whose union is the grammar. It warns of each lexicon that loses its guesses."""
    parts, lost = [], []
    for lexicon in cascade.lexicons:
        cells = allowed_cells(lexicon.inflection)
        inflected = partial(_inflected, cascade, lexicon, cells)
        lexemes = [lexeme for group in lexicon.by_lemma.values() for lexeme in group]
        if lexicon.guesses:
            try:
                expander = Expander(limits.limit("results"))
                if len(lexemes) > _LONG_LIST:
                    inflected(_guesses(lexicon, []), expander)  # fails before the list is read
                special = _unlike_their_guesses(lexicon)
                parts += inflected(_guesses(lexicon, special), expander).parts()
                lexemes = [lexeme for lemma in special for lexeme in lexicon.by_lemma[lemma]]
            except NotFiniteError as error:
                lost.append((lexicon, error.step))
        stems = _listed(lexicon, lexemes)
        if len(lexemes) > _LONG_LIST:
            _refuse_early(lexicon, lexemes, stems, inflected)
        parts += inflected(stems, Expander()).parts()
        parts.append(_irregular(lexicon))
    if lost and all(part.start() < 0 for part in parts):
        raise _nothing_listed(lost[0][1])
    kept = [each for each in cascade.lexicons if each.guesses and each not in dict(lost)]
    for name, step in {step.name: step for _, step in lost}.items():
        losers = [lexicon for lexicon, cause in lost if cause.name == name]
        _warn_of_lost_guesses(
            step,
            len({lemma for lexicon in losers for lemma in lexicon.by_lemma}),
            f" in {_names(losers)}" + f" (and kept in {_names(kept)})" * bool(kept),
        )
    return parts


def flat_process(process: Step, lexicons: Iterable[Lexicon]) -> list[Fst]:
    """For every input if that is possible, and else for the stems of the lexicons."""
    try:
        return Expander(limits.limit("results")).through(process, Paths(process.readable)).parts()
    except NotFiniteError as error:
        step = error.step
    alphabet = process.alphabet
    stems = {stem for lexicon in lexicons for stem in lexicon.by_stem if alphabet.can_read(stem)}
    listed = Paths(fsts.trie(map(alphabet.read, sorted(stems))).minimize())
    machine = Expander().through(process, listed).machine
    if machine.start() < 0:
        raise _nothing_listed(step)
    _warn_of_lost_guesses(step, len(stems))
    return [machine]


def too_large(subject: str, where: Where | None) -> LimitError:
    refusal = limits.exceeded("export_states", subject, where)
    refusal.fix = f"Each choice of prefixes repeats all the stems. {refusal.fix}"
    return refusal


def _refuse_early(
    lexicon: Lexicon,
    lexemes: list[Lexeme],
    stems: Mapping[int, Fst],
    inflected: Callable[[Mapping[int, Fst], Expander], Paths],
) -> None:
    """Reaching the limit takes minutes, so see from samples how the export grows with its stems.

    Stems are measured as a machine. Copies share less than that, so the estimate errs low.
    """

    def size(machines: Mapping[int, Fst]) -> int:
        return sum(machine.num_states() for machine in machines.values())

    shuffled = random.Random(0).sample(lexemes, len(lexemes))
    count, before = _FIRST_SAMPLE, None
    while count < len(lexemes) // 10:
        sample = _listed(lexicon, shuffled[:count])
        given, made = size(sample), inflected(sample, Expander()).machine.num_states()
        if before:
            growth = (made - before[1]) / max(given - before[0], count / 10)
            estimate = int(made + growth * (size(stems) - given))
            if estimate > limits.limit("export_states"):
                subject = f"'{lexicon.name}', at some {int(float(f'{estimate:.2g}')):,} states,"
                raise too_large(subject, where_of(lexicon.name))
        count, before = 3 * count, (given, made)


def _names(lexicons: Iterable[Lexicon]) -> str:
    return ", ".join(f"'{lexicon.name}'" for lexicon in lexicons)


def _warn_of_lost_guesses(step: Step, stems: int, scope: str = "") -> None:
    warn(
        f"guessing is lost{scope}: '{step.name}' has no finite machine, so it is expanded over "
        f"the {stems:,} listed stem{'s' * (stems != 1)}",
        fix="List every stem that the export must know.",
    )


def _nothing_listed(step: Step) -> MorphkitError:
    return MorphkitError(
        f"'{step.name}' has no finite machine, and no listed stem reaches it to expand it over",
        step.where,
        "Export a grammar that lists stems under 'lexicon' and uses it in 'words', or give what "
        "it copies a longest length, as in C? V or .{1,4}.",
    )


def _labels(text: str, alphabet: Alphabet) -> list[int]:
    """A lemma need not be spelled in the alphabet."""
    return alphabet.read(text) if alphabet.can_read(text) else [*map(label_of, letters_of(text))]


def _tag_labels(tags: str) -> list[int]:
    return [label_of(tag) for tag in re.findall(r"\+[^+]*|[^+]+", tags)]


def _irregular(lexicon: Lexicon) -> Fst:
    alphabet = lexicon.alphabet
    pairs = [
        (_labels(lemma, alphabet) + _tag_labels(tags), _labels(form, alphabet))
        for (lemma, tags), forms in lexicon.irregular.items()
        for form in forms
    ]
    return pair_trie(pairs)


def _listed(lexicon: Lexicon, lexemes: Iterable[Lexeme]) -> dict[int, Fst]:
    """For each class, the machine from lemmas to stems."""
    pairs = defaultdict(list)
    for lemma, stem, stem_class, _ in lexemes:
        labels = lexicon.alphabet.read(stem)
        pairs[stem_class].append(
            (labels if lemma == stem else _labels(lemma, lexicon.alphabet), labels)
        )
    return {stem_class: pair_trie(each) for stem_class, each in pairs.items()}


def _unlike_their_guesses(lexicon: Lexicon) -> list[str]:
    """The listed lemmas that a guess does not stand for.

    A listed lemma is never guessed. But where guessing would give just what is listed, it is left
    to the guess, so that a long list costs nothing.
    """
    return [
        lemma
        for lemma, lexemes in lexicon.by_lemma.items()
        if {each._replace(guessed=True) for each in lexemes} != set(lexicon.guessed(lemma))
    ]


def _guesses(lexicon: Lexicon, without: Iterable[str]) -> dict[int, Fst]:
    """For each class, the stems that are guessed."""
    excluded = fsts.minimal(lexicon.acceptor_of(without))
    stems = defaultdict(list)
    for guess in lexicon.guesses:
        stems[guess.stem_class].append(fsts.difference(guess.stems, excluded))
    return {stem_class: fsts.optimized(fsts.union(each)) for stem_class, each in stems.items()}


def _inflected(
    cascade: Cascade,
    lexicon: Lexicon,
    cells: fsts.Graph,
    stems: Mapping[int, Fst],
    expander: Expander,
) -> Paths:
    unchanged = fsts.any_string(lexicon.alphabet.labels)
    sizes: dict[int, dict[int, int]] = defaultdict(dict)

    def step(slot: int, case: int, paths: Paths) -> Paths:
        cases, processes = lexicon.slots[slot]
        forms = expander.through(processes[case], paths)
        forms = forms.tagged(_tag_labels(cases[case].tags), unchanged)
        sizes[slot] |= forms.sizes()
        limits.check("states", sum(sizes[slot].values()), "the machine")
        return forms

    begun = {stem_class: Paths(machine) for stem_class, machine in stems.items()}
    return expander.through(cascade.phonology, through_slots(cells, begun, step, merged))
