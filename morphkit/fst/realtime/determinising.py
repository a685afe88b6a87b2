"""Determinising a transducer, by holding back what it has to write until that is certain.

This is the subset construction with delayed outputs (Mohri 1997). It ends exactly if the function
is subsequential, and even then can be exponential, so its work counts against the limit on states.
"""

from __future__ import annotations

from typing import NamedTuple
from weakref import WeakKeyDictionary

from morphkit.core import limits
from morphkit.core.errors import LimitError
from morphkit.core.graphs import Numbering
from morphkit.core.progress import progress
from morphkit.fst.realtime.transducer import Emission, RealTime, shared_length

_MOVES_PER_STATE = 8
"""The moves that determinising may follow, for each state that the limit allows."""


class Deterministic(NamedTuple):
    initial: str
    arcs: list[dict[str, Emission]]
    finals: dict[int, str]


_known: WeakKeyDictionary[RealTime, Deterministic] = WeakKeyDictionary()
"""The proof that a function is subsequential is also the start of its minimal transducer."""


def can_be_determinized(machine: RealTime) -> bool:
    """True proves that a function is subsequential. False proves nothing."""
    try:
        return bool(determinized(machine))
    except LimitError:
        return False


def determinized(machine: RealTime) -> Deterministic:
    """Each state is a set of the machine's states, with what each has still to write."""
    if machine not in _known:
        _known[machine] = _determinized(machine)
    return _known[machine]


def _determinized(machine: RealTime) -> Deterministic:
    subsets: Numbering[frozenset[Emission]] = Numbering()
    room = _MOVES_PER_STATE * limits.limit("states")

    def reach(moves: list[Emission]) -> Emission:
        nonlocal room
        first, last = min(moves)[0], max(moves)[0]
        shared = len(first) if first is last else shared_length(first, last)
        subset = frozenset([(out[shared:], state) for out, state in moves] if shared else moves)
        # Outputs that are held back take room too.
        if (room := room - len(moves) - len(last) // 16) < 0:
            raise limits.exceeded("states", "the work on the subsequential transducer")
        return first[:shared], subsets[subset]

    result = Deterministic(reach(machine.starts)[0], [], {})
    with progress("Determinising") as advance:
        for number, subset in enumerate(subsets.order):
            leaving: dict[str, list[Emission]] = {}
            for held, state in subset:
                for last in machine.ends[state]:
                    result.finals[number] = held + last
                for reads, moves in machine.arcs[state].items():
                    leaving.setdefault(reads, []).extend([(held + out, to) for out, to in moves])
            result.arcs.append({reads: reach(leaving[reads]) for reads in sorted(leaving)})
            advance(1)
    return result
