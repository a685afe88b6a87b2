"""A whole grammar, or one process, as one transducer from analyses to words."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping

import pynini
from pynini import Fst

from morphkit.core import limits
from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError, warn
from morphkit.core.symbols import label_of
from morphkit.grammar.cascade import Cascade
from morphkit.grammar.cells import allowed_cells
from morphkit.grammar.expansion import Expander, NotFiniteError, pair_trie
from morphkit.grammar.lexicon import Lexeme, Lexicon
from morphkit.oneway import fsts
from morphkit.oneway.letters import letters_of
from morphkit.oneway.process import Process


def flat_grammar(cascade: Cascade) -> list[Fst]:
    """Machines whose union is the grammar. It warns of each lexicon that loses its guesses."""
    parts, lost = [], []
    for lexicon in cascade.lexicons:
        cells = allowed_cells(lexicon.inflection)
        lexemes = [lexeme for group in lexicon.by_lemma.values() for lexeme in group]
        if lexicon.guesses:
            try:
                guessed, unguessed = _guessed_stems(lexicon)
                expander = Expander(limits.limit("results"))
                parts.append(_inflected(cascade, lexicon, cells, guessed, expander))
                lexemes = unguessed
            except NotFiniteError as error:
                lost.append((lexicon, error.step))
        parts.append(_inflected(cascade, lexicon, cells, _listed(lexicon, lexemes), Expander()))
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


def flat_process(process: Process, lexicons: Iterable[Lexicon]) -> list[Fst]:
    """For every input if that is possible, and else for the stems of the lexicons."""
    try:
        return [Expander(limits.limit("results")).through(process, process._readable)]
    except NotFiniteError as error:
        step = error.step
    alphabet = process._alphabet
    stems = {stem for lexicon in lexicons for stem in lexicon.by_stem if alphabet.can_read(stem)}
    machine = Expander().through(process, fsts.trie(map(alphabet.read, sorted(stems))).minimize())
    if machine.start() < 0:
        raise _nothing_listed(step)
    _warn_of_lost_guesses(step, len(stems))
    return [machine]


def _names(lexicons: Iterable[Lexicon]) -> str:
    return ", ".join(f"'{lexicon.name}'" for lexicon in lexicons)


def _warn_of_lost_guesses(step: Process, stems: int, scope: str = "") -> None:
    warn(
        f"guessing is lost{scope}: '{step.name}' has no finite machine, so it is expanded over "
        f"the {stems:,} listed stem{'s' * (stems != 1)}",
        fix="List every stem that the export must know.",
    )


def _nothing_listed(step: Process) -> MorphkitError:
    return MorphkitError(
        f"'{step.name}' has no finite machine, and no listed stem reaches it to expand it over",
        step._where,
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
    return pair_trie(
        (_labels(lemma, alphabet) + _tag_labels(tags), _labels(form, alphabet))
        for (lemma, tags), forms in lexicon.irregular.items()
        for form in forms
    )


def _listed(lexicon: Lexicon, lexemes: Iterable[Lexeme]) -> dict[int, Fst]:
    """For each class, the machine from lemmas to stems."""
    pairs = defaultdict(list)
    for lemma, stem, stem_class, _ in lexemes:
        labels = lexicon.alphabet.read(stem)
        pairs[stem_class].append(
            (labels if lemma == stem else _labels(lemma, lexicon.alphabet), labels)
        )
    return {stem_class: pair_trie(each) for stem_class, each in pairs.items()}


def _guessed_stems(lexicon: Lexicon) -> tuple[dict[int, Fst], list[Lexeme]]:
    """The guesses of each class, and the listed lexemes that they do not stand for.

    A listed lemma is never guessed. But where guessing would give just what is listed, it is left
    to the guess, so that a long list costs nothing.
    """
    special = [
        lemma
        for lemma, lexemes in lexicon.by_lemma.items()
        if {each._replace(guessed=True) for each in lexemes} != _as_guessed(lexicon, lemma)
    ]
    excluded = lexicon.acceptor_of(special)
    stems = defaultdict(list)
    for guess in lexicon.guesses:
        stems[guess.stem_class].append(fsts.difference(guess.stems, excluded))
    guessed = {stem_class: fsts.tidy(fsts.union(each)) for stem_class, each in stems.items()}
    return guessed, [lexeme for lemma in special for lexeme in lexicon.by_lemma[lemma]]


def _as_guessed(lexicon: Lexicon, lemma: str) -> set[Lexeme]:
    if not lexicon.alphabet.can_read(lemma):
        return set()
    labels = lexicon.alphabet.read(lemma)
    return {
        Lexeme(lemma, lemma, guess.stem_class, guessed=True)
        for guess, table in zip(lexicon.guesses, lexicon._guess_tables, strict=True)
        if table.accepts(labels)
    }


def _inflected(
    cascade: Cascade,
    lexicon: Lexicon,
    cells: fsts.Graph,
    stems: Mapping[int, Fst],
    expander: Expander,
) -> Fst:
    """Slot by slot, with one machine for each state of `cells`."""
    arriving = defaultdict(list)
    for arc in cells.arcs[cells.start] if cells.start >= 0 else ():
        if arc.reads - 1 in stems:
            arriving[arc.target].append(stems[arc.reads - 1])
    for slot in lexicon.slots:
        leaving = defaultdict(list)
        for state, machines in arriving.items():
            machine = _merged(machines)
            for arc in cells.arcs[state]:
                leaving[arc.reads - 1, arc.target].append(machine)
        arriving, size = defaultdict(list), 0
        for (case, target), machines in leaving.items():
            tags = pynini.invert(fsts.writing(*_tag_labels(slot.cases[case].tags)))
            forms = expander.through(slot.processes[case], _merged(machines))
            arriving[target].append(fsts.concat(forms, tags))
            size += forms.num_states()
            limits.check("states", size, "the machine")
    words = _merged([machine for machines in arriving.values() for machine in machines])
    return expander.through(cascade.phonology, words)


def _merged(machines: list[Fst]) -> Fst:
    return machines[0] if len(machines) == 1 else fsts.tidy(fsts.union(machines))
