"""The records for machines of other tools, such as foma and HFST. See `records` for how they work.

A stored weight is the bits of a 32-bit float, as it is in the files.
"""

from __future__ import annotations

from morphkit.lookup.structures import Record, allocator, viewer

IDENTITY, UNKNOWN = -1, -2
"""The symbols for "any other symbol". Where they are read, they are alike."""


class FileRow(Record):
    """An arc or a final weight as a file gives it, with the file's numbers."""

    source: int
    reads: int
    writes: int
    weight: int
    target: int
    """-1 for a final weight."""


class StoredState(Record):
    final_weight: int
    first: int
    """Its arcs reach up to the first of the next state. One more record follows the last state."""


class StoredArc(Record):
    reads: int
    writes: int
    weight: int
    target: int


class Meaning(Record):
    """What a label of the file stands for."""

    symbol: int
    """The number of a symbol, from 1; 0 for nothing and for a flag; or IDENTITY or UNKNOWN."""
    operator: int
    """The letter of a flag diacritic, as a code point; else 0."""
    feature: int
    value: int
    """From 1; 0 if the flag names none."""


class Junction(Record):
    """A state, once a word has come near it."""

    ahead: int
    """A bit for each symbol that may be read next, whatever flags say; 0 until that is known."""
    silent: int
    """Its turns that read nothing start here."""
    reading: int
    """The others follow from here, sorted by their symbols."""
    end: int
    visit: int
    """The depth of the path's last visit here, or 0."""
    is_final: bool


class JunctionTurn(Record):
    """An arc of a junction, in the direction of the lookup."""

    reads: int
    """A symbol; or if it reads nothing, the label, which may be a flag's."""
    writes: int
    target: int
    ahead: int
    """The target's, which spares a look at it; 0 until that is known."""
    weight: float


class JunctionVisit(Record):
    """A state on the path in hand, and what the path did on leaving it."""

    position: int
    earlier: int
    """The depth of the visit before to the same state, or 0."""
    writes: int
    feature: int
    """The one that a flag set, or 0."""
    former: int
    """Its value before that."""


room_for_file_rows = allocator(FileRow)
stored_states_in = viewer(StoredState)
stored_arcs_in = viewer(StoredArc)
meanings_in = viewer(Meaning)
room_for_junctions = allocator(Junction)
room_for_junction_turns = allocator(JunctionTurn)
room_for_junction_visits = allocator(JunctionVisit)
