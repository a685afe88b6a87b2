"""The matches of an edit in one word, as places; and its output, put together from pieces."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from pynini import Fst

from morphkit.fst import fsts, lattices
from morphkit.fst.lattices import Labels
from morphkit.fst.marks import CLOSE, CLOSE_OTHER, END, OPEN, OPEN_OTHER, START, is_mark
from morphkit.process.alignment import Alignment, New, Source, best_path
from morphkit.process.carry import Carry, Noted
from morphkit.process.step import Step

_Note = tuple[int, Source]


class SiteMatch(NamedTuple):
    """Places count from 1."""

    whole: range
    target: range
    other: range

    @property
    def pivot(self) -> list[int]:
        return [p for p in self.whole if p not in self.target and p not in self.other]


class OutputStretch(NamedTuple):
    """A stretch of the output: these places of the word, or else `text` written at one place."""

    places: Sequence[int]
    new: New | None = None
    change: Step | None = None
    text: Labels | None = None


def pieces_of(
    marked: Fst, edited: Callable[[SiteMatch], Iterable[OutputStretch]]
) -> list[OutputStretch]:
    """`marked` holds one word, with the marks of `sites`."""
    pieces: list[OutputStretch] = []
    at: dict[int, int] = {}
    place = 1
    for label in lattices.sample(marked)[0][0]:
        if label == END:
            other = range(at.get(OPEN_OTHER, 0), at.get(CLOSE_OTHER, 0))
            pieces += edited(SiteMatch(range(at[START], place), range(at[OPEN], at[CLOSE]), other))
            at.clear()
        elif is_mark(label):
            at[label] = place
        else:
            pieces += [OutputStretch([place])] * (not at)
            place += 1
    return pieces


def _passed_on(_: Step, alignment: Alignment, notes: list[_Note]) -> list[_Note]:
    padded = [*notes[:1], *notes, *notes[-1:]] or [(0, 0)] * 2
    return [
        (padded[origin][0], notes[source - 1][1] if isinstance(source, int) else source)
        for origin, source in zip(alignment.origins, alignment.sources, strict=True)
    ]


def assembled(word: Labels, pieces: Sequence[OutputStretch], output: Labels) -> Alignment:
    made = []
    for places, _, change, text in pieces:
        labels = [word[place - 1] for place in places] if text is None else text
        own: list[_Note] = [(p, p) for p in (places if text is None else [*places] * len(text))]
        forms = Noted[_Note].nothing().followed_by(labels, own, 0)
        made.append(Carry(_passed_on).through(change, forms) if change else forms)
    # A change may have several outputs, so the one that was asked for is cut into its pieces.
    ends = fsts.linear([END])
    path = best_path(fsts.concat(*(x for m in made for x in (m.lattice, ends))), output, [END])
    written = iter(label for _, label in path)
    notes = [
        (origin, piece.new or source)
        for piece, forms in zip(pieces, made, strict=True)
        for origin, source in forms.notes(tuple(iter(written.__next__, END)))
    ]
    return Alignment([origin for origin, _ in notes], [source for _, source in notes])
