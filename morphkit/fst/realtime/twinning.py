"""Is a function subsequential? Squaring decides, but two cheaper proofs are tried first.

They are for machines that guess among thousands of copies, whose squares are too large. Twins that
differ on a few of the symbols prove a no, and a determinisation that ends proves a yes.
"""

from __future__ import annotations

from collections import Counter

from morphkit.core import graphs
from morphkit.fst.realtime import squaring
from morphkit.fst.realtime.determinising import can_be_determinized
from morphkit.fst.realtime.transducer import RealTime

_MUCH_GUESSING = 100_000


def twinning_violation(machine: RealTime) -> squaring.TwinningViolation | None:
    """What keeps a function from being subsequential; None if it is."""
    if machine.guessing > _MUCH_GUESSING:
        few = _on_few_symbols(machine)
        if few.guessing <= _MUCH_GUESSING and (found := squaring.twinning_violation(few)):
            return found
        if can_be_determinized(machine):
            return None
    return squaring.twinning_violation(machine)


def _on_few_symbols(machine: RealTime) -> RealTime:
    """Two of each kind, as told by how many arcs read them. States keep their numbers."""
    counts = Counter(reads for arcs in machine.arcs for reads in arcs)
    kinds = graphs.grouped((count, reads) for reads, count in counts.items())
    kept = [reads for kind in kinds for reads in kind[:2]]
    rows = [{reads: arcs[reads] for reads in kept if reads in arcs} for arcs in machine.arcs]
    edges = [[target for moves in row.values() for _, target in moves] for row in rows]
    useful = graphs.reachable(edges, (state for _, state in machine.starts))
    ending = (state for state, last in enumerate(machine.ends) if last)
    useful &= graphs.leading_to(edges, ending)
    arcs = [
        {reads: [move for move in moves if move[1] in useful] for reads, moves in row.items()}
        if state in useful
        else {}
        for state, row in enumerate(rows)
    ]
    starts = [move for move in machine.starts if move[1] in useful]
    return RealTime(machine.symbols, starts, arcs, machine.ends)
