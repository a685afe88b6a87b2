"""From a cascade to the tables of the lookup loop.

What does not fit the analyser costs only the words that need it. If a lexicon's words that use such
a step are few, they are listed whole. Otherwise the tables say which words to leave to the
lattices.
"""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial

import pynini
from pynini import Fst

from morphkit.core import limits
from morphkit.core.errors import LimitError
from morphkit.core.graphs import leading_to
from morphkit.core.progress import waiting
from morphkit.core.symbols import nfc, nfd, spell
from morphkit.fst import fsts, lattices, spelling
from morphkit.grammar.compile.analyser import Analyser
from morphkit.grammar.compile.beyond import after_more_than
from morphkit.grammar.compile.machines import Flattened, acceptor_of
from morphkit.grammar.compile.programs import Programs, own_fst
from morphkit.grammar.compile.stems import cell_table, stem_tables
from morphkit.grammar.model.cascade import Cascade
from morphkit.grammar.model.derivations import Derivation, analysis_of, forms_of, parse_of
from morphkit.grammar.model.lexicon import Lexicon
from morphkit.grammar.model.slots import Case
from morphkit.lookup import tables
from morphkit.process.actions import Way
from morphkit.process.affixation import Affixation
from morphkit.process.combinators import Chain, run_forward
from morphkit.process.step import Step

_MOST_STATES = 400_000
"""A machine past this size, before it is minimised, takes longer to build than it may save."""
_MOST_CELL_STATES = 100_000
_EXACT_STATES = 150_000
_LOOP_STATES = 30_000
"""What a second use of a step on a loop may cost."""
_MOST_WHOLE_WORDS = 30_000
_SMALL_STATES = 2_000
_ANY, _GUESSED = 0, 1


def tabulate(cascade: Cascade, analysing: bool = True) -> tables.Tables | None:
    """The tables; None if the conditions, or the steps' own machines, would make them too large.

    Without `analysing` they serve generation alone, which saves most of the work.
    """
    if any("\n" in symbol for symbol in cascade.alphabet):  # it would end a word
        return None
    cascade.build_steps()  # under the user's limits, and not those below
    with suppress(_TooLargeError), waiting("Compiling"):
        return _Tabulation(cascade).made(analysing)
    return None


class _TooLargeError(Exception):
    pass


@contextmanager
def _at_most(states: int) -> Iterator[None]:
    try:
        with limits.limits(max_states=min(states, limits.limit("states"))):
            yield
    except LimitError as error:
        if limits.limit_passed(error) != "states":
            raise
        raise _TooLargeError from None


def _composing(cascade: Cascade) -> str:
    """The characters that may merge with what stands before them, or change places with it."""
    parts = [
        *cascade.alphabet,
        *(side for c in cascade.graph.cases for side in (c.before, c.after)),
    ]
    lemmas = [lexicon.lemmas for lexicon in cascade.lexicons if lexicon.stems.details]
    initials = {text[0] for texts in [parts, *lemmas] for text in texts if text}
    everything = set(nfd("".join(text for texts in [parts, *lemmas] for text in texts)))
    everything |= {nfc(symbol)[-1] for symbol in cascade.alphabet}

    def merges(character: str) -> bool:
        if unicodedata.combining(character) or "\u1160" <= character <= "\u11ff":
            return True
        pairs = (other + character for other in everything)
        return unicodedata.category(character)[0] == "M" and any(nfc(p) != p for p in pairs)

    return "".join(filter(merges, sorted(everything))) if any(map(merges, initials)) else ""


def _composed(cascade: Cascade, composing: str) -> list[str]:
    texts = [*cascade.alphabet, *(case.tags for case in cascade.graph.cases)]
    lemmas = (
        (lemma for lexicon in cascade.lexicons for lemma in lexicon.lemmas) if composing else ()
    )
    pairs = (
        base + mark for base in sorted(set(nfd("".join([*texts, *lemmas])))) for mark in composing
    )
    return [nfc(pair) + pair for pair in pairs if len(nfc(pair)) == 1]


