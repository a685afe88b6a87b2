"""Why a relation is no function, or a function is not subsequential, in words that can be tried."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from morphkit.algebra.words import LEFT_TO_RIGHT, Symbols, written
from morphkit.core.alphabet import Alphabet
from morphkit.core.symbols import nfc
from morphkit.fst.realtime.squaring import TwinningViolation
from morphkit.fst.realtime.transducer import RealTime

_SHOWN = (1, 2, 3)
Pumped = tuple[Symbols, Symbols, Symbols]
"""What comes first, what is repeated n times, and what comes last."""


@dataclass(frozen=True)
class TwoOutputs:
    input: str
    outputs: tuple[str, str]

    def __str__(self) -> str:
        return f"'{self.input}' gives both '{self.outputs[0]}' and '{self.outputs[1]}'"

    def to_dict(self) -> dict[str, Any]:
        return {"input": self.input, "outputs": [*self.outputs]}


class Family(NamedTuple):
    input: Pumped
    output: Pumped


@dataclass(frozen=True)
class Divergence:
    """Two families of inputs whose shared part grows, while their outputs grow apart.

    The inputs share their beginning, or their end if `direction` is right to left.
    """

    direction: str
    families: tuple[Family, Family]
    _alphabet: Alphabet = field(repr=False, compare=False)

    def example(self, n: int) -> list[tuple[str, str]]:
        """The input and output of each family for one n, from 0 up."""
        pairs = ([first + loop * n + last for first, loop, last in each] for each in self.families)
        return [(written(word, self._alphabet), nfc("".join(output))) for word, output in pairs]

    def __str__(self) -> str:
        end = "beginning" if self.direction == LEFT_TO_RIGHT else "end"
        one, other = (" → ".join(map(_shown, family)) for family in self.families)
        return (
            f"{one}, but {other}: the inputs share an ever longer {end}, "
            "while the outputs grow ever further apart"
        )

    def to_dict(self) -> dict[str, Any]:
        families = [
            {side: [nfc("".join(part)) for part in parts] for side, parts in f._asdict().items()}
            for f in self.families
        ]
        examples = [[{"input": i, "output": o} for i, o in self.example(n)] for n in _SHOWN]
        return {"families": families, "examples": examples}


def _shown(parts: Pumped) -> str:
    first, loop, last = (nfc("".join(part)) for part in parts)
    return " ".join(filter(None, [first, loop and f"({loop})^n", last])) or "nothing"


def divergence(
    machine: RealTime, violation: TwinningViolation, direction: str, alphabet: Alphabet
) -> Divergence:
    """`machine` is the one with the violation: the mirror, if the direction is right to left."""

    def pumped(*words: str) -> Pumped:
        if direction != LEFT_TO_RIGHT:
            words = tuple(word[::-1] for word in reversed(words))
        return machine.spell(words[0]), machine.spell(words[1]), machine.spell(words[2])

    def family(path: int) -> Family:
        rest, output = machine.ending(violation.states[path - 1])
        reads = pumped(violation.start[0], violation.loop[0], rest)
        return Family(reads, pumped(violation.start[path], violation.loop[path], output))

    return Divergence(direction, (family(1), family(2)), alphabet)
