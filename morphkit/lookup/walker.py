"""Analysis: a depth-first walk of the machine, beside the stems, the cells and the buffers.

Compiled with walker.pxd if possible. An arc is taken only if the next character can follow it, the
rest of the word has every character that its target needs, and the trie, the cells and the buffers
allow it. So most wrong guesses end at once, and a word takes time linear in its length for each
analysis. The walk gives up on a word that runs it out of room or patience. That is how infinite
sets and exponential searches end.
"""

from __future__ import annotations

from array import array

from morphkit.lookup import records, tables
from morphkit.lookup.arrivals import Arrivals
from morphkit.lookup.found import Found
from morphkit.lookup.inventory import Inventory
from morphkit.lookup.lookahead import Lookahead
from morphkit.lookup.memory import Memory
from morphkit.lookup.runner import Runner
from morphkit.lookup.tables import Tables
from morphkit.lookup.trie import Trie


class Walker(Memory):
    def __init__(
        self, made: Tables, inventory: Inventory, runner: Runner, found: Found, arrivals: Arrivals
    ) -> None:
        self._inventory, self._runner, self._found = inventory, runner, found
        self._ahead, self._arrivals = Lookahead(made.machine), arrivals
        actions = made.machine.actions
        self._adds_guesses = (tables.BEGIN, 1) in zip(actions[::3], actions[2::3], strict=True)
        self._marks = 3 * (max(actions[1::3]) + 1)
        self._buffers = self.zeros("buffers", self._marks)  # start, end, and place of the match
        self._make_room(256)

    def _make_room(self, room: int) -> int:
        self._room = room
        self._written, self._items = (
            self.zeros("written", room),
            records.room_for_items(self, "items", room),
        )
        self._pushed, self._trail = self.zeros("pushed", room), self.zeros("trail", 4 * room)
        self._columns, self._present = self.zeros("columns", room), self.zeros("present", room)
        self._bits = self.zeros("bits", room + 1)
        self._tape = self.zeros("tape", room * (self._marks // 3))
        self._frames = self.zeros("frames", 10 * room)
        self._frame_weights = self.doubles("frame weights", array("d", [0]) * room)
        return 0

    def analyze(self, text: array[int], start: int, end: int, guessing: bool) -> int:
        """Add the analyses with listed stems alone, or else those with a guessed one."""
        self._text, self._start, self._end, self._guessing = text, start, end, guessing
        if self._inventory.guesses.count and guessing:
            self._run(1)
        if self._inventory.by_stem.count and (self._adds_guesses or not guessing):
            self._run(0)
        return 0

    def _run(self, guessed: int) -> int:
        # A second try finds some results again, and equal results count once.
        while self._end - self._start >= self._room or self._walk(guessed):
            if self._room > 32 * (self._end - self._start) + 256:
                self._found.overflowed = True
                break
            self._make_room(4 * self._room)
        return 0

    def _read_word(self) -> int:
        """Note the column of each character, and the characters that stand from there on."""
        ahead, size = self._ahead, self._end - self._start
        self._columns[size], self._present[size] = ahead.columns[10], 0
        self._bits[size], self._bits[size + 1] = 1 << ahead.columns[10] % 31, 0
        for index in range(size - 1, -1, -1):
            character = self._text[self._start + index]
            column = ahead.columns[character] if character < ahead.characters else 0
            self._columns[index] = column
            self._bits[index] = 1 << column % 31
            self._present[index] = self._present[index + 1] | self._bits[index]
        for index in range(self._marks):
            self._buffers[index] = 0
        self._trail_size = 0
        return 0

    def _set(self, mark: int, value: int) -> None:
        self._trail[self._trail_size], self._trail[self._trail_size + 1] = mark, self._buffers[mark]
        self._trail_size += 2
        self._buffers[mark] = value

    def _act(self, action: int) -> int:
        """Run a list of actions on buffers: 1 if all hold, 0 if one fails, -1 if room runs out."""
        actions = self._ahead.actions
        while actions[action].what:
            what, buffer, value = (
                actions[action].what,
                actions[action].buffer,
                actions[action].value,
            )
            action, mark = action + 1, 3 * buffer
            end, at = self._buffers[mark + 1], self._buffers[mark + 2]
            if end == self._room or self._trail_size == 4 * self._room:
                return -1
            if what == tables.RECORD:
                self._tape[buffer * self._room + end] = value
                self._set(mark + 1, end + 1)
            elif what == tables.MATCH:
                if at >= end or self._tape[buffer * self._room + at] != value:
                    return 0
                self._set(mark + 2, at + 1)
            elif what == tables.START_RECORDING:
                self._set(mark, end)  # what lies before it may be needed after a step back
            elif what == tables.START_MATCHING:
                self._set(mark + 2, self._buffers[mark])
            elif at != end:
                return 0
        return 1

    def _cannot_match(self, buffer: int, value: int) -> bool:
        at = self._buffers[3 * buffer + 2]
        return at >= self._buffers[3 * buffer + 1] or self._tape[buffer * self._room + at] != value

    def _entry(self, trie: Trie, entry: int, last: int, cell: int, lexicon: int) -> int:
        """The first entry from this one on that the lexicon has and the cells allow, or -1."""
        while entry < last:
            kind = trie.entries[entry].value
            label = self._inventory.cases + self._inventory.groups[kind]
            if self._inventory.lexicons[kind] == lexicon and self._following(cell, label) >= 0:
                return entry
            entry += 1
        return -1

    # Twins of two methods of other modules, where the C compiler can inline them.

    def _following(self, cell: int, label: int) -> int:
        return self._inventory.following(cell, label)

    def _child(self, nodes: array[int], node: int, character: int) -> int:
        place = character - nodes[node + 2]
        return nodes[node + 3 + place] if 0 <= place < nodes[node] else -1

    def _walk(self, stem: int) -> int:
        """Find every path for the word. Gives 1 if there was too little room.

        `stem` is twice the place where the stem starts in what is written, plus 1 if it is guessed.
        """
        self._read_word()
        ahead, listed, guesses = self._ahead, self._inventory.by_stem, self._inventory.guesses
        columns, present, frames, items = self._columns, self._present, self._frames, self._items
        position = size = node = cell = length = pushed = depth = 0
        resumed, weight, patience, room = -1, 0.0, self._runner.patience, self._room
        cursor = ahead.cells[columns[0]] or ahead.fill(0, columns[0])
        lists, bits = ahead.moves, self._bits
        while patience >= 0:
            writes = lists[cursor].writes
            if writes < 0:
                if not depth:
                    break
                depth -= 1
                frame, weight = 10 * depth, self._frame_weights[depth]
                cursor, position, size = frames[frame], frames[frame + 1], frames[frame + 2]
                node, cell, length = frames[frame + 3], frames[frame + 4], frames[frame + 5]
                pushed, stem, resumed = frames[frame + 6], frames[frame + 7], frames[frame + 8]
                while self._trail_size > frames[frame + 9]:
                    self._trail_size -= 2
                    self._buffers[self._trail[self._trail_size]] = self._trail[self._trail_size + 1]
                continue
            arc, cursor = cursor, cursor + 1
            what, value, weighed = lists[arc].what, lists[arc].value, lists[arc].weight
            after, second = position + lists[arc].advance, bits[position + 1]
            if (lists[arc].needs & ~present[after]) | (second & ~lists[arc].seconds):
                continue
            nodes = guesses.nodes if stem & 1 else listed.nodes
            child, target, entry, later = node, cell, -1, -1
            if writes:
                if nodes[node] < 0:
                    child = guesses.child(node, writes) if stem & 1 else listed.child(node, writes)
                else:
                    child = self._child(nodes, node, writes)
                if child < 0:
                    continue
            if what == tables.TAKE:
                target = self._following(cell, value)
                if target < 0:
                    continue
            elif what == tables.STEM:
                if nodes[node + 1] < 0:
                    continue
                trie = guesses if stem & 1 else listed
                last = trie.entries[nodes[node + 1]].end
                entry = self._entry(trie, max(resumed, nodes[node + 1]), last, cell, value)
                if entry < 0:
                    continue
                later = self._entry(trie, entry + 1, last, cell, value)
            elif what == tables.POP:
                if not pushed or self._pushed[pushed - 1] != value:
                    continue
            elif what == tables.MATCH:
                if self._cannot_match(ahead.actions[lists[arc].actions].buffer, value):
                    continue
            elif what == tables.BEGIN and value and not self._guessing:
                continue
            resumed, row = -1, lists[arc].row
            if row < 0:
                if self._inventory.cells[cell].is_final and not pushed:
                    self._runner.patience = patience - length
                    self._arrivals.arrive(items, length, self._written, weight + weighed)
                    patience = -1 if self._found.overflowed else self._runner.patience
                continue
            following = ahead.cells[row + columns[after]]
            if not following:
                following = ahead.fill(row, columns[after])
                lists = ahead.moves
            if following == 1:
                continue
            if depth == room or size == room or length >= room or pushed == room:
                return 1
            while lists[cursor].writes >= 0 and (  # what cannot follow is not worth coming back to
                lists[cursor].needs & ~present[position + lists[cursor].advance]
            ) | (second & ~lists[cursor].seconds):
                cursor += 1
            if later >= 0 or lists[cursor].writes >= 0:
                frame, self._frame_weights[depth] = 10 * depth, weight
                frames[frame] = arc if later >= 0 else cursor  # the same arc, for the next entry
                frames[frame + 1], frames[frame + 2], frames[frame + 3] = position, size, node
                frames[frame + 4], frames[frame + 5], frames[frame + 6] = cell, length, pushed
                frames[frame + 7], frames[frame + 8] = stem, later
                frames[frame + 9] = self._trail_size
                depth += 1
            if writes:
                self._written[size] = writes
                size += 1
            if what == tables.TAKE:
                items[length].case = value
                length += 1
            elif what == tables.STEM:
                kind = trie.entries[entry].value
                items[length].case, items[length].kind = tables.A_STEM, kind
                items[length].line = trie.entries[entry].line
                items[length].start, items[length].end = stem >> 1, size
                target = self._following(cell, self._inventory.cases + self._inventory.groups[kind])
                length, weight = length + 1, weight + self._inventory.weights[kind]
                if self._inventory.plain and not stem & 1:
                    items[length - 1].line = tables.OWN_LEMMA
            elif what == tables.PUSH:
                self._pushed[pushed] = value
                pushed += 1
            elif what == tables.POP:
                pushed -= 1
            elif what == tables.BEGIN:
                stem, child = 2 * size + (value != 0), 0
            outcome = self._act(lists[arc].actions) if lists[arc].actions else 1
            if outcome < 0:
                return 1
            cursor, position, node, cell = following if outcome else 1, after, child, target
            weight += weighed
            patience -= 1
        self._runner.patience = patience
        return 0
