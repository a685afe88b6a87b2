"""From two-way to one-way: whether a function has an FST, and that FST.

At each node (see `crossings`) the FST has written the output up to the end of one x. It has guessed
the ys before that, and remembers the xs after it. This is finite unless an unbounded y comes before
an unbounded x. Then either a witness shows that no FST exists, or the output between the two
repeats one period, and the FST can write each repetition whenever it learns of it.

Filiot, Gauwin, Reynier and Servais (2013, From two-way to one-way finite state transducers) showed
that the question is decidable, and Baschenis, Gauwin, Muscholl and Puppis (2017, Untwisting two-way
transducers in elementary time) that it turns on such periods. This is not their complete procedure:
the searches for a witness and for the periods are bounded, so the verdict can be undecided. The
test for bounded pieces is linear in the graphs of `growth`. The FST has a state for each text that
it guesses or remembers, which is exponential in the length of that text.
"""

from __future__ import annotations

import re
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cached_property

from pynini import Fst

from morphkit.core import limits
from morphkit.core.errors import LimitError
from morphkit.core.symbols import label_of
from morphkit.fst import fsts
from morphkit.twoway.crossings import Cell, Crossings
from morphkit.twoway.growth import Growth
from morphkit.twoway.table import END, LEFT, RIGHT, START
from morphkit.twoway.witness import Witness, find_witness

_RUN_LENGTHS = (2, 6, 20, 60)
"""From what length on a repetition is taken to go on without bound: each is tried in turn."""
_PERIODIC_STATES = 30_000
"""Where output is not periodic after all, the construction would grow until it is stopped."""
_FIRST_RUN = 0x100000
"""Output is text with one character for each symbol. From here up, one stands for a period, *."""
_RUN = re.compile(f"[{chr(_FIRST_RUN)}-\U0010ffff]")

_Texts = tuple[str, ...]
_State = tuple[str, int, _Texts, str, _Texts]
"""What is left to write; the node; the guessed ys; the text that waits behind a run; the xs."""


@dataclass(frozen=True)
class OneWayVerdict:
    """Whether some one-way transducer computes a machine's function; None if undecided."""

    exists: bool | None
    reason: str
    witness: Witness | None = None
    """Given exactly when `exists` is False."""

    def __str__(self) -> str:
        answer = {True: "one-way", False: "not one-way", None: "undecided"}[self.exists]
        return f"{answer}: {self.reason}"


def within_states(most: int) -> AbstractContextManager[None]:
    """A lower limit, for a try that is given up early."""
    return limits.limits(max_states=min(most, limits.limit("states")))


class _NotPeriodicError(Exception):
    pass


class OneWayForm:
    def __init__(self, crossings: Crossings) -> None:
        self.crossings = crossings
        self.xs, self.ys = Growth(crossings, leftward=False), Growth(crossings, leftward=True)
        self.cuts = [self._cut(node, size) for node, size in enumerate(crossings.sizes)]
        """For each node, the x up to whose end the output is written."""
        self._periodic: Fst | None = None

    def _cut(self, node: int, size: int) -> int:
        needed = [x for x in range(size) if (node, x) in self.xs.unbounded]
        free = next((y for y in range(size) if (node, y) in self.ys.writing), size - 1)
        return max([free, *needed])

    @cached_property
    def verdict(self) -> OneWayVerdict:
        if all(y >= self.cuts[node] for node, y in self.ys.unbounded):
            return OneWayVerdict(True, "only a bounded amount is written out of the input's order")
        if witness := find_witness(self.crossings, [self.xs, self.ys]):
            return OneWayVerdict(False, str(witness), witness)
        for length in _RUN_LENGTHS:
            try:
                with within_states(_PERIODIC_STATES):
                    self._periodic = _Construction(self, length).fst()
            except _NotPeriodicError:
                continue
            except LimitError:
                break
            return OneWayVerdict(True, "what is written out of order only repeats one string")
        return OneWayVerdict(None, "neither a one-way transducer nor a witness was found")

    def fst(self) -> Fst:
        assert self.verdict.exists
        return _Construction(self, 0).fst() if self._periodic is None else self._periodic


