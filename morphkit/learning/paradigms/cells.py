"""The cells of one part of speech: their regular processes, and what each lemma does in each."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cache
from heapq import nsmallest
from itertools import chain, islice
from typing import NamedTuple

from morphkit.learning.alignment import shared_end, shared_start
from morphkit.learning.hypotheses import Steps, run
from morphkit.learning.inventory import Inventory
from morphkit.learning.paradigms.allomorphs import Allomorphs
from morphkit.learning.paradigms.analogy import Evidence, Odds, Proportions
from morphkit.learning.paradigms.clusters import clusters_of
from morphkit.learning.paradigms.conditions import Conditions
from morphkit.learning.paradigms.defaults import Default, default_of, guarded
from morphkit.learning.paradigms.operations import Describer, halves

Tags = tuple[str, ...]
Table = Mapping[tuple[str, Tags], str]
"""The form for a lemma and the tags of a cell, both coded."""
FRONT, BACK = 0, 1
_MOST_EVIDENCE, _MOST_SOURCES = 24, 16
_SHORT_LIST = 3
_THIN = 4
"""With fewer lemmas than this to go by, a lemma's cluster is asked too."""
_EDGES = (6, 5, 4, 3)


class Way(NamedTuple):
    """How a form is made: on each side by this operation, or with None by the regular one."""

    front: Steps | None = None
    back: Steps | None = None


class Side:
    """One side of one cell."""

    def __init__(self, allomorphs: Allomorphs, default: Default, at_end: bool) -> None:
        self.allomorphs, self.regular = allomorphs, default.steps
        self._odds, self._at_end, self._choices = Odds(allomorphs), at_end, default.choices
        self._options: list[tuple[Steps, Evidence]] = []
        left = allomorphs.seen
        for number, choice in enumerate(default.choices):
            taken = left & choice.condition.words & allomorphs.applies[choice.steps]
            self._options.append((guarded(choice), Evidence(number, taken)))
            left &= ~taken
        self._alike: dict[str, int] = {}
        for lemma, (word, _) in allomorphs.rows.items():
            for edge in chain(*self._edges(word)):
                self._alike[edge] = self._alike.get(edge, 0) | 1 << lemma

    def _edges(self, word: str) -> list[list[str]]:
        """Its endings and, for the front, its beginnings too; the longest first."""
        ends, starts = [f"{word}\n"[-n:] for n in _EDGES], [f"\n{word}"[:n] for n in _EDGES]
        return [ends] if self._at_end else [starts, ends]

    def likeliest(self, word: str, evidence: list[Evidence]) -> Steps | None:
        if len(self.allomorphs.groups) < 2:
            return None
        for steps, shape in self._options:
            if (regular := run(steps, word)) is not None:
                edges = (next(filter(self._alike.get, each), "") for each in self._edges(word))
                alike = [Evidence(edge, self._alike[edge]) for edge in edges if edge]
                return self._odds.best(word, regular, shape, evidence + alike)
        return None

    def spelled_out(self, steps: Steps | None, word: str) -> Steps | None:
        """A long regular process would be built anew into each class, so its choice is named."""
        if steps is not None or len(self._choices) <= _SHORT_LIST:
            return steps
        options = zip(self._options, self._choices, strict=True)
        return next(c.steps for (guarded, _), c in options if run(guarded, word) is not None)

    def giving(self, word: str, result: str, lemma: int = -1) -> list[Steps | None]:
        """The way to get this result, in a list; an empty one if it is irregular."""
        if run(self.regular, word) == result:
            return [None]
        if lemma in self.allomorphs.taken:
            return [self.allomorphs.taken[lemma]]
        return list(islice((s for s in self.allomorphs.groups if run(s, word) == result), 1))


