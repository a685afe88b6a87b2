"""The files of foma's `save stack`, once they are unpacked.

They are text: the symbols by number, and then a line for each arc. Unlike `write att`, they keep
the symbols that are on no arc, on which the meaning of "any other symbol" depends.
"""

from __future__ import annotations

import re

from pynini import Fst

from morphkit.core.errors import MorphkitError
from morphkit.formats.named import IDENTITY, UNKNOWN, Named
from morphkit.fst import fsts

_MAGIC = b"##foma-net"
_RESERVED = {1: UNKNOWN, 2: IDENTITY}
_SYMBOL = re.compile(r"([0-9]{1,9}) ([^\n]+|\n)\n")


def looks_foma(data: bytes) -> bool:
    return data.startswith(_MAGIC)


def _damaged(what: str) -> MorphkitError:
    return MorphkitError(f"this foma file is damaged: {what}", fix="Save or copy it again.")


def read_foma(data: bytes) -> Named:
    try:
        text = data.decode()
    except UnicodeDecodeError:
        raise _damaged("it is not UTF-8") from None
    if (count := text.count("\n##end##\n##foma-net") + 1) > 1:
        raise MorphkitError(
            f"this file holds {count} machines",
            fix="In foma, 'load stack FILE', then 'compose net' or 'union net' to make them one "
            "(or 'pop stack' to drop the last), and 'save stack FILE'.",
        )
    sigma = text.partition("\n##sigma##\n")[2]
    names, place = dict(_RESERVED), 0
    while match := _SYMBOL.match(sigma, place):
        names[int(match[1])], place = match[2], match.end()
    names.pop(0, None)
    body, end, _ = sigma[place:].partition("\n-1 -1 -1 -1 -1\n")
    heading, *lines = body.split("\n")
    if heading != "##states##" or not end:
        raise _damaged("its states are missing or cut short")
    return Named(_machine(lines, names), names, names, "foma")


def _machine(lines: list[str], names: dict[int, str]) -> Fst:
    """A line leaves out a state that is that of the line before, and an output like its input."""
    fst = Fst()
    states: dict[int, int] = {0: fst.add_state()}
    source = 0

    def state(number: int) -> int:
        if number not in states:
            states[number] = fst.add_state()
        return states[number]

    for line in lines:
        try:
            numbers = [*map(int, line.split(" "))]
        except ValueError:
            numbers = []
        if not 2 <= len(numbers) <= 5:
            raise _damaged(f"{line[:40]!r} is no arc")
        if len(numbers) > 3:
            source = state(numbers.pop(0))
            if numbers.pop() == 1:
                fst.set_final(source)
        reads, writes, target = numbers[0], numbers[-2], numbers[-1]
        if target >= 0:
            if (reads and reads not in names) or (writes and writes not in names):
                raise _damaged("an arc has a symbol that the file does not name")
            fsts.add_arc(fst, source, reads, writes, 0, state(target))
    return fst.set_start(0)