class _Tabulation:
    def __init__(self, cascade: Cascade) -> None:
        self._cascade, self._composing = cascade, _composing(cascade)
        self._normal = normal = nfd if self._composing else nfc
        self._speller = spelling.speller(cascade.alphabet.labels, lambda s: map(ord, normal(s)))
        self._anything = fsts.any_string(cascade.alphabet.labels)
        self._affixation = Affixation(cascade.inner_alphabet)
        self._finishing = Chain(
            [cascade.before_relax, cascade.relax], cascade.inner_alphabet, "phonology"
        )
        self._beyond: list[tuple[int, Fst]] = []
        self._analyses: list[tables.Whole] = []
        self._is_all_listed = True

    def made(self, analysing: bool) -> tables.Tables:
        cascade, programs = self._cascade, Programs(self._cascade.alphabet, self._affixation)
        with _at_most(_MOST_CELL_STATES):
            cells = cascade.cells
        with _at_most(_MOST_STATES):
            steps = {case: programs.of(case.process) for case in cascade.graph.cases}
            phonology, relaxed = (
                programs.of(cascade.phonology),
                programs.in_a_row(self._finishing.parts),
            )
            stages = programs.stages.finished()
        usable = {case for case in cascade.used_cases if not steps[case].opaque}
        served = cascade.lexicons if analysing and not relaxed.opaque else []
        machine, covered = self._machine(usable, served)
        covered = covered if analysing or relaxed.opaque else cascade.lexicons
        words = [*self._irregular_words()]
        for lexicon in cascade.lexicons:
            words += self._left_out(lexicon, usable if lexicon in covered else None)
        stems, guessed = stem_tables(cascade, self._normal)
        guesses = zip(cascade.lexicons, guessed, strict=True)
        with _at_most(_MOST_CELL_STATES):
            outline = tables.Outline(
                programs.symbols,
                len(cascade.alphabet.symbols),
                self._composing,
                _composed(cascade, self._composing),
                [
                    tables.Case(
                        c.before, c.after, *steps[c][:2], c.slot, -1 if c.compound else c.target
                    )
                    for c in cascade.graph.cases
                ],
                [lexicon.top for lexicon in cascade.lexicons],
                phonology.place,
                relaxed.place,
                relaxed.approximate,
                self._is_all_listed,
                self._spelled(
                    (kind, guess.stems)
                    for lexicon, kinds in guesses
                    for kind, guess in zip(kinds, lexicon.guesses, strict=True)
                ),
                self._spelled(self._beyond),
                words,
                self._analyses
                + [
                    tables.Whole(
                        analysis, form, each.lexeme.weight, cascade.parse_of_irregular(each)
                    )
                    for analysis, entries in cascade.irregular.items()
                    for each in entries
                    for form in each.forms
                ],
            )
        table = cell_table(cells, len(cascade.graph.cases))
        return tables.Tables(outline, machine, stages, stems, programs.numbers, table)

    def _spelled(self, sets: Iterable[tuple[int, Fst]]) -> tables.Acceptor:
        return acceptor_of((number, fsts.image(words, self._speller)) for number, words in sets)

    def _stems(self, lexicon: Lexicon, exactly: bool) -> Fst:
        """From characters to the stems; or, which keeps the machine small, to any like them."""
        alphabet, guesses = lexicon.alphabet, [guess.stems for guess in lexicon.guesses]
        if exactly:
            stems = fsts.minimal(fsts.union([lexicon.listed_stems, *guesses]))
        else:
            # A boundary mark that no stem holds would only be guessed in vain at every place.
            texts = "".join([*lexicon.stems.texts, *(base.stem for base in lexicon.bases)])
            used = set(alphabet.labels_in(texts)).union(*map(fsts.labels_of, guesses))
            stems = fsts.any_string(sorted(used))
        readable = fsts.compose(stems, spelling.longest_match_strings(alphabet))
        return pynini.invert(fsts.compose(readable, self._speller))

    def _machine(
        self, usable: Collection[Case], lexicons: list[Lexicon]
    ) -> tuple[tables.Machine, list[Lexicon]]:
        """The analyser, and the lexicons that it serves."""
        # Many rules may be too much for any string, and yet small on the stems that there are.
        for exactly in (False, True) if lexicons else ():
            stems = {each.name: self._stems(each, exactly) for each in self._cascade.lexicons}
            analyser, ways = Analyser(self._cascade, self._affixation, stems), {}
            self._beyond.clear()
            for lexicon in lexicons:
                with suppress(_TooLargeError):
                    ways[lexicon] = self._words(analyser, lexicon, usable)
            with suppress(_TooLargeError), _at_most(_MOST_STATES):
                flat, words = Flattened(), analyser.deferring.merged([*ways.values()])
                flat.add(self._written(analyser, words), partial(_meaning, analyser, flat))
                return flat.finished(), [*ways]
        return Flattened().finished(), []

    def _written(self, analyser: Analyser, words: Way) -> Fst:
        """The finished words in characters. Where it can, `relax` goes with the spelling, which
        spares two passes over the largest machine."""
        steps: Step = self._finishing
        last = self._speller
        if self._cascade.is_relaxed and (own := own_fst(self._cascade.relax, _SMALL_STATES)):
            steps, last = self._cascade.before_relax, fsts.optimized(fsts.compose(own, last))
        finished, _ = analyser.deferring.through(steps, words)
        return fsts.optimized(_weighed_late(fsts.compose(finished, last)))

    def _words(self, analyser: Analyser, lexicon: Lexicon, usable: Collection[Case]) -> Way:
        with suppress(_TooLargeError), _at_most(_EXACT_STATES):
            if exact := analyser.exact_routes(lexicon, usable):
                return analyser.words(lexicon, exact)
        routes = analyser.routes(lexicon, usable)
        looping = [edge for edge in routes.looping() if edge.sides is None]
        if not looping:
            with _at_most(_MOST_STATES):
                return analyser.words(lexicon, routes)
        uses = 2
        try:
            with _at_most(_LOOP_STATES):
                way = analyser.words(lexicon, routes.at_most(uses, looping.__contains__))
        except _TooLargeError:
            with _at_most(_MOST_STATES):
                way = analyser.words(lexicon, routes.at_most(uses := 1, looping.__contains__))
        hard = {edge: edge.cases for arcs in routes.arcs for edge, _ in arcs if edge.sides is None}
        inside = [case.process for edge in looping for case in edge.cases]
        outside = [case.process for edge in hard if edge not in looping for case in edge.cases]
        self._beyond.append((_ANY, after_more_than(uses, inside, outside, self._finishing)))
        return way

    def _irregular_words(self) -> Iterator[tables.Whole]:
        cascade = self._cascade
        for form, entries in cascade.by_irregular_form.items():
            for analysis, each in entries:
                spellings = {form: 0.0}
                if cascade.is_relaxed:
                    spellings |= self._spellings(
                        partial(run_forward, [cascade.relax], cascade.before_relax_of(each, form))
                    )
                parse, cost = cascade.parse_of_irregular(each), each.lexeme.weight
                yield from (
                    tables.Whole(w, analysis, cost + n, parse) for w, n in spellings.items()
                )

    def _spellings(self, run: Callable[[], Fst]) -> dict[str, float]:
        with lattices.sampling(1) as watch:
            relaxed = run()
            is_finite = fsts.is_finite(relaxed) and not watch.happened
        if not is_finite:
            self._beyond.append((_ANY, self._anything if watch.happened else relaxed))
        found = lattices.all_strings(relaxed) if is_finite else []
        return {spell(labels): w for labels, w in sorted(found, key=lambda each: -each[1])}

    def _left_out(
        self, lexicon: Lexicon, usable: Collection[Case] | None
    ) -> Iterator[tables.Whole]:
        """The listed words that the analyser lacks, if they are few."""
        cells = self._cascade.cells
        lacking = {
            node
            for node, arcs in enumerate(cells.arcs)
            if usable is None or any(isinstance(c, Case) and c not in usable for c, _ in arcs)
        }
        needing = leading_to(cells.edges, lacking)
        starts = {group: node for group, node in cells.arcs[0] if node in needing}
        if any(guess.group in starts for guess in lexicon.guesses):
            self._beyond.append((_GUESSED, self._anything))
        if starts.keys().isdisjoint([*lexicon.groups, *(base.group for base in lexicon.bases)]):
            return
        lexemes = [lexeme for lexeme in lexicon.listed if lexeme.group in starts]
        rests = {group: cells.starting_at(node) for group, node in starts.items()}
        rests = {lexeme.group: rests[lexeme.group] for lexeme in lexemes}
        has_compounds = any(isinstance(x, int) for rest in rests.values() for x in rest.labels)
        is_endless = has_compounds or any(rest.looping() for rest in rests.values())
        sizes = {group: math.inf if is_endless else rest.size() for group, rest in rests.items()}
        if sum(sizes[lexeme.group] for lexeme in lexemes) > _MOST_WHOLE_WORDS:
            self._leave_all_words()
            return
        for lexeme in lexemes:
            for path in rests[lexeme.group].listed():
                if usable is None or any(case not in usable for case in path):
                    yield from self._whole((lexeme, *(c for c in path if isinstance(c, Case))))

    def _leave_all_words(self) -> None:
        self._beyond += [(_ANY, self._anything)] * self._is_all_listed
        self._is_all_listed = False

    def _whole(self, derivation: Derivation) -> Iterator[tables.Whole]:
        with lattices.sampling(1) as watch:
            found = lattices.sample(forms_of(self._cascade, derivation))
        if watch.happened:
            self._leave_all_words()
        analysis, parse = analysis_of(derivation), parse_of(self._cascade, derivation)
        self._analyses += (tables.Whole(analysis, spell(s), weight, parse) for s, weight in found)
        relaxed = partial(forms_of, self._cascade, derivation, relaxed=True)
        for word, weight in self._spellings(relaxed).items():
            yield tables.Whole(word, analysis, weight, parse)


def _weighed_late(machine: Fst) -> Fst:
    """Paths that differ only in their weights then share their beginnings."""
    if not fsts.has(machine, pynini.WEIGHTED) or any(
        w < 0 for *_, w in fsts.distinct_arcs(machine)
    ):
        return machine
    return pynini.push(machine, delta=1e-6, push_weights=True, reweight_type="to_final")


def _meaning(analyser: Analyser, flat: Flattened, stem: int, word: int) -> tuple[int, int, int]:
    character, actions = analyser.deferring.meaning(stem)
    return word, character, flat.actions(actions)
