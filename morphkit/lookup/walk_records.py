"""The records of analysis by the machine. `records` says how such a module is used."""

from __future__ import annotations

from morphkit.lookup.structures import Bits, Byte, Record, allocator


class Situation(Record):
    """A state of the machine together with one of the cells."""

    state: int
    cell: int
    """ANY_CELL where the cells are left out of account."""
    row: int
    """Its row in the guide, or 0 while it has none."""


class Gain(Record):
    start: int
    """Its cases, in `Gains.cases`."""
    end: int
    before: int
    """Their tags before the lemma, in `Gains.tags`. Those after it follow."""
    after: int
    tags_end: int
    weight: float


class Hop(Record):
    """Arcs in a row, of which only the last may read."""

    gain: int
    what: int
    """PUSH, POP, STEM, BEGIN or ARRIVE, with that action's value; or DONE."""
    value: int
    writes: int
    """A character of a stem, or 0; always 0 with an action. A hop with -1 only ends a list."""
    actions: int
    """Where its actions on buffers start, or 0."""
    advance: int
    """1 if it reads a character."""
    target: int
    """A situation. After STEM its cell is ANY_CELL."""
    cell: int
    """With STEM: the cell before the stem."""
    needs: int
    """The columns that the word must have after the next character."""
    seconds: int
    """The columns that the character after the next may have."""


class Turn(Record):
    """A hop as the walker needs it. Two fill a line of the processor's cache."""

    barred: Bits
    """The characters that rule it out, as `tables.BARRED_SECOND` describes."""
    misfits: int
    """With STEM its lexicon, and with POP its value, as a bit. The walker must not lack that."""
    value: int
    """That of its action. With PUSH a choice of values, with WRITE a character, and with DONE
    the run that it reads after the next character."""
    row: int
    """That of its target. With STEM: a situation, of its target and of the cell before the stem."""
    gain: int
    actions: int
    what: Byte
    advance: Byte
    """How many characters it reads."""
    run_bits: Byte
    """The size of its run."""
    followers: Byte
    """What else its list has, as bits: the lexicons of turns that end a stem, and OTHER_TURNS."""


class Spot(Record):
    """A character of the word in hand, or its end."""

    column: int
    run: int
    """Of the characters after it."""
    bars: Bits
    """What holds there, of all that may bar a turn."""


class Slot(Record):
    """A place in a hash table from pairs of numbers to numbers."""

    first: int
    second: int
    value: int
    """0 while the slot is free."""


class Trial(Record):
    """A path that the walker has yet to follow up."""

    turn: int
    """The next one to try."""
    position: int
    node: int
    """In the trie of listed stems, or in that of guessed ones."""
    is_guess: int
    written: int
    """How many characters its stems have."""
    note: int
    """Its latest note, or 0."""
    pushed: int
    """The top of its stack, or 0."""
    changes: int
    """How many changes it has made to the buffers."""


class Note(Record):
    """A step of a path that matters to its derivation, or an element of its stack."""

    before: int
    after: int
    """Set only while the derivation of a path is made."""
    length: int
    """The number of notes up to here."""
    value: int
    """A gain, or what was pushed."""
    entry: int
    """If a stem ends here: its entry in the trie. Otherwise -1, and the next two are not used."""
    is_guess: int
    written: int


class StackChoice(Record):
    """Values, any of which may be popped."""

    value: int
    others: int
    """The choice among the rest of them."""
    bits: int
    """All of them, as tops of the stack."""


class Probe(Record):
    """A way down the trie that the scout follows."""

    position: int
    node: int


class Buffer(Record):
    """The original of a copy, as places on a tape."""

    start: int
    end: int
    matched: int
    """How far the copy has come."""


class Change(Record):
    """What a buffer was before an action."""

    buffer: int
    start: int
    end: int
    matched: int


room_for_probes = allocator(Probe)
room_for_situations = allocator(Situation)
room_for_hops = allocator(Hop)
room_for_turns = allocator(Turn)
room_for_slots = allocator(Slot)
room_for_trials = allocator(Trial)
room_for_notes = allocator(Note)
room_for_spots = allocator(Spot)
room_for_choices = allocator(StackChoice)
room_for_gains = allocator(Gain)
room_for_buffers = allocator(Buffer)
room_for_changes = allocator(Change)