class _Construction:
    def __init__(self, form: OneWayForm, run_length: int) -> None:
        self._form, self._run_length = form, run_length
        transitions, symbols = form.crossings.table.transitions, form.crossings.table.written
        codes = {symbol: chr(0x100 + number) for number, symbol in enumerate(symbols)}
        self._labels = {code: label_of(symbol) for symbol, code in codes.items()}
        self._written = {
            key: "".join(map(codes.__getitem__, each.output)) for key, each in transitions.items()
        }
        self._periods: list[str] = []
        self._steps: dict[tuple[int, _Texts], list[tuple[Cell, str, _Texts, str]]] = {}
        self._guess()

    def fst(self) -> Fst:
        start: _State = "", START, (), "", ()
        end: _State = "", END, (), "", ()
        return fsts.optimized(
            fsts.explore(start, self._arcs, lambda here: 0 if here == end else None)
        )

    def _guess(self) -> None:
        """From the end of the word back, every value of the ys that come before the cut."""
        form = self._form
        places: list[tuple[int, _Texts]] = [(END, ())]
        for node, later in places:
            for cell in form.crossings.entering[node]:
                for symbol in cell.symbols:
                    ys, repeats, goes_on = [], "", ""
                    for number, template in enumerate(cell.rights[: form.cuts[cell.source]]):
                        text = "".join(
                            later[part] if isinstance(part, int) else self._written[part, symbol]
                            for part in template
                        )
                        if (cell.source, number) in form.ys.unbounded:
                            goes_on += "".join(_RUN.findall(text))
                            text, absorbed = self._with_run(text)
                            repeats += absorbed
                        ys.append(text)
                    place = cell.source, tuple(ys)
                    if place not in self._steps:
                        places.append(place)
                    self._steps.setdefault(place, []).append(
                        (cell, symbol, later, repeats + goes_on)
                    )
            limits.check("states", len(places), "the machine")

    def _with_run(self, text: str) -> tuple[str, str]:
        """The text with a run in place of its repetitions, and those repetitions."""
        if not _RUN.search(text):
            repetitions = re.finditer(r"(?=((.+?)\2+))", text)
            if found := next((r for r in repetitions if len(r[1]) >= self._run_length), None):
                # One rotation stands for all, so that runs of the same period can meet.
                unit = found[2]
                period, shift = min((unit[i:] + unit[:i], i) for i in range(len(unit)))
                if period not in self._periods:
                    self._periods.append(period)
                at = found.start() + shift
                text = text[:at] + chr(_FIRST_RUN + self._periods.index(period)) + text[at:]
        before, run, absorbed, after = self._around_run(text)
        while run and before.endswith(period := self._periods[ord(run) - _FIRST_RUN]):
            before, absorbed = before[: -len(period)], absorbed + period
        if len(before) + len(after) > 4 * self._run_length:
            raise _NotPeriodicError
        return before + run + after, absorbed

    def _around_run(self, text: str) -> tuple[str, str, str, str]:
        """What is before the first run, that run, the periods right after it, and the rest."""
        found = _RUN.search(text) if self._run_length else None
        if not found:
            return text, "", "", ""
        run, after, absorbed = found[0], text[found.end() :], ""
        period = self._periods[ord(run) - _FIRST_RUN]
        while (after := after.lstrip(run)).startswith(period):
            after, absorbed = after[len(period) :], absorbed + period
        if _RUN.search(after) or len(after) > 4 * self._run_length:
            raise _NotPeriodicError
        return text[: found.start()], run, absorbed, after

    def _arcs(self, here: _State) -> fsts.Arcs[_State]:
        unwritten, node, ys, waiting, xs = here
        if unwritten:
            yield 0, self._labels[unwritten[0]], 0, (unwritten[1:], node, ys, waiting, xs)
            return
        cuts = self._form.cuts
        for cell, symbol, later, repeats in self._steps.get((node, ys), ()):
            texts = [repeats + waiting]
            for kind, which in cell.events[cell.events.index(("x", cuts[node])) + 1 :]:
                if isinstance(which, str):
                    texts[-1] += self._written[which, symbol]
                elif kind == "x":
                    texts[-1] += xs[which - cuts[node] - 1]
                elif which < cuts[cell.target]:
                    texts[-1] += later[which]
                else:
                    texts.append("")
            before, _, absorbed, after = self._around_run(texts[0])
            output = before + absorbed
            reads = 0 if symbol in (LEFT, RIGHT) else label_of(symbol)
            following = output[1:], cell.target, later, after, tuple(texts[1:-1])
            yield reads, self._labels.get(output[:1], 0), 0, following
