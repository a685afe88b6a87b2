"""What becomes of a derivation that a search has found for a word. Compiled with arrivals.pxd."""

from __future__ import annotations

from array import array

from morphkit.lookup import records, tables
from morphkit.lookup.derivations import Derivations
from morphkit.lookup.found import Found
from morphkit.lookup.inventory import Inventory
from morphkit.lookup.memory import Memory
from morphkit.lookup.runner import Runner
from morphkit.lookup.structures import Records
from morphkit.lookup.tables import Outline
from morphkit.lookup.texts import Text


class Arrivals(Memory):
    """A derivation is `count` items, and the `text` in which its stems lie."""

    def __init__(
        self, outline: Outline, inventory: Inventory, runner: Runner, found: Found
    ) -> None:
        self._inventory, self._runner, self._found = inventory, runner, found
        self._relaxed, self._all_approximate = outline.relaxed, outline.approximate
        flags = array("i", [case.approximate for case in outline.cases])
        self._approximate, self._any_approximate = self.ints("approximate", flags), any(flags)
        self.may_confirm = self._any_approximate or self._all_approximate
        self._spelled = Text()
        self.kept: Derivations | None = None

    def keep_derivations(self, most: int) -> Derivations:
        """From now on. The walker must then hand over every derivation, as it does to confirm."""
        self.kept, self.may_confirm = Derivations(self._inventory, most), True
        return self.kept

    def expect(self, word: array[int], start: int, end: int, guessing: bool) -> None:
        """Keep analyses of this word: those with a guessed stem, or else those with none."""
        self._word, self._start, self._end, self._guessing = word, start, end, guessing
        self._is_doubted = self._all_approximate
        self.may_confirm = self._any_approximate or self._is_doubted or self.kept is not None

    def doubt(self) -> None:
        """Confirm every path of the machine for this word."""
        self._is_doubted = self.may_confirm = True

    def arrive(
        self, items: Records[records.Item], count: int, text: array[int], weight: float
    ) -> int:
        """For a path of the machine, which may allow too much for some steps."""
        if self._guessing and not self.is_wanted(items, count, text):
            return 0
        approximate = self._is_doubted
        for index in range(count if self._any_approximate else 0):
            case = items[index].case
            approximate = approximate or (case != tables.A_STEM and self._approximate[case] != 0)
        if approximate:
            return self.confirm(items, count, text)
        return self.add(items, count, text, weight)

    def is_wanted(self, items: Records[records.Item], count: int, text: array[int]) -> bool:
        """Whether it guesses exactly if guesses are expected, and guesses no listed lemma."""
        guessed = False
        for index in range(count):
            item = items + index
            if item.case == tables.A_STEM and item.line == tables.GUESSED_LEMMA:
                guessed, lexicon = True, self._inventory.lexicons[item.kind]
                if self._inventory.is_listed(text, item.start, item.end, lexicon):
                    return False
        return guessed == self._guessing

    def confirm(self, items: Records[records.Item], count: int, text: array[int]) -> int:
        """Run it forward, and add it, with the runner's weight, if that gives the word."""
        runner = self._runner
        runner.run(items, count, text, self._relaxed)
        for form in range(runner.first, runner.count):
            self._spelled.size = 0
            runner.spell(form, self._spelled)
            if self._spelled.equals(self._word, self._start, self._end):
                self.add(items, count, text, runner.forms[form].weight)
        return 0

    def add(self, items: Records[records.Item], count: int, text: array[int], weight: float) -> int:
        if not count or items[0].case != tables.A_STEM:  # the tables are damaged
            return 0
        if self.kept is not None:
            self.kept.keep(self._found.count, items, count, text, weight)
        self._inventory.write_analysis(items, count, text, self._found.texts)
        self._found.note(items, count, text)
        self._found.finish(weight, self._guessing)
        return 0
