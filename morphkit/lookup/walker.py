"""Analysis: a depth-first walk of the machine, beside the stems and the buffers.

Compiled with walker.pxd if possible. The guide offers only turns that the cells and the next
character allow. One test of bits then bars most of the others: by the character after that, by a
character that the rest of the word lacks, by the trie or by the stack. So a word takes time linear
in its length for each analysis. The walk gives up on a word that runs it out of room or patience.
That is how infinite sets and exponential searches end.
"""

from __future__ import annotations

from array import array

from morphkit.lookup import tables, walk_records
from morphkit.lookup.arrivals import Arrivals
from morphkit.lookup.buffers import Buffers
from morphkit.lookup.found import Found
from morphkit.lookup.guide import Guide
from morphkit.lookup.inventory import Inventory
from morphkit.lookup.lookahead import Graph
from morphkit.lookup.memory import Memory
from morphkit.lookup.paths import Paths
from morphkit.lookup.runner import Runner
from morphkit.lookup.scorer import Scorer
from morphkit.lookup.scout import Scout
from morphkit.lookup.tables import Tables


class Walker(Memory):
    """The trials are a stack. A method that is given the depth of its top gives the new one."""

    def __init__(
        self, made: Tables, inventory: Inventory, runner: Runner, found: Found, arrivals: Arrivals
    ) -> None:
        self._inventory, self._runner = inventory, runner
        self._found, self._arrivals = found, arrivals
        self._graph = Graph(made.machine)
        self._guide = Guide(self._graph, inventory)
        self._buffers, self._paths = Buffers(self._graph), Paths(inventory, runner)
        self.scout = Scout(self._inventory.by_stem)
        self.pruner: Scorer | None = None
        """If set, it says which guessed stems are not worth following up."""
        self._make_room(256)

    def _make_room(self, room: int) -> int:
        self._room = room
        self._trials = walk_records.room_for_trials(self, "trials", room)
        self._spots = walk_records.room_for_spots(self, "spots", room)
        self._written = self.resized("written", room + tables.SLACK)
        return 0

    def analyze(self, text: array[int], start: int, end: int, guessing: bool) -> int:
        """Add the analyses with listed stems alone, or else those with a guessed one."""
        with_guess = guessing and self._inventory.guesses.count > 0
        with_listed = self._inventory.by_stem.count > 0 and (
            self._graph.begins_guesses or not guessing
        )
        if not (with_guess or with_listed) or not self._read_word(text, start, end):
            return 0
        if self._guide.is_full:
            self._guide = Guide(self._graph, self._inventory)
        self._guessing, self._longest = guessing, 32 * (end - start) + 1024
        self._paths.clear(self._longest)
        if with_guess:
            self._walk(True)
        if with_listed:
            self._walk(False)
        return 0

    def _read_word(self, text: array[int], start: int, end: int) -> bool:
        """Describe each place in it. False if it has a character that the machine never reads."""
        if end - start >= self._room:
            self._make_room(2 * (end - start))
        columns, bits, known = self._graph.columns, self._graph.bits, self._graph.characters
        last = self._spots + (end - start)
        last.column, last.run, last.bars = columns[tables.END_OF_WORD], 0, 0
        second, absent = bits[last.column], tables.ALL_COLUMNS
        run = last.column
        for index in range(end - start - 1, -1, -1):
            spot, character = self._spots + index, text[start + index]
            column = columns[character] if character < known else 0
            if not column:
                return False
            spot.column, spot.run = column, run
            spot.bars = second << tables.BARRED_SECOND | absent
            run = (run << tables.RUN_BITS | column) & 0x7FFFFFFF
            second = bits[column]
            absent &= ~second
        return True

    def _walk(self, is_guess: bool) -> int:
        """Find every path for the word whose first stem is of this sort."""
        here = self._trials + 0
        here.position = here.written = here.note = here.pushed = here.changes = 0
        self._begin_stem(here, is_guess)
        here.turn = self._guide.turns_at(self._guide.start, self._spots[0].column)
        depth = 0 if here.turn != tables.NO_MOVES else -1
        while depth >= 0 and self._runner.patience >= 0:
            self._runner.patience -= 4
            size = max(depth, self._trials[depth].written)
            if size > self._longest:  # the path is endless
                self._runner.patience = -1
            elif size + tables.STRIDE >= self._room:
                self._make_room(2 * (size + tables.STRIDE))
            else:
                depth = self._follow(depth)
        return 0

    def _follow(self, depth: int) -> int:
        """Follow the top trial for a stride, or until it fails or acts on the derivation.

        This is the innermost loop, so it holds what changes most in variables.
        """
        here, guide = self._trials + depth, self._guide
        number, position, node, written = here.turn, here.position, here.node, here.written
        other_tops = tables.ALL_TOPS & ~guide.stack_values.choices[self._top(here)].bits
        trie = self._inventory.guesses if here.is_guess else self._inventory.by_stem
        for _ in range(tables.STRIDE):
            spot, lacking = self._spots + position, other_tops | node & tables.ALL_LEXICONS
            number = guide.open_turn(number, spot.bars, lacking)
            if not number:
                return depth - 1
            turn = guide.turns + number
            has_more = guide.has_more(turn, lacking)
            if turn.what == tables.WRITE:
                child = trie.child(node, turn.value)
            elif turn.what != tables.DONE or spot.run & (1 << turn.run_bits) - 1 == turn.value:
                child = node
            else:
                child = -1
            if child < 0 or (turn.actions and self._buffers.refuses(turn.actions, here)):
                if not has_more:
                    return depth - 1
                number += 1
                continue
            later = guide.open_turn(number + 1, spot.bars, lacking) if has_more else 0
            if later and guide.turns[later].actions:
                later = self._fitting_turn(later, here, spot.bars, lacking)
            if later:
                self._trials[depth + 1] = self._trials[depth]
                here.turn, here.position, here.node, here.written = later, position, node, written
                depth += 1
                here = self._trials + depth
            if turn.what == tables.WRITE:
                self._written[written] = turn.value
                node, written = child, written + 1
            elif turn.what != tables.DONE:
                here.position, here.node, here.written = position, node, written
                return self._act(depth, turn)
            if turn.actions and not self._buffers.act(turn.actions, here):
                return depth - 1
            if turn.gain:
                here.note = self._paths.add(here.note, turn.gain)
            position += turn.advance
            taken, number = number, guide.turns_at(turn.row, self._spots[position].column)
            if number == tables.NO_MOVES:
                self._bar(taken, position)
                return depth - 1
        here.turn, here.position, here.node, here.written = number, position, node, written
        self._runner.patience -= tables.STRIDE
        return depth

    def _fitting_turn(self, number: int, here: walk_records.Trial, bars: int, lacking: int) -> int:
        """The first open turn, from this one on, that the buffers do not refuse; or 0."""
        guide = self._guide
        while number:
            turn = guide.turns + number
            if not (turn.actions and self._buffers.refuses(turn.actions, here)):
                break
            if not guide.has_more(turn, lacking):
                return 0
            number = guide.open_turn(number + 1, bars, lacking)
        return number

    def _bar(self, number: int, position: int) -> None:
        """A turn has led to a place where nothing can be read. It need not be tried so again."""
        turn, column = self._guide.turns + number, self._spots[position].column
        if turn.advance == 1 and self._graph.has_own_bit(column):
            second = self._graph.bits[column]
            turn.barred |= second << tables.BARRED_SECOND

    def _act(self, depth: int, turn: walk_records.Turn) -> int:
        """Let the top trial take a turn with an action on the derivation."""
        here = self._trials + depth
        here.position += turn.advance
        if turn.actions and not self._buffers.act(turn.actions, here):
            return depth - 1
        if turn.what == tables.STEM:
            return self._end_stem(depth, turn.row, turn.value, turn.gain)
        if turn.gain:
            here.note = self._paths.add(here.note, turn.gain)
        if turn.what == tables.ARRIVE:
            self._arrive(here)
        elif self._changes(here, turn.what, turn.value):
            here.turn = self._guide.turns_at(turn.row, self._spots[here.position].column)
            if here.turn != tables.NO_MOVES:
                return depth
        return depth - 1

    def _changes(self, here: walk_records.Trial, what: int, value: int) -> bool:
        """Push, pop, or begin a stem. False if that is not possible."""
        if what == tables.PUSH:
            here.pushed = self._paths.add(here.pushed, value)
        elif what == tables.POP:
            if not self._guide.stack_values.has(self._top(here), value):
                return False
            here.pushed = self._paths.notes[here.pushed].before
        else:
            self._begin_stem(here, value != 0)
            return self._guessing or not value
        return True

    def _top(self, here: walk_records.Trial) -> int:
        """The choice of values on top of its stack."""
        return self._paths.notes[here.pushed].value

    def _begin_stem(self, here: walk_records.Trial, is_guess: bool) -> None:
        here.node = self._inventory.guesses.root if is_guess else self._inventory.by_stem.root
        here.is_guess = is_guess

    def _end_stem(self, depth: int, situation: int, lexicon: int, gain: int) -> int:
        """Put a trial for each stem that ends here and can go on in the place of the top one."""
        here = self._trials + depth
        trie = self._inventory.guesses if here.is_guess else self._inventory.by_stem
        first, before, top = trie.entry_at(here.node), here.note, depth - 1
        column = self._spots[here.position].column
        if self.pruner is not None and self.pruner.is_hopeless(self._written, here.written):
            return top
        for entry in range(first, trie.end_of(first)):
            kind = trie.entries[entry].value
            if self._inventory.lexicons[kind] != lexicon:
                continue
            row = self._guide.after_stem(situation, kind)
            number = self._guide.turns_at(row, column) if row > 0 else tables.NO_MOVES
            if number != tables.NO_MOVES:
                top += 1
                if top >= self._room:
                    self._make_room(2 * top)
                if top > depth:
                    self._trials[top] = self._trials[depth]
                here = self._trials + top
                here.turn, here.note = number, self._paths.add_stem(before, gain, entry, here)
        if top >= depth and not here.is_guess:
            self.scout.note_stem(here.position - here.written)
        return top

    def _arrive(self, here: walk_records.Trial) -> int:
        if here.pushed:
            return 0
        paths, gains, arrivals = self._paths, self._guide.situations.gains, self._arrivals
        self._runner.patience -= 4 * paths.notes[here.note].length
        if self._found.detailed or arrivals.may_confirm:
            count = paths.derive(here.note, gains, True)
            arrivals.arrive(paths.items, count, self._written, paths.weight)
        else:  # the text is enough, and the gains have that of their cases ready
            count = paths.derive(here.note, gains, False)
            if not self._guessing or arrivals.is_wanted(paths.items, count, self._written):
                paths.write_analysis(here.note, gains, self._written, self._found.texts)
                self._found.finish(paths.weight, self._guessing)
        if self._found.overflowed:
            self._runner.patience = -1
        return 0
