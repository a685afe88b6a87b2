"""Ranks a word's analyses by trained costs. Compiled with scorer.pxd if possible.

The sums are those of `grammar.model.ranking`, taken in another order. So where a sum is too close
to call when it is rounded, the word is left to that module.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable

from morphkit.core.symbols import nfc
from morphkit.core.tags import single_tags
from morphkit.lookup import memory, records, tables
from morphkit.lookup.found import Found
from morphkit.lookup.memory import Memory
from morphkit.lookup.pairs import PairTable
from morphkit.lookup.prices import Prices, RunPrices, allows_pruning
from morphkit.lookup.tables import Outline, Tables
from morphkit.lookup.texts import Text, lines_of
from morphkit.lookup.trie import trie_of

MOST_TOLLS = 1 << 18
"""An automaton of runs with more arcs than this starts anew."""


class Runs(Memory):
    """The costs of runs as an automaton, whose arcs are made when they are first needed."""

    def __init__(self, prices: RunPrices, name_of: Callable[[int], str]) -> None:
        self._prices, self._name_of, self._most = prices, name_of, MOST_TOLLS
        self._clear()

    def _clear(self) -> int:
        self._contexts, self._numbers = [self._prices.start], {self._prices.start: 0}
        self._known, self._count, self._room = PairTable(), 0, 0
        return 0

    def cost(self, symbols: array[int], start: int, end: int) -> float:
        if self._count > self._most:
            self._clear()
        total, state = 0.0, 0
        for index in range(start, end + 1):
            symbol = symbols[index] if index < end else -1
            number = self._known.get(state, symbol) or self._add(state, symbol)
            total, state = total + self._tolls[number].cost, self._tolls[number].target
        return total

    def _add(self, state: int, symbol: int) -> int:
        name = self._name_of(symbol) if symbol >= 0 else None
        cost, context = self._prices.step(self._contexts[state], name)
        if context not in self._numbers:
            self._numbers[context] = len(self._contexts)
            self._contexts.append(context)
        self._count += 1
        if self._count > self._room:
            self._room = 2 * self._count
            self._tolls = records.room_for_tolls(self, "tolls", self._room)
        toll = self._tolls + self._count
        toll.cost, toll.target = cost, self._numbers[context]
        self._known.put(state, symbol, self._count)
        return self._count


class Scorer(Memory):
    """It reads the results' parts from `Found.parses`."""

    def __init__(self, prices: Prices, made: Tables, found: Found) -> None:
        outline = made.outline
        self.prices, self._found = prices, found
        self._scale, self._word, self._guess = prices.scale, prices.word, prices.guess
        self._listed, self._unlisted = prices.listed, prices.unlisted
        self._stems, self._pairs = trie_of([*prices.stems]), trie_of([*prices.stems_with_tags])
        self._stem_costs = self.doubles("stems", array("d", prices.stems.values()))
        self._pair_costs = self.doubles("pairs", array("d", prices.stems_with_tags.values()))
        names = self._number_tags(outline)
        self._names, self._letters = lines_of(names), Runs(prices.letters, chr)
        self._known_tags = Runs(prices.tags, names.__getitem__)
        self._new_tags = Runs(prices.new_tags, names.__getitem__)
        self._capital_tags = Runs(prices.capital_tags, names.__getitem__)
        self._is_decomposed = bool(outline.composing)
        self._tags, self._cases, self._lemma, self._nodes = Text(), Text(), Text(), Text()
        self._judged, self._judged_cost = Text(), -1e300
        self._least_for_tags = self._least_for_capital_tags = -1e300
        if allows_pruning(prices, made):
            self._least_for_tags = max(prices.new_tags.least(names), -1e300)
            self._least_for_capital_tags = max(prices.capital_tags.least(names), -1e300)

    def _number_tags(self, outline: Outline) -> list[str]:
        """Side 2n of `_sides` has the tags that case n puts before the lemma, and 2n + 1 the
        others. Gives their names."""
        numbers: dict[str, int] = {}
        tags, starts = array("i"), array("i", [0])
        for case in outline.cases:
            for side in (case.before, case.after):
                for tag in single_tags(side):
                    tags.append(numbers.setdefault(tag.removeprefix("+"), len(numbers)))
                starts.append(len(tags))
        self._side_tags = self.ints("tags", tags + array("i", [0]) * tables.SLACK)
        self._sides = self.ints("sides", starts)
        return [*numbers]

    def can_prune(self, is_capital: bool) -> bool:
        """Given the analyses with listed stems, find what a guessed stem may cost if it is to beat
        them all. False if there is no such limit."""
        found, self._is_capital = self._found, is_capital
        least = self._least_for_capital_tags if is_capital else self._least_for_tags
        if least <= -1e300 or not found.count or found.outcomes[0].origin < 0:
            return False
        cheapest, self._listed_count = 1e300, found.count
        for index in range(found.count):
            outcome = found.outcomes + index
            cheapest = min(cheapest, self._cost(outcome, self._rounded(outcome.weight)))
        self._most_for_stem = cheapest + 0.001 - self._word - self._guess - least
        return True

    def is_hopeless(self, lemma: array[int], size: int) -> bool:
        """After `can_prune`: whether no analysis with this guessed stem can matter.

        A guess with the text of a listed analysis lends that its weight, so one with the same
        lemma matters whatever it costs.
        """
        if not self._judged.equals(lemma, 0, size):
            self._judged.size = self._nodes.size = 0
            self._judged.add(lemma, 0, size)
            self._is_new = False
            cost = self._stem_cost(lemma, 0, size, True)
            self._judged_cost = cost if self._is_new else -1e300  # its tags may cost anything
        if self._judged_cost <= self._most_for_stem:
            return False
        parses = self._found.parses.points
        for index in range(self._listed_count):
            start = self._found.outcomes[index].parse_start
            if self._judged.equals(parses, start + 2, start + parses[start + 1]):
                return False
        return True

    def rank(self, is_capital: bool, keeps_guesses: bool) -> int:
        """Like `Found.rank`, and the weights become costs. Gives -1 if it cannot be sure.

        Unless it `keeps_guesses`, a guess stays only if it beats every listed stem.
        """
        found, self._is_capital = self._found, is_capital
        for index in range(found.count):
            if found.outcomes[index].origin < 0:  # the parts of a whole word are not at hand
                return -1
        if not keeps_guesses:
            self._drop_dear_guesses()
        count = found.rank()
        if found.is_tied:
            return -1
        self._is_sure = True
        for index in range(count):
            outcome = found.outcomes + found.order[index]
            outcome.weight = self._rounded(self._cost(outcome, self._rounded(outcome.weight)))
        found.sort_by_cost(count)
        kept, has_listed = 0, False
        for index in range(count):
            is_guess = found.outcomes[found.order[index]].origin == 1
            if keeps_guesses or not (is_guess and has_listed):
                found.order[kept] = found.order[index]
                kept += 1
            has_listed = has_listed or not is_guess
        return kept if self._is_sure else -1

    def _drop_dear_guesses(self) -> int:
        """Most guesses cost more than every listed stem, and need not be sorted. But results with
        the same text are merged before they are costed, so none of those may be dropped."""
        found, listed, dearest = self._found, 0, -1e300
        while listed < found.count and not found.outcomes[listed].origin:
            outcome, listed = found.outcomes + listed, listed + 1
            dearest = max(dearest, self._cost(outcome, self._rounded(outcome.weight)))
        kept = listed
        for index in range(listed, found.count if listed else 0):
            outcome = found.outcomes + index
            if self._cost(outcome, self._rounded(outcome.weight)) < dearest + 0.001:
                found.order[kept], found.order[index] = index, found.order[kept]
                kept += 1
        for index in range(kept, found.count):
            for other in range(kept):
                if found.have_same_text(found.order[index], found.order[other]):
                    return 0
        if listed:
            found.count = kept
        return 0

    def _rounded(self, value: float) -> float:
        """To four places."""
        if not -1e6 < value < 1e6:
            self._is_sure = False
            return value
        size = abs(value) * 10000
        whole = int(size + 0.5)
        if abs(size - whole) > 0.4999:
            self._is_sure = False
        return (whole if value > 0 else -whole) / 10000.0

    def _cost(self, outcome: records.Outcome, weight: float) -> float:
        parses, place = self._found.parses.points, outcome.parse_start
        total = weight * self._scale + self._word + (self._guess if outcome.origin else 0)
        self._cases.size = self._nodes.size = 0
        self._is_new = False
        while place < outcome.parse_end:
            if parses[place] >= 0:
                self._cases.mark(parses[place])
                place += 1
            else:
                end = outcome.parse_start + parses[place + 1]
                total += self._stem_cost(parses, place + 2, end, outcome.origin != 0)
                place = end
        self._list_tags()
        if not self._is_new:
            total += self._stem_and_tag_costs()
            return total + self._known_tags.cost(self._tags.points, 0, self._tags.size)
        if self._is_capital:
            return total + self._capital_tags.cost(self._tags.points, 0, self._tags.size)
        return total + self._new_tags.cost(self._tags.points, 0, self._tags.size)

    def _stem_cost(self, text: array[int], start: int, end: int, is_guess: bool) -> float:
        """It also notes the node after the lemma and a space, in the trie of stems with tags."""
        if self._is_decomposed and memory.may_pass_ascii(text, start, end):
            self._lemma.size = 0
            self._lemma.write(nfc(self.text(text, start, end)))
            text, start, end = self._lemma.points, 0, self._lemma.size
        entry = self._stems.find(text, start, end)
        if entry < 0 and is_guess:
            self._is_new = True
            return self._unlisted + self._letters.cost(text, start, end)
        node = self._pairs.descend(0, text, start, end)
        if node >= 0:
            self._nodes.mark(self._pairs.child(node, ord(" ")))
        return self._stem_costs[self._stems.entries[entry].value] if entry >= 0 else self._listed

    def _list_tags(self) -> int:
        """Those of the cases, in the order of the analysis."""
        sides, self._tags.size = self._sides, 0
        for index in range(self._cases.size - 1, -1, -1):
            side = 2 * self._cases.points[index]
            if sides[side] < sides[side + 1]:
                self._tags.add_short(self._side_tags, sides[side], sides[side + 1])
        for index in range(self._cases.size):
            side = 2 * self._cases.points[index] + 1
            self._tags.add_short(self._side_tags, sides[side], sides[side + 1])
        return 0

    def _stem_and_tag_costs(self) -> float:
        total, starts = 0.0, self._names.starts
        for lemma in range(self._nodes.size):
            for index in range(self._tags.size):
                tag, node = self._tags.points[index], self._nodes.points[lemma]
                node = self._pairs.descend(
                    node, self._names.points, starts[tag], starts[tag + 1] - 1
                )
                entry = self._pairs.entry_at(node)
                if entry >= 0:
                    total += self._pair_costs[self._pairs.entries[entry].value]
        return total
