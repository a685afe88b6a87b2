"""The records of the search that undoes one step at a time. See `records` for how they are used.

The first five are tables that the compiler writes. The others last for one word.
"""

from __future__ import annotations

from morphkit.lookup.structures import Record, allocator, viewer


class Place(Record):
    """A state of the cells, read backward. Place 0 has one removal, that of the phonology."""

    first: int
    """Its removals."""
    end: int


class Removal(Record):
    """A case or a stem that a form may have got last. Its weight is in a table of its own."""

    case: int
    """A_STEM for a stem."""
    lexicon: int
    """For a listed stem; else -1."""
    kind: int
    """For a guessed stem; else -1."""
    step: int
    """What undoes the case, or keeps the forms that fit the guess."""
    is_sure: bool
    """False if the step gives too much, or if its weight depends on the form."""
    is_looping: bool
    """Whether it lies on a loop and does more than add an affix."""
    target: int
    """A place, or -1 after the first stem."""


class Inverse(Record):
    """A step that runs backward. Step 0 does nothing."""

    kind: int
    value: int
    first: int
    """Its members or symbols, in a table of numbers. `tables` says what each kind has."""
    end: int


class State(Record):
    first: int
    """Its transitions, sorted by what they read."""
    end: int
    is_final: bool
    keeps_rest: bool
    """Whether it is final, and leaves any rest of a form as it is."""


class Transition(Record):
    reads: int
    """A symbol of the step's output, or 0."""
    writes: int
    target: int


class Row(Record):
    """A sequence in a register."""

    start: int
    end: int
    code: int
    """Its hash."""
    slot: int
    value: int
    """For the register's user; NO_VALUE at first."""


class Node(Record):
    """A state of a lattice."""

    first: int
    """Its edges."""
    end: int
    entering: int
    """The last edge that leads to it, or -1."""
    ending: int
    """It is final if this is the number of the current selection."""
    seen: int
    """The number of the last traversal that came to it."""
    is_live: bool
    """Whether it may lead to a final node."""
    is_plain: bool
    """Whether no mark of a copy lies ahead."""


class Edge(Record):
    symbol: int
    """0, for nothing, only in a draft."""
    source: int
    target: int
    earlier: int
    """The edge before it among those that enter its target, or -1."""
    next_alike: int
    """While a subset is determinised: another of its edges with this symbol, or -1."""


class Link(Record):
    """A removal that the search has made. It is kept with what was left, and leads outward."""

    removal: int
    outer: int
    earlier: int
    """The link before it in its list, or a negative number."""
    kind: int
    """The rest is for a stem, as in `records.Item`."""
    line: int
    start: int
    end: int


class Letter(Record):
    """A place in the reading of a stem from a lattice."""

    edge: int
    """The next to try."""
    end: int
    trie_node: int
    size: int
    """The characters so far."""


class Visit(Record):
    """A link that is still to be followed."""

    link: int
    cell: int
    length: int
    """The items before it."""
    is_sure: bool
    weight: float


places_in = viewer(Place)
removals_in = viewer(Removal)
inverses_in = viewer(Inverse)
states_in = viewer(State)
transitions_in = viewer(Transition)
room_for_rows = allocator(Row)
room_for_nodes = allocator(Node)
room_for_edges = allocator(Edge)
room_for_links = allocator(Link)
room_for_letters = allocator(Letter)
room_for_visits = allocator(Visit)
