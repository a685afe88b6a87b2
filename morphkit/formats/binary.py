"""The heads of OpenFst's binary files, which HFST's hold too. This needs no numpy and no pynini."""

from __future__ import annotations

import struct
from typing import Any, NamedTuple

from morphkit.core.errors import MorphkitError
from morphkit.core.symbols import FIRST_GENERATED
from morphkit.formats.named import IDENTITY, UNKNOWN

FST_MAGIC, _SYMBOLS = struct.pack("<i", 2125659606), struct.pack("<i", 2125658996)
FAR_MAGIC, _LIST = struct.pack("<i", 2125656924), struct.pack("<i", 5656924)
_HAS_INPUT_SYMBOLS, _HAS_OUTPUT_SYMBOLS, _ALIGNED = 1, 2, 4
_MUTABLE = 3
"""The one property that a file of ours claims."""
WEIGHTS = {"standard": "f", "log": "f", "log64": "d", "tropical64": "d"}
"""For each type of arc, its weight as `struct` names it."""


def looks_binary(data: bytes) -> bool:
    return data.startswith((FST_MAGIC, FAR_MAGIC, _LIST))


def damaged(what: str) -> MorphkitError:
    return MorphkitError(f"this machine's file is damaged: {what}", fix="Write or copy it again.")


class Cursor:
    def __init__(self, data: bytes) -> None:
        self.data, self.place = data, 0

    def take(self, size: int) -> bytes:
        if not 0 <= size <= len(self.data) - self.place:
            raise damaged("it ends too early")
        self.place += size
        return self.data[self.place - size : self.place]

    def through(self, end: bytes) -> bytes:
        found = self.data.find(end, self.place)
        return self.take(found + len(end) - self.place if found >= 0 else -1)

    def numbers(self, layout: str) -> tuple[Any, ...]:
        return struct.unpack(f"<{layout}", self.take(struct.calcsize(f"<{layout}")))

    def text(self) -> str:
        try:
            return self.take(*self.numbers("i")).decode()
        except UnicodeDecodeError:
            raise damaged("a name in it is not UTF-8") from None

    def expect(self, magic: bytes, what: str) -> None:
        if self.take(len(magic)) != magic:
            raise damaged(f"{what} is not where it should be")


class Header(NamedTuple):
    kind: str
    arc_kind: str
    is_aligned: bool
    start: int
    states: int
    arcs: int
    reads: dict[int, str] | None
    writes: dict[int, str] | None


def read_header(cursor: Cursor) -> Header:
    cursor.expect(FST_MAGIC, "the machine")
    kind, arc_kind = cursor.text(), cursor.text()
    version, flags, _, start, states, arc_count = cursor.numbers("iiQqqq")
    if kind not in ("vector", "const"):
        fix = "Convert it with fstconvert --fst_type=vector."
        raise MorphkitError(f"cannot read an OpenFst machine of the type {kind[:40]!r}", fix=fix)
    if arc_kind not in WEIGHTS:
        fix = f"Save it with one of the arc types {', '.join(WEIGHTS)}."
        raise MorphkitError(f"cannot read OpenFst arcs of the type {arc_kind[:40]!r}", fix=fix)
    reads = _symbol_table(cursor) if flags & _HAS_INPUT_SYMBOLS else None
    writes = _symbol_table(cursor) if flags & _HAS_OUTPUT_SYMBOLS else None
    is_aligned = version == 1 or bool(flags & _ALIGNED)
    return Header(kind, arc_kind, is_aligned, start, states, arc_count, reads, writes)


def packed_text(text: str) -> bytes:
    return struct.pack("<i", len(text.encode())) + text.encode()


def vector_header(start: int, states: int, has_symbols: bool = False) -> bytes:
    """For a machine with standard arcs. Its symbol tables, if any, and its states are to follow."""
    flags = _HAS_INPUT_SYMBOLS | _HAS_OUTPUT_SYMBOLS if has_symbols else 0
    numbers = struct.pack("<iiQqqq", 2, flags, _MUTABLE, start, states, 0)
    return FST_MAGIC + packed_text("vector") + packed_text("standard") + numbers


def _symbol_table(cursor: Cursor) -> dict[int, str]:
    cursor.expect(_SYMBOLS, "a symbol table")
    cursor.text()
    _, count = cursor.numbers("qq")
    entries = [(cursor.text(), cursor.numbers("q")[0]) for _ in range(count)]
    return {label: name for name, label in entries if 0 < label < 1 << 31}


def names_of(
    labels: list[int], table: dict[int, str] | None, other: dict[int, str] | None, shared: bool
) -> dict[int, str] | None:
    """The names of one side's labels, from its own table or, where that fits, the other side's."""
    no_text = max(labels, default=0) < ord(" ")
    if table is None and (shared or no_text):
        table = other
    if table is None and not labels:
        return {}
    if table is None and not no_text:
        check_named(labels, {})
        return None
    if nameless := [label for label in labels if not (table or {}).get(label)]:
        raise MorphkitError(
            f"the machine's label {nameless[0]} has no name",
            fix="Save the machine with symbol tables that name every label "
            "(fstcompile --keep_isymbols --keep_osymbols; in pynini, set_input_symbols).",
        )
    assert table
    # "Any other symbol" is other than all that the table names, on an arc or not.
    is_open = any(table[label] in (IDENTITY, UNKNOWN) for label in labels)
    return table if is_open else {label: table[label] for label in labels}


def check_named(labels: list[int], generated: dict[int, str]) -> None:
    for label in labels:
        if label >= FIRST_GENERATED and not generated.get(label):
            raise MorphkitError(
                f"the machine's label {label} has no name: pynini leaves the names of "
                "symbols in brackets, such as [+N], out of the file",
                fix="Save it with fst.set_input_symbols(pynini.generated_symbols()).write(FILE).",
            )
