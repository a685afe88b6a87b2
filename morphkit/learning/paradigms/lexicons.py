"""All that is learnt of one part of speech: its slots, its classes and its irregular forms."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from zlib import crc32

from morphkit.learning.hypotheses import run
from morphkit.learning.inventory import Inventory
from morphkit.learning.paradigms.cells import Cells, Table, Tags, Way
from morphkit.learning.paradigms.classes import InflectionClass, classes_of
from morphkit.learning.paradigms.slots import Factoring, factorings

Attested = Mapping[tuple[str, Tags], Sequence[str]]
"""The forms of a lemma in a cell, once for each row."""

_PARTS_OF_SPEECH = {
    "N": "noun", "PROPN": "name", "V": "verb", "ADJ": "adjective", "ADV": "adverb",
    "PRO": "pronoun", "NUM": "numeral", "DET": "determiner", "ADP": "adposition",
    "AUX": "auxiliary",
}  # fmt: skip


def lexicon_name(tags: Tags) -> str:
    """By UniMorph's part of speech; a participle, V.PTCP, is a verb."""
    names = (_PARTS_OF_SPEECH.get(tag.partition(".")[0]) for tag in tags[:1])
    return next(filter(None, names), "word")


def by_lexicon(attested: Attested) -> dict[str, Attested]:
    parts: dict[str, dict[tuple[str, Tags], Sequence[str]]] = defaultdict(dict)
    for key, forms in attested.items():
        parts[lexicon_name(key[1])][key] = forms
    return dict(parts)


class Lexicon:
    def __init__(
        self, attested: Attested, inventory: Inventory, advance: Callable[[int], None]
    ) -> None:
        self.attested, self._inventory = attested, inventory
        self.lemmas = sorted({lemma for lemma, _ in attested}, key=inventory.decode)
        table = _one_form_each(attested)
        self.factoring = _best_factoring(table, inventory)
        self.cells = Cells(self.factoring.inner, inventory, advance)
        advance(len(table) - len(self.factoring.inner))

    def likeliest(self, lemma: str, tags: Tags) -> str | None:
        return _likeliest(lemma, tags, self.factoring, self.cells)

    @cached_property
    def _filled(self) -> tuple[dict[str, dict[Tags, Way]], dict[str, dict[Tags, str]]]:
        """The ways and the results of the inner cells in which a lemma is not regular."""
        ways: dict[str, dict[Tags, Way]] = defaultdict(dict)
        results: dict[str, dict[Tags, str]] = defaultdict(dict)
        for lemma in self.lemmas:
            for tags in self.cells.tags:
                result, way = self.cells.form(lemma, tags)
                if result and way != Way():
                    results[lemma][tags] = result
                    ways[lemma] |= {tags: way} if way else {}
        return ways, results

    def _result(self, lemma: str, tags: Tags, way: Way) -> str | None:
        return run(self.cells.steps(tags, way), lemma)

    @cached_property
    def classes(self) -> list[InflectionClass]:
        ways, results = self._filled

        def suits(lemma: str, tags: Tags, way: Way) -> bool:
            wanted = results[lemma].get(tags) or self._result(lemma, tags, Way())
            return self._result(lemma, tags, way) == wanted

        # Each departure is a process to compile, so a large table asks more of one.
        return classes_of(ways, suits, 2 + len(self.lemmas) // 500)

    @cached_property
    def memberships(self) -> dict[str, list[int]]:
        """The classes of each lemma, which count from 1."""
        found = defaultdict(list)
        for number, each in enumerate(self.classes, 1):
            for lemma in each.lemmas:
                found[lemma].append(number)
        return found

    def _by_class(self, lemma: str, inner: Tags) -> str | None:
        ways = (self.classes[number - 1].ways.get(inner) for number in self.memberships[lemma])
        return self._result(lemma, inner, next(filter(None, ways), Way()))

    @cached_property
    def bases(self) -> dict[str, dict[Tags, str]]:
        """Irregular stems that outer slots build on. They need an entry that has its own tags."""
        if not self.factoring.outer or not self.factoring.inner_tags_come_first:
            return {}
        return {
            lemma: {t: s for t, s in stems.items() if t and s != self._by_class(lemma, t)}
            for lemma, stems in self._filled[1].items()
        }

    def _by_rule(self, lemma: str, tags: Tags) -> str | None:
        inner, *outer = self.factoring.parts(tags)
        if inner not in self.cells.tags:
            return None
        stem = self.bases.get(lemma, {}).get(inner) or self._by_class(lemma, inner)
        return _affixed(stem, outer, self.factoring)

    def irregular(self) -> Iterator[tuple[str, Tags, list[str]]]:
        """The forms that no rule gives: those of the table, then those that analogy suggests."""
        decode = self._inventory.decode
        for (lemma, tags), forms in self.attested.items():
            if {decode(form) for form in forms} != {decode(self._by_rule(lemma, tags) or "")}:
                yield lemma, tags, list(dict.fromkeys(forms))
        cells: dict[Tags, list[Tags]] = defaultdict(list)
        for tags in dict.fromkeys(tags for _, tags in self.attested):
            cells[self.factoring.parts(tags)[0]].append(tags)
        for lemma, results in self._filled[1].items():
            for inner, stem in results.items():
                for tags in (tags for tags in cells[inner] if (lemma, tags) not in self.attested):
                    form = _affixed(stem, self.factoring.parts(tags)[1:], self.factoring)
                    if form and form != self._by_rule(lemma, tags):
                        yield lemma, tags, [form]


def _likeliest(lemma: str, tags: Tags, factoring: Factoring, cells: Cells) -> str | None:
    inner, *outer = factoring.parts(tags)
    return _affixed(cells.form(lemma, inner)[0], outer, factoring)


def _affixed(word: str | None, entries: Sequence[Tags], factoring: Factoring) -> str | None:
    for tags, slot in zip(entries, factoring.outer, strict=True):
        word = run(slot.entries[tags], word) if word and tags in slot.entries else None
    return word


def _one_form_each(attested: Attested) -> Table:
    """Of several forms, the one in most rows; then the one whose edges are usual in its cell."""
    edges = Counter(
        edge
        for (_, tags), forms in attested.items()
        for form in forms
        for edge in ((tags, 0, form[:2]), (tags, 1, form[-2:]))
    )
    return {
        (lemma, tags): max(
            forms, key=lambda f: (forms.count(f), edges[tags, 0, f[:2]] + edges[tags, 1, f[-2:]])
        )
        for (lemma, tags), forms in attested.items()
    }


def _best_factoring(table: Table, inventory: Inventory) -> Factoring:
    """The one with most slots that foresees rows as well as any, tried on at most some 3,000."""
    found = factorings(table, inventory)
    parts = {tags: found[-1].parts(tags) for tags in {tags for _, tags in table}}
    regular = sum(
        _affixed(found[-1].inner.get((lemma, parts[tags][0])), parts[tags][1:], found[-1]) == form
        for (lemma, tags), form in table.items()
    )
    if regular >= 0.99 * len(table):
        return found[-1]
    share = -(-len(table) // 3_000)
    rows = [row for row in table.items() if crc32(row[0][0].encode()) % share == 0]
    held_out, shown = dict(rows[::5]), dict(row for n, row in enumerate(rows) if n % 5)
    scores = []
    for trial in factorings(shown, inventory)[: len(found)]:
        cells = Cells(trial.inner, inventory)
        scores.append(sum(_likeliest(*key, trial, cells) == form for key, form in held_out.items()))
    bar = max(scores) - 0.01 * len(held_out)
    return found[max(depth for depth, score in enumerate(scores) if score >= bar)]
