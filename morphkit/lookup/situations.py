"""The product of the machine and the cells, made as far as words need it. Compiled with a .pxd.

For a situation and the next character there is a list of hops. It is made from the lists behind the
arcs that read nothing, so a case that the cells forbid, or that cannot go on with this character,
is in no list. Arcs that only take cases become part of the hops that follow them.
"""

from __future__ import annotations

from morphkit.lookup import records, tables, walk_records
from morphkit.lookup.gains import Gains
from morphkit.lookup.inventory import Inventory
from morphkit.lookup.lookahead import Graph
from morphkit.lookup.memory import Memory
from morphkit.lookup.pairs import PairTable

MOST_JOINED = 16
"""An arc is not joined to more hops than this, since lists could grow exponentially."""
DEEPEST_CHAIN = 100
"""Of arcs that read nothing. Past it, they are left for the walker to follow."""
POP_PLACES = 1024
"""Pushed values that share a place among these need only what they all need."""


class Situations(Memory):
    """Situation 0 is not used. A list is known by its first hop, and NO_MOVES is the empty one."""

    def __init__(self, graph: Graph, inventory: Inventory) -> None:
        self._graph, self._inventory, self._numbers = graph, inventory, PairTable()
        self.gains, self._knows_pops = Gains(inventory), False
        self.count, self.hop_count, self._room, self._hop_room = 1, tables.NO_MOVES + 1, 0, 1024
        self.hops = walk_records.room_for_hops(self, "hops", self._hop_room)
        self.hops[tables.NO_MOVES].writes = -1

    def number(self, state: int, cell: int) -> int:
        situation = self._numbers.get(state, cell)
        if not situation:
            situation, self.count = self.count, self.count + 1
            if self.count > self._room:
                self._room = 2 * self.count
                self.all = walk_records.room_for_situations(self, "situations", self._room)
                self._lists = self.resized("lists", self._room * self._graph.width)
            self.all[situation].state, self.all[situation].cell = state, cell
            self._numbers.put(state, cell, situation)
        return situation

    def hops_of(self, situation: int, column: int) -> int:
        known = self._lists[situation * self._graph.width + column]
        return known or self._make_list(situation, column, 0)

    def size(self) -> int:
        """About how many ints it holds."""
        gains = 16 * self.gains.count + self.gains.cases.size + self.gains.tags.size
        return self.count * (self._graph.width + 12) + 10 * self.hop_count + gains

    def _target(self, arc: records.Arc, cell: int, column: int) -> int:
        """The situation after an arc; -1 at the end of the word; 0 if the arc is of no use."""
        graph, inventory = self._graph, self._inventory
        if arc.reads:
            if graph.columns[arc.reads] != column:
                return 0
        elif not graph.nexts[arc.target] & graph.bits[column]:
            return 0
        if arc.reads == tables.END_OF_WORD:
            return -1 if cell == tables.ANY_CELL or inventory.cells[cell].is_final else 0
        action = graph.actions + arc.actions
        if action.what == tables.STEM:
            cell = tables.ANY_CELL
        elif action.what == tables.TAKE and cell != tables.ANY_CELL:
            cell = inventory.following(cell, action.value)
            if cell < 0:
                return 0
        return self.number(arc.target, cell)

    def _make_list(self, situation: int, column: int, depth: int) -> int:
        graph, state, cell = self._graph, self.all[situation].state, self.all[situation].cell
        # On a loop that reads nothing, a list is needed before it is known.
        self._lists[situation * graph.width + column] = -1
        for number in range(graph.firsts[state], graph.firsts[state + 1]):
            if not graph.arcs[number].reads and depth < DEEPEST_CHAIN:
                target = self._target(graph.arcs + number, cell, column)
                if target and not self._lists[target * graph.width + column]:
                    self._make_list(target, column, depth + 1)
        first = self.hop_count
        for number in range(graph.firsts[state], graph.firsts[state + 1]):
            target = self._target(graph.arcs + number, cell, column)
            if target:
                onward = (
                    0 if graph.arcs[number].reads else self._lists[target * graph.width + column]
                )
                if onward != tables.NO_MOVES:
                    self._describe(self.hops + 0, number, cell, target)  # hop 0 is in no list
                    self._add_hops(onward, graph.bits[column])
        if self.hop_count > first:
            self.hops[self.hop_count].writes = -1
            self.hop_count += 1
        else:
            first = tables.NO_MOVES
        self._lists[situation * graph.width + column] = first
        return first

    def _describe(self, hop: walk_records.Hop, number: int, cell: int, target: int) -> int:
        graph, arc = self._graph, self._graph.arcs + number
        action, rest, case = graph.actions + arc.actions, arc.actions, -1
        hop.what, hop.value, hop.cell, hop.target = tables.DONE, action.value, cell, target
        hop.writes, hop.advance = arc.writes, arc.reads != 0
        hop.needs, hop.seconds = graph.needs[arc.target], graph.nexts[arc.target]
        if action.what == tables.TAKE:
            case, rest = action.value, rest + 1
        elif tables.TAKE < action.what <= tables.BEGIN:
            hop.what, hop.writes, rest = action.what, 0, rest + 1
        if action.what == tables.PUSH:
            hop.needs |= self._needs_to_pop(action.value)
        hop.actions = rest if graph.actions[rest].what else 0
        hop.gain = self.gains.of_arc(case, graph.weights[number])
        if target < 0:
            hop.what, hop.writes, hop.advance = tables.ARRIVE, 0, 0
            hop.needs, hop.seconds = 0, tables.ALL_COLUMNS
        return 0

    def _needs_to_pop(self, value: int) -> int:
        """What is pushed has to be popped, so the word must hold what every such pop needs."""
        graph = self._graph
        if not self._knows_pops:
            self._knows_pops, self._pop_needs = True, self.zeros("pop needs", POP_PLACES)
            for place in range(POP_PLACES):
                self._pop_needs[place] = tables.ALL_COLUMNS
            for number in range(graph.firsts[graph.states]):
                action = graph.actions + graph.arcs[number].actions
                if action.what == tables.POP:
                    needs = graph.needs[graph.arcs[number].target]
                    self._pop_needs[action.value & (POP_PLACES - 1)] &= needs
        return self._pop_needs[value & (POP_PLACES - 1)]

    def _add_hops(self, onward: int, next_bit: int) -> int:
        """Add the arc that hop 0 describes to the list being made, joined to the hops after it if
        that is possible. `onward` is the list of those; 0 if the arc reads, and 0 or -1 if the
        list is not made yet."""
        if self.hop_count + MOST_JOINED + 2 > self._hop_room:
            self._hop_room = 2 * (self.hop_count + MOST_JOINED + 2)
            self.hops = walk_records.room_for_hops(self, "hops", self._hop_room)
        own = self.hops + 0
        if not own.advance:
            own.needs &= ~next_bit
        end = self._joinable(own, onward) if onward > 0 else onward
        for then in range(onward, end):
            self.hops[self.hop_count] = self.hops[then]
            self._put_before(own, self.hops + self.hop_count)
            self.hop_count += 1
        if end == onward:
            if not own.advance:
                own.seconds = self._seconds(onward) if onward > 0 else tables.ALL_COLUMNS
            self.hops[self.hop_count] = self.hops[0]
            self.hop_count += 1
        return 0

    def _seconds(self, hop: int) -> int:
        """The columns that any hop of this list allows for the character after the next."""
        seconds = 0
        while self.hops[hop].writes >= 0:
            seconds, hop = seconds | self.hops[hop].seconds, hop + 1
        return seconds

    def _joinable(self, hop: walk_records.Hop, onward: int) -> int:
        """The end of a list if a hop can be joined to each hop in it; or else its start."""
        # What may fail is tested once, and not again for each way on.
        most = 1 if hop.what or hop.writes or hop.actions else MOST_JOINED
        for end in range(onward, onward + most + 1):
            then = self.hops + end
            if then.writes < 0:
                return end
            if (
                hop.what == tables.STEM
                or ((hop.what or hop.writes) and (then.what or then.writes))
                or (hop.actions and then.actions)
            ):
                break
        return onward

    def _put_before(self, hop: walk_records.Hop, then: walk_records.Hop) -> int:
        if hop.what:
            then.what, then.value = hop.what, hop.value
        then.writes, then.actions = then.writes or hop.writes, then.actions or hop.actions
        if hop.what == tables.PUSH:
            then.needs |= hop.needs
        then.gain = self.gains.in_a_row(hop.gain, then.gain)
        return 0
