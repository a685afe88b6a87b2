"""Writing AT&T text for foma and for HFST."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal

import numpy as np

from morphkit.core.errors import MorphkitError
from morphkit.core.symbols import symbol_of
from morphkit.formats.arrays import ArrayFst
from morphkit.formats.named import EPSILONS
from morphkit.formats.pairs import Pairs


def att_file(machine: ArrayFst, dialect: Literal["foma", "hfst"]) -> Iterator[bytes]:
    """The text in pieces, with all four columns. For foma, the machine must be unweighted."""
    names = {0: EPSILONS[0]} | {label: _name(label, dialect) for label in machine.labels()}
    for first, (finals, counts, arcs) in machine.blocks():
        states, is_final = np.arange(first, first + len(finals)), finals < np.inf
        sources = np.repeat(states, counts)
        # A line is a source, a target and the rest. Few lines differ in the rest.
        pairs = Pairs().numbers(arcs["reads"], arcs["writes"])
        kinds = Pairs().numbers(pairs, arcs["weight"].view("<u4"))
        _, examples, kinds = np.unique(kinds, return_index=True, return_inverse=True)
        rests = [f"\t{names[r]}\t{names[w]}{_ending(x)}" for r, w, x, _ in arcs[examples].tolist()]
        lines = np.empty((len(arcs), 3), object)
        lines[:, 0], lines[:, 1] = sources, arcs["target"]
        lines[:, 2] = np.array(rests, object)[kinds]
        text = "%d\t%d%s" * len(lines) % tuple(lines.ravel().tolist())
        ends = zip(states[is_final].tolist(), finals[is_final].tolist(), strict=True)
        yield (text + "".join(f"{state}{_ending(weight)}" for state, weight in ends)).encode()


def _ending(weight: float) -> str:
    """Nine digits tell any two weights apart."""
    return f"\t{weight:.9g}\n" if weight else "\n"


def _name(label: int, dialect: Literal["foma", "hfst"]) -> str:
    symbol = symbol_of(label)
    if "\n" in symbol or "\r" in symbol or ("\t" in symbol and dialect == "foma"):
        fix = "Take it out of the tags and lemmas, or export with --to openfst."
        raise MorphkitError(f"{dialect}'s text cannot hold the symbol {symbol!r}", fix=fix)
    if dialect == "hfst":
        return symbol.replace(" ", "@_SPACE_@").replace("\t", "@_TAB_@")
    return symbol
