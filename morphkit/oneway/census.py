"""Which arcs a machine has, without a walk over them in Python."""

from __future__ import annotations

import pynini
from pynini import Fst

_NO_LABEL = 2**31 - 1


def distinct_arcs(fst: Fst) -> list[tuple[int, int, float]]:
    """Each (reads, writes, weight) once. A final weight counts as an arc that has no labels."""
    codes = pynini.EncodeMapper("standard", encode_labels=True, encode_weights=True)
    fst.copy().encode(codes)  # numbers them from 1
    unused = codes(pynini.Arc(_NO_LABEL, _NO_LABEL, 0, 0)).ilabel
    probe = Fst()
    probe.set_start(probe.add_state()).set_final(0)
    for code in range(1, unused):
        probe.add_arc(0, pynini.Arc(code, code, 0, 0))
    return [(arc.ilabel, arc.olabel, float(arc.weight)) for arc in probe.decode(codes).arcs(0)]


def labels_in(fst: Fst) -> set[int]:
    """As `fsts.labels_of`, and far quicker on a large machine."""
    return {label for reads, writes, _ in distinct_arcs(fst) for label in (reads, writes) if label}
