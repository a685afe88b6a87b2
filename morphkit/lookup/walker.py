"""The hot loop: a depth-first walk of one lexicon's machine, its buffers and its stems.

Compiled with walker.pxd if possible. The walk gives up, by setting `found.overflowed`, on a word
that runs it out of room or steps. That is how infinite sets and exponential searches end.
"""

from __future__ import annotations

from array import array

from morphkit.lookup import tables
from morphkit.lookup.chooser import Chooser
from morphkit.lookup.found import Found
from morphkit.lookup.lookahead import Lookahead
from morphkit.lookup.tags import Tags
from morphkit.lookup.trie import Trie, guessing, trie_of, zeros

# Copies of these are C integers in the compiled module.
CHOOSE, START_RECORDING, RECORD = tables.CHOOSE, tables.START_RECORDING, tables.RECORD
START_MATCHING, MATCH = tables.START_MATCHING, tables.MATCH

COMPILED = not __file__.endswith(".py")
_STEPS_PER_CHARACTER = 4000 if COMPILED else 400
"""About where the lattices become the faster way."""


class Walker:
    def __init__(self, lexicon: tables.LexiconTables, analysing: bool, found: Found) -> None:
        self._analysing = analysing
        self._found = found
        self._patience = _STEPS_PER_CHARACTER
        self._actions = lexicon.machine.actions
        self._weights = lexicon.machine.weights or array("d", [0])
        self._ahead = Lookahead(lexicon.machine, 1 if analysing else 0)
        self._prepare_stems(lexicon)
        self._tags = Tags(lexicon.inflection)
        self._choice = zeros(len(lexicon.inflection.slots))  # what a generated word must take
        roots = [lexicon.classes, *[guesser.classes for guesser in lexicon.guessers]]
        self._chooser = Chooser(lexicon.inflection, roots)
        steps = lexicon.machine.actions
        buffers = [steps[i + 1] + 1 for i in range(0, len(steps), 3) if steps[i] > CHOOSE]
        self._marks = 3 * max(buffers, default=0)
        self._buffers = zeros(self._marks)  # for each: start, end, and place of the match
        self._chosen = 0  # the chooser's node on the path of an analysis
        self._make_room(256)

    def _prepare_stems(self, lexicon: tables.LexiconTables) -> None:
        stems, lemmas, classes = lexicon.stems, lexicon.lemmas, lexicon.classes
        self._guessers = [guessing(*guesser) for guesser in lexicon.guessers]
        if not lemmas:
            self._by_stem = self._by_lemma = Trie(stems, stems, classes)
            return
        self._by_stem = Trie(stems, lemmas, classes)
        self._by_lemma = trie_of(zip(lemmas.split("\n"), stems.split("\n"), classes, strict=False))

    def _make_room(self, room: int) -> None:
        self._room = room
        self._written = zeros(room)
        self._tape = zeros(room * self._marks // 3)
        self._frames = zeros(room * (5 + self._marks))
        self._frame_weights = array("d", [0]) * room

    def _act(self, action: int) -> int:
        """Run a list of actions: 1 if all hold, 0 if one fails, -1 if a buffer is full."""
        while self._actions[action]:
            what, place = self._actions[action], self._actions[action + 1]
            value = self._actions[action + 2]
            action += 3
            if what == CHOOSE:
                if self._analysing:
                    self._chosen = self._chooser.step(self._chosen, place, value)
                if self._chosen < 0 if self._analysing else self._choice[place] != value:
                    return 0
                continue
            mark = 3 * place
            end, at = self._buffers[mark + 1], self._buffers[mark + 2]
            if what == RECORD:
                if end == self._room:
                    return -1
                self._tape[place * self._room + end] = value
                self._buffers[mark + 1] = end + 1
            elif what == MATCH:
                if at >= end or self._tape[place * self._room + at] != value:
                    return 0
                self._buffers[mark + 2] = at + 1
            elif what == START_RECORDING:
                self._buffers[mark] = end  # what lies before it may be needed after a step back
            elif what == START_MATCHING:
                self._buffers[mark + 2] = self._buffers[mark]
            elif at != end:
                return 0
        return 1

    def _cannot_hold(self, action: int) -> bool:
        """A quick test of a MATCH, which saves a frame for each symbol of a replay."""
        place = self._actions[action + 1]
        at = self._buffers[3 * place + 2]
        return (
            at >= self._buffers[3 * place + 1]
            or self._tape[place * self._room + at] != self._actions[action + 2]
        )

    # The common cases of two calls into other modules, where the C compiler can inline them.

    def _cell(self, ahead: Lookahead, row: int, character: int) -> int:
        if character < len(ahead.columns) and ahead.cells[row + ahead.columns[character]]:
            return ahead.cells[row + ahead.columns[character]]
        return ahead.fill(row, character)

    def _child(self, stems: Trie, node: int, character: int) -> int:
        place = character - stems.nodes[node + 2]
        if stems.nodes[node] < 0:
            return stems.child(node, character)
        return stems.nodes[node + 3 + place] if 0 <= place < stems.nodes[node] else -1

    def _walk(self, text: array[int], start: int, end: int, stems: Trie, guessed: int) -> int:
        """Find every path for text[start:end]. Returns 1 if there was too little room.

        `guessed` is 0 for the listed stems, and counts the guessers from 1.
        """
        self._chosen = guessed
        marks, frame_size, analysing = self._marks, 5 + self._marks, self._analysing
        for index in range(marks):
            self._buffers[index] = 0
        position, size, node, depth, weight = start, 0, 0, 0, 0.0
        ahead = self._ahead
        cursor = self._cell(ahead, 0, text[start] if start < end else 10)
        steps = self._patience * (end - start + 32.0)
        while True:
            writes = ahead.lists[cursor]
            if writes < 0:
                if not depth:
                    return 0
                depth -= 1
                frame = depth * frame_size
                cursor, position = self._frames[frame], self._frames[frame + 1]
                size, node = self._frames[frame + 2], self._frames[frame + 3]
                self._chosen, weight = self._frames[frame + 4], self._frame_weights[depth]
                for index in range(marks):
                    self._buffers[index] = self._frames[frame + 5 + index]
                continue
            action, row, arc = (
                ahead.lists[cursor + 1],
                ahead.lists[cursor + 2],
                ahead.lists[cursor + 3],
            )
            cursor += 4
            if row < 0:
                self._arrive(size, stems, node, weight + self._weights[arc >> 1], guessed)
                if self._found.overflowed:
                    return 0
                continue
            if not analysing and self._actions[action] == MATCH and self._cannot_hold(action):
                continue
            after = position + (arc & 1)
            following = self._cell(ahead, row, text[after] if after < end else 10)
            if following == 1:
                continue
            child = self._child(stems, node, writes) if writes and analysing else node
            if child < 0:
                continue
            steps -= 1
            if steps < 0:
                self._found.overflowed = True
                return 0
            if depth == self._room or size == self._room:
                return 1
            if ahead.lists[cursor] >= 0:
                frame = depth * frame_size
                self._frames[frame], self._frames[frame + 1] = cursor, position
                self._frames[frame + 2], self._frames[frame + 3] = size, node
                self._frames[frame + 4], self._frame_weights[depth] = self._chosen, weight
                for index in range(marks):
                    self._frames[frame + 5 + index] = self._buffers[index]
                depth += 1
            outcome = self._act(action) if action else 1
            if outcome < 0:
                return 1
            if writes:
                self._written[size] = writes
                size += 1
            cursor = following if outcome else 1
            position, node = after, child
            weight += self._weights[arc >> 1]

    def _run(self, text: array[int], start: int, end: int, stems: Trie, guessed: int) -> int:
        # A second try finds some results again, and equal results count once.
        while not self._found.overflowed and self._walk(text, start, end, stems, guessed):
            if self._room > 8 * (end - start):
                self._found.overflowed = True
            else:
                self._make_room(4 * self._room)
        return 0

    def _arrive(self, size: int, stems: Trie, node: int, weight: float, guessed: int) -> int:
        if not self._analysing:
            self._found.text.add(self._written, 0, size)
            self._found.finish(weight, guessed)
            return 0
        first = stems.nodes[node + 1]
        if first < 0 or (guessed and self._by_lemma.find(self._written, 0, size) >= 0):
            return 0
        for entry in range(first, stems.lasts[first]):
            tags = self._chooser.spell(self._chosen, stems.classes[entry])
            if tags < 0:
                continue
            if stems.plain:
                self._found.text.add(self._written, 0, size)
            else:
                self._found.text.add(stems.values, stems.starts[entry], stems.starts[entry + 1] - 1)
            self._chooser.write(tags, self._found.text)
            self._found.finish(weight, guessed)
        return 0

    def analyze(self, text: array[int], start: int, end: int, guessed: int) -> int:
        self._chooser.begin()
        if guessed:
            for number, guesser in enumerate(self._guessers, 1):
                self._run(text, start, end, guesser, number)
        elif self._by_stem.count:
            self._run(text, start, end, self._by_stem, 0)
        return 0

    def generate(self, text: array[int], start: int, end: int) -> int:
        self._generate(text, start, end, self._by_lemma, 0)
        for guesser in self._guessers:
            self._generate(text, start, end, guesser, 1)
        return 0

    def _generate(self, text: array[int], start: int, end: int, stems: Trie, guessed: int) -> int:
        """Try each lemma that the analysis begins with."""
        node = 0
        for split in range(start, end + 1):
            first = stems.nodes[node + 1]
            if (
                first >= 0
                and self._tags.may_start(text[split], end - split)
                and not (guessed and self._by_lemma.find(text, start, split) >= 0)
            ):
                for entry in range(first, stems.lasts[first]):
                    for choice in self._tags.read(text, split, end, stems.classes[entry]):
                        for slot in range(len(choice)):
                            self._choice[slot] = choice[slot]
                        if stems.plain:
                            self._run(text, start, split, stems, guessed)
                        else:
                            last = stems.starts[entry + 1] - 1
                            self._run(stems.values, stems.starts[entry], last, stems, 0)
            node = self._child(stems, node, text[split])
            if node < 0:
                break
        return 0
