"""The small sets of forms that the search works on. Compiled with lattices.pxd if possible.

All lattices of one word share one deterministic graph, without weights. A *stretch* is a start in
it with some ends, so taking off an affix builds nothing. Any other step writes a *draft*: new nodes
with any edges, which may lead back into the graph. The draft is then trimmed and determinised.
"""

from __future__ import annotations

from array import array

from morphkit.lookup import search_records, tables
from morphkit.lookup.memory import Memory
from morphkit.lookup.register import Register


class Lattices(Memory):
    """A stretch is a number in `stretches`, or -1 for no form at all."""

    def __init__(self, symbols: int, untidy: int) -> None:
        """Every symbol is below `symbols`. A lattice of over `untidy` new nodes is minimised."""
        self.untidy = untidy
        self._latest, self._labels = self.zeros("latest", symbols), self.zeros("labels", symbols)
        self.stretches, self._subsets, self._shapes = Register(), Register(), Register()
        self._node_room = self._edge_room = 0
        self._more_nodes()
        self._more_edges()
        self.clear(0)

    def _more_nodes(self) -> int:
        self._node_room = 2 * self._node_room + 256
        self.nodes = search_records.room_for_nodes(self, "nodes", self._node_room)
        self.reached = self.resized("reached", self._node_room)
        self._pending = self.resized("pending", self._node_room)
        return 0

    def _more_edges(self) -> int:
        self._edge_room = 2 * self._edge_room + 256
        self.edges = search_records.room_for_edges(self, "edges", self._edge_room)
        return 0

    def clear(self, patience: int) -> None:
        """Once `patience` is below 0, results mean nothing."""
        self.count = self._edge_count = self._selection = self._traversal = 0
        self.patience = patience
        self.stretches.clear()
        self._shapes.clear()

    # Building.

    def add_node(self, is_final: bool) -> int:
        if self.count == self._node_room:
            self._more_nodes()
        node = self.nodes + self.count
        node.first = node.end = self._edge_count
        node.entering, node.seen, node.is_live = -1, 0, is_final
        node.ending = self._selection if is_final else -1
        self.count += 1
        self.patience -= 1
        return 0

    def add_edge(self, symbol: int, target: int) -> int:
        """From the node that was added last."""
        if self._edge_count == self._edge_room:
            self._more_edges()
        edge = self.edges + self._edge_count
        edge.symbol, edge.source, edge.target = symbol, self.count - 1, target
        self._edge_count += 1
        self.nodes[self.count - 1].end = self._edge_count
        self.patience -= 1
        return 0

    def joined(self, first: int, shared: int) -> int:
        """The stretch of the deterministic nodes from `first` on. If they lead into a stretch,
        that is `shared`."""
        stretches = self.stretches
        for number in range(self.nodes[first].first, self._edge_count):
            edge = self.edges + number
            edge.earlier = self.nodes[edge.target].entering
            self.nodes[edge.target].entering = number
        stretches.add(first)
        if shared >= 0:
            for index in range(stretches.rows[shared].start + 1, stretches.rows[shared].end):
                stretches.add(stretches.keys[index])
        for number in range(first, self.count):
            self.nodes[number].is_live = True
            if self.is_end(number):
                stretches.add(number)
        return stretches.close()

    # Reading.

    def select(self, stretch: int) -> int:
        """Make its ends the final nodes, and give its start."""
        row, keys = self.stretches.rows + stretch, self.stretches.keys
        self._selection += 1
        for index in range(row.start + 1, row.end):
            self.nodes[keys[index]].ending = self._selection
        return keys[row.start]

    def is_end(self, node: int) -> bool:
        return self.nodes[node].ending == self._selection

    def following(self, node: int, symbol: int) -> int:
        """The node that an edge leads to, or -1."""
        for edge in range(self.nodes[node].first, self.nodes[node].end):
            if self.edges[edge].symbol == symbol:
                return self.edges[edge].target
        return -1

    def reach(self, start: int) -> int:
        """Put the nodes that this one leads to into `reached`, and say how many they are."""
        self._traversal += 1
        self.reached[0], self.nodes[start].seen = start, self._traversal
        count, done = 1, 0
        while done < count:
            node = self.nodes + self.reached[done]
            for edge in range(node.first, node.end):
                target = self.edges[edge].target
                if self.nodes[target].seen != self._traversal:
                    self.reached[count], self.nodes[target].seen = target, self._traversal
                    count += 1
            done += 1
        self.patience -= count
        return count

    # Moving the start or the ends.

    def starting_at(self, start: int, stretch: int) -> int:
        stretches = self.stretches
        stretches.add(start)
        for index in range(stretches.rows[stretch].start + 1, stretches.rows[stretch].end):
            stretches.add(stretches.keys[index])
        return stretches.close()

    def without_prefix(self, stretch: int, symbols: array[int], first: int, end: int) -> int:
        node = self.stretches.key(stretch, 0)
        for index in range(first, end):
            node = self.following(node, symbols[index])
            if node < 0:
                return -1
        return self.starting_at(node, stretch)

    def without_suffix(self, stretch: int, symbols: array[int], first: int, end: int) -> int:
        """The graph is deterministic, so no node is come to twice in one round."""
        row, ends, sources = self.stretches.rows + stretch, self._pending, self.reached
        count = row.end - row.start - 1
        for index in range(count):
            ends[index] = self.stretches.keys[row.start + 1 + index]
        for place in range(end - 1, first - 1, -1):
            found = 0
            for index in range(count):
                edge = self.nodes[ends[index]].entering
                while edge >= 0:
                    if self.edges[edge].symbol == symbols[place]:
                        sources[found] = self.edges[edge].source
                        found += 1
                    edge = self.edges[edge].earlier
            if not found:
                return -1
            ends, sources, count = sources, ends, found
        self.stretches.add(self.stretches.key(stretch, 0))
        for index in range(count):
            self.stretches.add_in_order(ends[index], 1)
        return self.stretches.close()

    # From a draft to a stretch.

    def finished(self, draft: int, stretch: int) -> int:
        """For the nodes from `draft` on, which were made from the selected stretch."""
        if self.patience < 0 or not self._trim(draft):
            self.count, self._edge_count = draft, self.nodes[draft].first
            return -1
        first, subsets, is_shared = self.count, self._subsets, False
        subsets.clear()
        self._traversal += 1
        self._pending[0], self.nodes[draft].seen = draft, self._traversal
        start = self._closure(1, draft, first)
        if start < draft:
            return self.starting_at(start, stretch)
        while self.count - first < subsets.count and self.patience >= 0:
            for index in range(self._open(self.count - first)):
                symbol = self._labels[index]
                edge, count, self._latest[symbol] = self._latest[symbol] - 1, 0, 0
                self._traversal += 1
                while edge >= 0:
                    target = self.edges[edge].target
                    if self.nodes[target].seen != self._traversal:
                        self._pending[count], self.nodes[target].seen = target, self._traversal
                        count += 1
                    edge = self.edges[edge].next_alike
                target = self._closure(count, draft, first)
                is_shared = is_shared or target < draft
                self.add_edge(symbol, target)
        if self.patience < 0:
            return -1
        if self.count - first > self.untidy:
            first = self._merged(first)
        return self.joined(first, stretch if is_shared else -1) if self.patience >= 0 else -1

    def _merged(self, first: int) -> int:
        """Add a node for each class of the nodes from `first` on, and give the first new one.

        Unmerged, a lattice with loops would keep the states of every step that it has been through.
        """
        end, count = self.count, 0
        self.classify(first)
        for node in range(first, end):
            self.nodes[node].next_class = self.classes[node - first]
        for node in range(first, end):
            if self.nodes[node].next_class == count:
                count += 1
                self.add_node(self.is_end(node))
                for edge in range(self.nodes[node].first, self.nodes[node].end):
                    target = self.edges[edge].target
                    if target >= first:
                        target = end + self.nodes[target].next_class
                    self.add_edge(self.edges[edge].symbol, target)
        return end

    def _trim(self, draft: int) -> bool:
        """Find the live nodes of a draft, and say whether its start is one."""
        is_changed = True
        while is_changed and self.patience >= 0:
            is_changed = False
            for number in range(self.count - 1, draft - 1, -1):
                node = self.nodes + number
                for edge in range(node.first, node.first if node.is_live else node.end):
                    if self.nodes[self.edges[edge].target].is_live:
                        node.is_live = is_changed = True
                        break
            self.patience -= (self.count - draft) >> 2
        return self.nodes[draft].is_live

    def _open(self, subset: int) -> int:
        """Add the node for a subset. List the symbols of its members' edges in `_labels`, in order,
        and chain the edges of each from `_latest`. Gives the number of symbols."""
        row, keys, is_final, count = self._subsets.rows + subset, self._subsets.keys, False, 0
        for index in range(row.start, row.end):
            node = self.nodes + keys[index]
            is_final = is_final or node.ending == self._selection
            for number in range(node.first, node.end):
                edge = self.edges + number
                if edge.symbol and self.nodes[edge.target].is_live:
                    if not self._latest[edge.symbol]:
                        place, count = count, count + 1
                        while place and self._labels[place - 1] > edge.symbol:
                            self._labels[place] = self._labels[place - 1]
                            place -= 1
                        self._labels[place] = edge.symbol
                    edge.next_alike = self._latest[edge.symbol] - 1
                    self._latest[edge.symbol] = number + 1
            self.patience -= node.end - node.first
        self.add_node(is_final)
        return count

    def _closure(self, count: int, draft: int, first: int) -> int:
        """The node for the pending nodes and all that they reach by reading nothing. Subset n
        becomes node `first` + n, but one node from before the draft stands for itself."""
        pending, done, kept = self._pending, 0, 0
        while done < count:
            node = self.nodes + pending[done]
            matters = pending[done] < draft or node.ending == self._selection
            for edge in range(node.first, node.end):
                target = self.edges[edge].target
                if not self.nodes[target].is_live:
                    continue
                if self.edges[edge].symbol:
                    matters = True
                elif self.nodes[target].seen != self._traversal:
                    pending[count], self.nodes[target].seen = target, self._traversal
                    count += 1
            if matters:
                pending[kept] = pending[done]
                kept += 1
            done += 1
        self.patience -= count
        if kept == 1 and pending[0] < draft:
            return pending[0]
        for index in range(kept):
            self._subsets.add_in_order(pending[index], 0)
        return first + self._subsets.close()

    def classify(self, first: int) -> int:
        """Put the class of each node from `first` on into `classes`, and say how many there are.
        These nodes must be deterministic. An earlier node that they lead to is like no other.

        This is Moore's algorithm. Classes are numbered in the order of their first nodes.
        """
        size, count, signatures = self.count - first, 0, self._subsets
        classes, crowds = self._pending, self.reached
        signatures.clear()
        for index in range(size):
            signatures.add(self.is_end(first + index))
            for edge in range(self.nodes[first + index].first, self.nodes[first + index].end):
                signatures.add(self.edges[edge].symbol)
            classes[index] = signatures.close()
        while signatures.count > count and self.patience >= 0:
            count = signatures.count
            for index in range(count):
                crowds[index] = 0
            for index in range(size):
                crowds[classes[index]] += 1
            signatures.clear()
            for index in range(size):
                node = self.nodes + (first + index)
                signatures.add(classes[index])
                for edge in range(node.first, node.end if crowds[classes[index]] > 1 else 0):
                    target = self.edges[edge].target
                    signatures.add(classes[target - first] if target >= first else -1 - target)
                node.next_class = signatures.close()
            for index in range(size):
                classes[index] = self.nodes[first + index].next_class
            self.patience -= size
        self.classes = classes
        return count

    def earliest(self, stretch: int) -> int:
        """The first stretch that was brought here with the same forms. This one must be the last
        that was finished, and share no node.

        Nodes lie breadth first with their edges in order, so equal sets have equal classes.
        """
        first, shapes, count = self.select(stretch), self._shapes, 0
        self.classify(first)
        for node in range(first, self.count):
            if self.classes[node - first] == count:
                count += 1
                shapes.add(-1 if self.is_end(node) else -2)
                for edge in range(self.nodes[node].first, self.nodes[node].end):
                    shapes.add(self.edges[edge].symbol)
                    shapes.add(self.classes[self.edges[edge].target - first])
        shape = shapes.close()
        if shapes.rows[shape].value == tables.NO_VALUE:
            shapes.rows[shape].value = stretch
        return shapes.rows[shape].value
