"""Which symbols of a run's output are those of its input, which are copies, and which are new."""

from __future__ import annotations

from morphkit.process.alignment import Alignment, with_copies
from morphkit.twoway.run import TwoWayRun


def alignment_of(run: TwoWayRun) -> Alignment:
    """A symbol that is never written where it is read may be written later, or be replaced."""
    inside = range(1, len(run.tape) - 1)
    echoed = {step.position for step in run.steps if step.reads in step.writes}
    places: list[int] = []
    read: list[bool] = []
    held: list[int] = []
    for step in run.steps:
        here, found = step.position, []
        if here in inside and here not in echoed and here not in held:
            held.append(here)
        for symbol in step.writes:
            fitting = [p for p in [*held, here] if p in inside and run.tape[p] == symbol]
            found.append(
                next((p for p in fitting if p not in found), fitting[-1] if fitting else 0)
            )
        if here in held and 0 in found:
            found[found.index(0)] = here
        places += found
        read += map(bool, found)
        held = [] if step.writes else held
    return with_copies(places, read)._replace(origins=run.origins)
