"""The classes of semigroups: their identities, their inclusions, and what each means."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple


class SemigroupClass(NamedTuple):
    title: str
    within: tuple[str, ...]
    """The classes just above it."""
    remembers: str
    """What is all that matters about a stretch of the word."""
    identities: tuple[str, ...]
    on_tier: str = ""
    """For a tier-based class, the class that must hold once neutral symbols are left out."""


ALL_EQUAL = "x = y"
DEFINITE = "x a^w = a^w"
REVERSE_DEFINITE = "a^w x = a^w"
LOCALLY_TRIVIAL = "a^w x a^w = a^w"
IDEMPOTENT = "x x = x"
COMMUTATIVE = "x y = y x"
LOCALLY_IDEMPOTENT = "a^w x a^w x a^w = a^w x a^w"
LOCALLY_COMMUTATIVE = "a^w x a^w y a^w = a^w y a^w x a^w"
EXCHANGEABLE = "a^w x b^w y a^w z b^w = a^w z b^w y a^w x b^w"
R_TRIVIAL = "(x y)^w x = (x y)^w"
L_TRIVIAL = "y (x y)^w = (x y)^w"
DA = "(x y z)^w y (x y z)^w = (x y z)^w"
APERIODIC = "x^w x = x^w"

_UNTIERED = {
    "1": SemigroupClass(
        "trivial", ("nilpotent", "J1"), "nothing: all stretches act alike", (ALL_EQUAL,)
    ),
    "nilpotent": SemigroupClass(
        "nilpotent",
        ("D", "K", "J-trivial"),
        "its symbols if it is short, since all long stretches act alike",
        (DEFINITE, REVERSE_DEFINITE),
    ),
    "D": SemigroupClass("definite", ("L1", "TD"), "how it ends", (DEFINITE,)),
    "K": SemigroupClass("reverse definite", ("L1", "TK"), "how it begins", (REVERSE_DEFINITE,)),
    "L1": SemigroupClass(
        "generalized definite", ("LJ1", "TL1"), "how it begins and ends", (LOCALLY_TRIVIAL,)
    ),
    "J1": SemigroupClass(
        "semilattice",
        ("LJ1", "J-trivial"),
        "which symbols occur in it, in any order and number",
        (IDEMPOTENT, COMMUTATIVE),
    ),
    "LJ1": SemigroupClass(
        "locally testable",
        ("LTT", "TLJ1"),
        "how it begins and ends, and which short sequences occur in it",
        (LOCALLY_IDEMPOTENT, LOCALLY_COMMUTATIVE),
    ),
    "LTT": SemigroupClass(
        "locally threshold testable",
        ("LCom", "aperiodic"),
        "how it begins and ends, and how often short sequences occur in it, up to a threshold",
        (APERIODIC, EXCHANGEABLE),
    ),
    "LCom": SemigroupClass(
        "locally commutative",
        (),
        "something that stays the same when parts between equal long contexts change places",
        (LOCALLY_COMMUTATIVE,),
    ),
    "J-trivial": SemigroupClass(
        "piecewise testable",
        ("L-trivial", "R-trivial"),
        "which short subsequences occur in it, at any distance",
        (R_TRIVIAL, L_TRIVIAL),
    ),
    "L-trivial": SemigroupClass(
        "L-trivial",
        ("DA",),
        "a bounded series of landmarks, each the next of its kind going leftward from the end",
        (L_TRIVIAL,),
    ),
    "R-trivial": SemigroupClass(
        "R-trivial",
        ("DA",),
        "a bounded series of landmarks, each the next of its kind going rightward from the start",
        (R_TRIVIAL,),
    ),
    "DA": SemigroupClass(
        "two-variable first-order",
        ("aperiodic",),
        "a bounded series of landmarks, each the next of its kind to the left or to the right",
        (DA,),
    ),
    "aperiodic": SemigroupClass(
        "star-free", (), "the order of its symbols, with no counting modulo a number", (APERIODIC,)
    ),
}
_TIERED = {
    "D": ("TL1", "L-trivial"),
    "K": ("TL1", "R-trivial"),
    "L1": ("TLJ1", "DA"),
    "LJ1": ("aperiodic",),
}

CLASSES: Mapping[str, SemigroupClass] = _UNTIERED | {
    f"T{name}": _UNTIERED[name]._replace(
        title=f"tier-based {_UNTIERED[name].title}", within=within, on_tier=name
    )
    for name, within in _TIERED.items()
}
"""Every class by its name. The `within` links draw the hierarchy."""


def held(holding: Mapping[str, bool]) -> list[str]:
    return [name for name, holds in holding.items() if holds]


def smallest(holding: Mapping[str, bool]) -> list[str]:
    """The classes that hold and include no other that does."""
    above = {larger for name in held(holding) for larger in CLASSES[name].within}
    return [name for name in held(holding) if name not in above]
