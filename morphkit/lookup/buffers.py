"""The originals of copies, as the walker records and matches them. Compiled with buffers.pxd."""

from __future__ import annotations

from morphkit.lookup import records, tables, walk_records
from morphkit.lookup.lookahead import Graph
from morphkit.lookup.memory import Memory


class Buffers(Memory):
    """Every change is logged, and a path knows how many it has made. Those of paths that have since
    been given up are undone only when the next action needs the buffers."""

    def __init__(self, graph: Graph) -> None:
        self._graph, self._changed = graph, 0
        self._actions, self._count = self._graph.actions, self._graph.buffers
        self._buffers = walk_records.room_for_buffers(self, "buffers", self._count)
        self._make_room(256)

    def _make_room(self, room: int) -> int:
        self._room = room
        self._changes = walk_records.room_for_changes(self, "changes", room)
        self._tape = self.resized("tape", room * self._count)  # the buffers' symbols, interleaved
        return 0

    def _go_back_to(self, path: walk_records.Trial) -> None:
        while self._changed > path.changes:
            self._changed -= 1
            change = self._changes + self._changed
            buffer = self._buffers + change.buffer
            buffer.start, buffer.end, buffer.matched = change.start, change.end, change.matched

    def refuses(self, first: int, path: walk_records.Trial) -> bool:
        """Whether a list of actions starts with a match that would fail. That is quicker to see
        than to try, and a copy may offer a match for each hidden symbol at every step."""
        action = self._actions + first
        if action.what != tables.MATCH:
            return False
        self._go_back_to(path)
        buffer = self._buffers + action.buffer
        return (
            buffer.matched >= buffer.end
            or self._tape[buffer.matched * self._count + action.buffer] != action.value
        )

    def act(self, first: int, path: walk_records.Trial) -> bool:
        """Run a list of actions for a path. False if one fails."""
        self._go_back_to(path)
        while self._actions[first].what:
            if self._changed == self._room:
                self._make_room(2 * self._room)
            if not self._holds(self._actions + first):
                return False
            first += 1
        path.changes = self._changed
        return True

    def _holds(self, action: records.Action) -> bool:
        buffer, change = self._buffers + action.buffer, self._changes + self._changed
        change.buffer, change.start = action.buffer, buffer.start
        change.end, change.matched = buffer.end, buffer.matched
        self._changed += 1
        if action.what == tables.RECORD:
            self._tape[buffer.end * self._count + action.buffer] = action.value
            buffer.end += 1
        elif action.what == tables.MATCH:
            if buffer.matched >= buffer.end:
                return False
            buffer.matched += 1
            return self._tape[change.matched * self._count + action.buffer] == action.value
        elif action.what == tables.START_RECORDING:
            buffer.start = buffer.end  # what lies before it may be needed after a step back
        elif action.what == tables.START_MATCHING:
            buffer.matched = buffer.start
        else:
            return buffer.matched == buffer.end
        return True
