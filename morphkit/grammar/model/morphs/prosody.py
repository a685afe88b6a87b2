"""Syllables, feet and stress on forms that know their morphs."""

from __future__ import annotations

from itertools import product

from pynini import Fst

from morphkit.core.alphabet import Alphabet
from morphkit.core.symbols import hidden_label, symbol_of
from morphkit.fst import fsts, guards
from morphkit.fst.guards import Gap, gap_label
from morphkit.fst.lattices import Labels
from morphkit.grammar.model.morphs.gaps import Gaps
from morphkit.grammar.model.morphs.machines import relabelled
from morphkit.grammar.model.morphs.tracked import Tracked
from morphkit.process.prosody import CLOSING, OPENING, Marking, segments_of


class TrackedMarking(Tracked[Marking]):
    """A bracket of a syllable belongs to the morph of the symbol on its inner side."""

    def machine(self) -> Fst:
        hidden = self.hidden
        gaps = Gaps(hidden, self.plain.places)
        marking = self._with_places(gaps) if gaps else self.plain.fst
        marking = gaps.resolved(fsts.ignoring(marking, hidden.labels))
        kinds = CLOSING, hidden.headers, OPENING, hidden.claims, hidden.flags
        gap = fsts.concat(*map(fsts.any_string, kinds))
        symbol = fsts.one_of(set(hidden.plain.labels).difference(CLOSING, OPENING))
        in_order = fsts.concat(gap, fsts.star(fsts.concat(symbol, gap)))
        return fsts.compose(marking, fsts.minimal(in_order))

    def _with_places(self, gaps: Gaps) -> Fst:
        """The syllables are found among letters that are each a segment with its two gaps."""
        plain = self.hidden.plain
        triples = product(gaps.possible, segments_of(plain), gaps.possible)
        letters = {
            each: hidden_label(f"letter {sorted(each[0])} {each[1]} {sorted(each[2])}")
            for each in triples
        }
        riding = set(plain.labels).difference(segments_of(plain), OPENING, CLOSING)

        def guarding(here: tuple[Gap, bool] | None) -> fsts.Arcs[tuple[Gap, bool] | None]:
            if here is None or here[1]:
                yield from ((0, 0, 0, (gap, False)) for gap in gaps.possible)
            if here is not None:
                yield from ((0, guard, 0, here) for guard in guards.passable(here[0]))
                for (before, symbol, after), letter in letters.items():
                    if here == (before, False):
                        yield letter, symbol, 0, (after, True)

        def as_letters(guarded: Fst | None) -> Fst | None:
            reader = fsts.explore(None, guarding, lambda s: 0 if s is None or s[1] else None)
            if guarded is None:
                return None
            return fsts.minimal(fsts.inputs(fsts.compose(reader, guarded)))

        def lettering(here: tuple[Gap | None, bool]) -> fsts.Arcs[tuple[Gap | None, bool]]:
            gap, is_read = here
            if not is_read:
                told = gaps.possible if gap is None else [gap]
                yield from ((gap_label(each), 0, 0, (each, True)) for each in told)
                return
            yield from ((mark, mark, 0, (None, False)) for mark in riding)
            for (before, symbol, after), letter in letters.items():
                if before == gap:
                    yield symbol, letter, 0, (after, False)

        nucleus, onset, heavy = map(as_letters, self.plain.prosody[:3])
        prosody = self.plain.prosody._replace(nucleus=nucleus, onset=onset, heavy=heavy)
        alphabet = Alphabet(
            map(symbol_of, [*letters.values(), *riding, *OPENING, *CLOSING]), tiers=plain.tiers
        )
        start: tuple[Gap | None, bool] = None, False
        reading = fsts.explore(start, lettering, lambda here: 0 if here[1] else None)
        marking = fsts.compose(reading, Marking(prosody, alphabet, self.name).fst)
        return relabelled(marking, {}, {letter: each[1] for each, letter in letters.items()})

    def why_not(self, labels: Labels) -> str:
        return self.plain.why_not(labels)
