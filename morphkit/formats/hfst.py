"""HFST's binary files: a header before each machine, which is in the format of some library.

The optimised-lookup format (.hfstol) has two tables. A state with few arcs is a row of the arc
table, followed by its arcs. Any other is a row of the index, and the row n + 1 further down says
where its arcs for the input symbol n begin, if that row names n; so the states can interleave.
"""

from __future__ import annotations

from morphkit.core.errors import MorphkitError
from morphkit.formats.binary import Cursor, damaged, names_of, read_header
from morphkit.formats.foma import read_foma
from morphkit.formats.named import TWOLC_EDGE, Named, is_flag
from morphkit.formats.stored import read_vector, stored_by
from morphkit.lookup.arc_reader import ArcReader

_MAGIC = b"HFST\0"


def looks_hfst(data: bytes) -> bool:
    return data.startswith(_MAGIC)


def read_hfst(data: bytes) -> list[Named]:
    """One machine, or the rules of a twolc file."""
    cursor = Cursor(data)
    machines: list[Named] = []
    while data.startswith(_MAGIC, cursor.place):
        if machines and TWOLC_EDGE not in (machines[-1].reads or {}).values():
            raise MorphkitError("this file holds several machines", fix="Part them: hfst-split.")
        cursor.take(len(_MAGIC))
        fields = cursor.take(cursor.numbers("H")[0] + 1)[1:].split(b"\0")
        kind = dict(zip(fields[::2], fields[1::2], strict=False)).get(b"type", b"")
        machines.append(_machine(cursor, kind)._replace(tool="hfst"))
    return machines


def _machine(cursor: Cursor, kind: bytes) -> Named:
    if kind.endswith(b"_OPENFST"):
        return _openfst(cursor)
    if kind == b"FOMA":
        return read_foma(cursor.through(b"\n##end##\n"))
    if kind in (b"HFST_OL", b"HFST_OLW"):
        return _optimised_lookup(cursor)
    raise MorphkitError(
        f"cannot read an HFST machine of the type {kind[:40].decode(errors='replace')!r}",
        fix="Convert it with hfst-fst2fst -t FILE -o NEW.hfst, and name the new file.",
    )


def _openfst(cursor: Cursor) -> Named:
    place, header = cursor.place, read_header(cursor)
    reads, writes = header.reads, header.writes
    if reads and (header.kind, header.arc_kind) == ("vector", "standard"):
        labels = max(reads) + 1
        if found := read_vector(cursor.data, cursor.place, header.states, header.start, labels):
            stored, cursor.place = found
            return Named(
                stored,
                names_of(stored.reads, reads, writes, shared=True),
                names_of(stored.writes, writes, reads, shared=True),
            )
    from morphkit.formats.openfst import (
        machine_at,
    )  # it takes the rarer kinds, and says what is wrong

    cursor.place = place
    return machine_at(cursor, one_table=True)


def _optimised_lookup(cursor: Cursor) -> Named:
    _, symbols, index_rows, arc_rows, _, _, is_weighted = cursor.numbers("HHIIIII")
    cursor.take(8 * 4)  # properties, which are not believed
    try:
        names = [cursor.through(b"\0")[:-1].decode() for _ in range(symbols)]
    except UnicodeDecodeError:
        raise damaged("a name in it is not UTF-8") from None
    place, width = cursor.place, 12 if is_weighted else 8
    cursor.take(6 * index_rows + width * arc_rows)
    # Each arc is met once, unless the tables are wrong, and each leads to at most one final state.
    reader = ArcReader(cursor.data, place, 2 * arc_rows + 1)
    silent = bytes(number == 0 or is_flag(name) for number, name in enumerate(names))
    is_well = reader.read_optimised(index_rows, arc_rows, width, silent)
    stored = stored_by(reader, symbols, index_rows + arc_rows) if is_well else None
    if stored is None:
        raise damaged("its tables do not agree")
    table = dict(enumerate(names[1:], 1))
    return Named(stored, table, table)