class Cells:
    def __init__(
        self, table: Table, inventory: Inventory, advance: Callable[[int], None] = lambda _: None
    ) -> None:
        self.table = table
        self.lemmas = sorted({lemma for lemma, _ in table})
        self.tags = list(dict.fromkeys(tags for _, tags in table))
        self._numbers = {lemma: number for number, lemma in enumerate(self.lemmas)}
        self._cells = {tags: number for number, tags in enumerate(self.tags)}
        forms: list[dict[int, str]] = [{} for _ in self.tags]
        self._shown: list[list[int]] = [[] for _ in self.lemmas]
        for (lemma, tags), form in sorted(table.items()):
            forms[self._cells[tags]][self._numbers[lemma]] = form
            self._shown[self._numbers[lemma]].append(self._cells[tags])
        self._halves: list[list[dict[int, str]]] = [[], []]
        self.sides: list[tuple[Side, Side]] = []
        describer = Describer(inventory)
        self._describe = cache(describer.fronts), describer.backs
        for cell in forms:
            self.sides.append(self._learn(cell, inventory))
            advance(len(cell))
        self._proportions = [
            Proportions(self.lemmas, self._halves[side], [s[side].allomorphs for s in self.sides])
            for side in (FRONT, BACK)
        ]
        self._whole = Proportions(self.lemmas, forms, [s[FRONT].allomorphs for s in self.sides])
        allomorphs = [side.allomorphs for sides in self.sides for side in sides]
        self._clusters = clusters_of(allomorphs, len(self.lemmas))
        self._known = cache(self._evidence)

    def _learn(self, forms: Mapping[int, str], inventory: Inventory) -> tuple[Side, Side]:
        split = {n: halves(self.lemmas[n], form, inventory) for n, form in forms.items()}
        for side in (FRONT, BACK):
            self._halves[side].append({n: each[side] for n, each in split.items()})
        lemmas, fronted = {n: self.lemmas[n] for n in forms}, self._halves[FRONT][-1]
        front = Allomorphs({n: (lemmas[n], fronted[n]) for n in forms}, self._describe[FRONT])
        back = Allomorphs({n: (fronted[n], forms[n]) for n in forms}, self._describe[BACK])
        opening = default_of(front, _conditions(front, lemmas, inventory, (False, True)))
        conditions = _conditions(back, fronted, inventory, (True,))
        closing = default_of(back, conditions)
        if opening.right != front.seen:
            # The two halves of a circumfix go together, so the regular ones must too.
            tied = default_of(back, conditions, opening.right)
            gain = (tied.right & opening.right).bit_count() - (
                closing.right & opening.right
            ).bit_count()
            closing = tied if gain > 1 + opening.right.bit_count() / 20 else closing
        return Side(front, opening, False), Side(back, closing, True)

    def steps(self, tags: Tags, way: Way) -> Steps:
        sides = zip(self.sides[self._cells[tags]], way, strict=True)
        return sum((side.regular if own is None else own for side, own in sides), ())

    def form(self, lemma: str, tags: Tags) -> tuple[str | None, Way | None]:
        """The form, attested or else the likeliest, and its way; None if it is irregular."""
        if tags not in self._cells:
            return None, None
        if lemma not in self._numbers:
            return run(self.steps(tags, Way()), lemma), Way()
        number, cell = self._numbers[lemma], self._cells[tags]
        front, back = self.sides[cell]
        if (form := self.table.get((lemma, tags))) is not None:
            if run(front.regular + back.regular, lemma) == form:
                return form, Way()
            fronted = self._halves[FRONT][cell][number]
            fronts, backs = front.giving(lemma, fronted, number), back.giving(fronted, form, number)
        else:
            evidence, quirks = self._known(number)
            cluster, seen = self._clusters[number], front.allomorphs.seen
            if cluster and sum((each.lemmas & seen).bit_count() for each in evidence) < _THIN:
                evidence = [*evidence, Evidence(("cluster", cluster.bit_length()), cluster)]
            fronted, fronts = self._filled(FRONT, number, cell, lemma, evidence, quirks[FRONT])
            if own := next((s for s in fronts if s in front.allomorphs.groups), None):
                evidence = [*evidence, _taking(front.allomorphs, own)]
            form, backs = self._filled(BACK, number, cell, fronted, evidence, quirks[BACK])
            if len(odd := list(dict.fromkeys(quirks[FRONT] + quirks[BACK]))) > 1:
                # A stem of its own may not part into halves as the others do.
                whole = self._whole.carried_over(number, self._sources(number, odd), cell, form)
                if whole != form:
                    return whole, None
        if not (fronts and backs):
            return form, None
        if fronts == backs == [None]:
            return form, Way()
        return form, Way(front.spelled_out(fronts[0], lemma), back.spelled_out(backs[0], fronted))

    def _evidence(self, lemma: int) -> tuple[list[Evidence], tuple[list[int], list[int]]]:
        """What a lemma does in its cells; and for each side, the cells where few do as it does."""
        evidence: list[Evidence] = []
        shares: list[float] = []
        quirks: tuple[list[int], list[int]] = ([], [])
        for cell in self._shown[lemma]:
            for index, side in enumerate(self.sides[cell]):
                steps = side.allomorphs.taken.get(lemma)
                group = 0 if steps is None else side.allomorphs.groups[steps]
                if group.bit_count() < min(4, len(side.allomorphs.rows) / 4):
                    quirks[index].append(cell)
                if group and group != side.allomorphs.seen:
                    evidence.append(_taking(side.allomorphs, steps or ()))
                    shares.append(group.bit_count() / len(side.allomorphs.rows))
        # To do what nearly all do tells least.
        telling = nsmallest(_MOST_EVIDENCE, range(len(evidence)), key=shares.__getitem__)
        return [evidence[index] for index in sorted(telling)], quirks

    def _sources(self, lemma: int, quirks: list[int]) -> list[int]:
        """The cells to reason from: up to half of them quirky."""
        cells = dict.fromkeys(quirks[: _MOST_SOURCES // 2] + self._shown[lemma])
        return list(cells)[:_MOST_SOURCES]

    def _filled(
        self,
        index: int,
        lemma: int,
        cell: int,
        word: str,
        evidence: list[Evidence],
        quirks: list[int],
    ) -> tuple[str, list[Steps | None]]:
        side, text = self.sides[cell][index], self.lemmas[lemma]
        steps = side.likeliest(word, evidence)
        chosen = side.regular if steps is None else steps
        if quirks:
            usual = run(chosen, text) or text
            sources = self._sources(lemma, quirks)
            half = self._proportions[index].carried_over(lemma, sources, cell, usual)
            changed = len(text) - shared_start(text, half) if index == BACK else len(text)
            if half != usual and changed <= shared_end(text, word):
                result = word[: len(word) - changed] + half[len(text) - changed :]
                return result, side.giving(word, result)
        return run(chosen, word) or word, [steps]


def _taking(allomorphs: Allomorphs, steps: Steps) -> Evidence:
    group = allomorphs.groups[steps]
    return Evidence((allomorphs, group.bit_length()), group, allomorphs)


def _conditions(
    allomorphs: Allomorphs, words: Mapping[int, str], inventory: Inventory, ends: tuple[bool, ...]
) -> Conditions:
    varied = len(allomorphs.groups) > 1
    return Conditions(words, inventory, ends if varied else ())
