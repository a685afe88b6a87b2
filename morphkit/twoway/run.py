"""One run of a two-way machine: its steps, its output with origins, or why it has none."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from morphkit.core.columns import aligned
from morphkit.core.display import Displayable
from morphkit.core.symbols import nfc
from morphkit.twoway.table import LEFT, RIGHT, Table

Failure = Literal["no transition", "fell off the tape", "not final", "loop"]

_WINDOW = 20
"""A derivation shows this many symbols on each side of the head, and twice that of output."""


class TapeStep(NamedTuple):
    """In `state` at `position` of the tape, the machine reads, writes, moves and changes state."""

    state: str
    position: int
    reads: str
    writes: tuple[str, ...]
    move: int
    target: str


@dataclass(frozen=True, repr=False)
class TwoWayRun(Displayable):
    """What a machine did with a word. `print` shows the derivation."""

    tape: tuple[str, ...]
    """The word's symbols between the edges ⋊ and ⋉. Positions count from ⋊, which is 0."""
    steps: list[TapeStep]
    failure: Failure | None = None
    reason: str | None = None
    """The failure in words, with its state and place."""

    @property
    def symbols(self) -> list[str]:
        """The symbols of the output; none if the run failed."""
        return [] if self.failure else [symbol for step in self.steps for symbol in step.writes]

    @property
    def origins(self) -> list[int]:
        """For each of `symbols`, the position on the tape at which it was written."""
        return [] if self.failure else [step.position for step in self.steps for _ in step.writes]

    @property
    def output(self) -> str | None:
        """None if the machine is undefined for the word."""
        return None if self.failure else nfc("".join(self.symbols))

    def to_dict(self) -> dict[str, Any]:
        """The run as plain data, for JSON."""
        names = ("output", "symbols", "origins", "failure", "reason", "tape")
        steps = [step._asdict() for step in self.steps]
        word = nfc("".join(self.tape[1:-1]))
        return {"input": word, **{name: getattr(self, name) for name in names}, "steps": steps}

    def __repr__(self) -> str:
        return f"<morphkit run: {self.reason or self.output}>"

    def __str__(self) -> str:
        rows, written = [("step", "state", "tape", "writes", "move", "output")], ""
        for number, (state, at, reads, writes, move, _) in enumerate(self.steps, 1):
            written += "".join(writes)
            if len(written) > 2 * _WINDOW:
                written = "…" + written[-2 * _WINDOW :]
            before, after = self.tape[max(0, at - _WINDOW) : at], self.tape[at + 1 : at + _WINDOW]
            tape = f"{''.join(before)}[{reads}]{''.join(after)}"
            rows.append((str(number), state, tape, "".join(writes), f"{move:+}", written))
        if self.failure:
            return f"{aligned(rows)}result   +?  {self.reason}"
        origins = " ".join(map("{}←{}".format, self.symbols, self.origins))
        return f"{aligned(rows)}result   {self.output}\norigins  {origins}"


Run, Step = TwoWayRun, TapeStep  # their names in pickles of 1.0


def run(table: Table, word: Sequence[str]) -> TwoWayRun:
    tape = (LEFT, *word, RIGHT)
    steps: list[TapeStep] = []
    # The machine is deterministic, so it loops exactly if it is in one state at one place twice.
    seen: set[tuple[str, int]] = set()
    state, position = table.start, 0

    def failed(failure: Failure, how: str) -> TwoWayRun:
        return TwoWayRun(tape, steps, failure, f"{failure}: {how}")

    while 0 <= position < len(tape):
        if (state, position) in seen:
            return failed("loop", f"state '{state}' comes back to {_place(tape, position)}")
        seen.add((state, position))
        transition = table.transitions.get((state, tape[position]))
        if transition is None:
            return failed("no transition", f"state '{state}' cannot read {_place(tape, position)}")
        target, output, move = transition
        steps.append(TapeStep(state, position, tape[position], output, move, target))
        state, position = target, position + move
    if position < 0:
        return failed("fell off the tape", f"state '{steps[-1].state}' goes left of the left edge")
    if state not in table.finals:
        return failed("not final", f"it passes the right edge in state '{state}'")
    return TwoWayRun(tape, steps)


def _place(tape: tuple[str, ...], position: int) -> str:
    if 0 < position < len(tape) - 1:
        return f"'{tape[position]}' (symbol {position})"
    return "the right edge" if position else "the left edge"
