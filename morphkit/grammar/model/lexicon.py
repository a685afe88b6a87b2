"""One lexicon, built: its stems by class, its guesses, its irregular forms and its slots."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, cached_property, partial
from itertools import islice, product
from typing import NamedTuple

from pynini import Fst

from morphkit.core.errors import MorphkitError, blame, suggest
from morphkit.core.located import where_of
from morphkit.fst import fsts, spelling
from morphkit.fst.acceptors import Dfa, acceptor
from morphkit.grammar.model.builder import Builder
from morphkit.grammar.model.slots import build_slots
from morphkit.grammar.model.stems import Details, features_of, read_stems
from morphkit.grammar.syntax.nodes import Entries, listed
from morphkit.lookup.inflection import Choice, Inflection, StemClass
from morphkit.lookup.narrowing import Narrowing
from morphkit.process.copy.sites import nonempty
from morphkit.process.step import Step


class Lexeme(NamedTuple):
    lemma: str
    stem: str
    stem_class: int
    guessed: bool = False


class Guess(NamedTuple):
    stems: Fst
    """Only as longest match reads them, since that is how `generate` will."""
    stem_class: int


class Lexicon:
    def __init__(self, name: str, node: Entries, slots: list[Entries], builder: Builder) -> None:
        self.name = name
        self.alphabet = builder.alphabet
        self.stems = read_stems(node, builder.alphabet, builder.sources)
        guesses = [
            each if isinstance(each, dict) else {"pattern": each}
            for each in listed(node.get("guess", []))
        ]
        guessed = [Details(features=features_of(each, "pattern")) for each in guesses]
        features = self.stems.columns.union(*(each.features for each in guessed))
        self.slots = build_slots(slots, features - {"stem", "lemma"}, builder)
        self._classes = [StemClass({})]
        self._class_numbers = {repr(self._classes[0]): 0}
        self.inflection = Inflection([slot.cases for slot in self.slots], self._classes)
        self.tested = {
            key for s in self.slots for c in s.cases for key in [*c.required, *c.excluded]
        }

        self.irregular: dict[tuple[str, str], list[str]] = {}
        """The forms for a lemma and its tags."""
        self._overridden: dict[str, set[str]] = {}
        self.lemmas = list(self.stems.texts)
        for index, details in self.stems.details.items():
            self.lemmas[index] = details.lemma or self.lemmas[index]
            self._add_irregular(str(self.lemmas[index]), details)
        self.classes = [0] * len(self.lemmas)
        for index, lemma in enumerate(self.lemmas if self.stems.details else ()):
            details = self.stems.details.get(index) or Details()
            self.classes[index] = self._class_of(details, self._overridden.get(lemma, ()))
        guessable = cache(partial(self._guessable, builder=builder))
        self.guesses = [
            Guess(guessable(each["pattern"]), self._class_of(details, ()))
            for each, details in zip(guesses, guessed, strict=True)
        ]

    def _add_irregular(self, lemma: str, details: Details) -> None:
        for tags, forms in details.forms.items():
            spelled = self._as_the_slots_write(tags)
            self.irregular.setdefault((lemma, spelled), []).extend(map(str, forms))
            self._overridden.setdefault(lemma, set()).add(spelled)

    def _as_the_slots_write(self, tags: str) -> str:
        """A table's header may have its tags in another case."""
        if self.inflection.spells(tags):
            return str(tags)
        slots = [[c._replace(tags=c.tags.casefold()) for c in s] for s in self.inflection.slots]
        folded = Inflection(slots, []).spelling(tags.casefold())
        if len(found := set(map(self.inflection.tags_of, folded))) == 1:
            return found.pop()
        known = islice(self.tag_strings(), 2000)
        cause = f"no word of '{self.name}' has the tags '{tags}'"
        raise MorphkitError(cause, where_of(tags), suggest(tags, known))

    def _class_of(self, details: Details, overridden: Iterable[str]) -> int:
        features = {k: sorted(v) for k, v in sorted(details.features.items()) if k in self.tested}
        stem_class = StemClass(features, tuple(sorted(overridden)))
        number = self._class_numbers.setdefault(repr(stem_class), len(self._classes))
        if number == len(self._classes):
            self._classes.append(stem_class)
        return number

    def _guessable(self, text: str, builder: Builder) -> Fst:
        with blame(where_of(text), f"the guess of {self.name}"):
            stems = acceptor(builder.notation.pattern(text), self.alphabet)
            stems = fsts.compose(stems, spelling.longest_match_strings(self.alphabet))
            stems = nonempty(stems)
        if fsts.is_empty(stems):
            raise MorphkitError(f"the guess '{text}' matches no stem", where_of(text), "Widen it.")
        return stems

    def guesses_by_pattern(self) -> list[tuple[Fst, list[int]]]:
        """Each pattern once, with the classes that it is guessed for."""
        grouped: dict[int, tuple[Fst, list[int]]] = {}
        for stems, stem_class in self.guesses:
            grouped.setdefault(id(stems), (stems, []))[1].append(stem_class)
        return list(grouped.values())

    @cached_property
    def narrowing(self) -> Narrowing:
        return Narrowing(self.inflection)

    def tag_strings(self) -> Iterator[str]:
        """The tags of every cell of the paradigm, whatever the conditions."""
        entries = [dict.fromkeys(case.tags for case in slot.cases) for slot in self.slots]
        return map("".join, product(*entries))

    def processes(self, choice: Choice) -> list[Step]:
        return [slot.processes[case] for slot, case in zip(self.slots, choice, strict=True)]

    def _index(self, keys: Sequence[str]) -> dict[str, list[Lexeme]]:
        index: dict[str, list[Lexeme]] = {}
        lexemes = map(Lexeme, self.lemmas, self.stems.texts, self.classes)
        for key, lexeme in zip(keys, lexemes, strict=True):
            index.setdefault(key, []).append(lexeme)
        return index

    @cached_property
    def by_lemma(self) -> dict[str, list[Lexeme]]:
        return self._index(self.lemmas)

    @cached_property
    def by_stem(self) -> dict[str, list[Lexeme]]:
        return self.by_lemma if self.lemmas == self.stems.texts else self._index(self.stems.texts)

    @cached_property
    def _guess_tables(self) -> list[Dfa]:
        return [Dfa(guess.stems) for guess in self.guesses]

    def has_lemma(self, lemma: str) -> bool:
        return lemma in self.by_lemma

    def lexemes(self, lemma: str) -> list[Lexeme]:
        """The listed stems of a lemma; or, if there are none, what it can be guessed to be."""
        return self.by_lemma.get(lemma) or self.guessed(lemma)

    def guessed(self, lemma: str) -> list[Lexeme]:
        """What a lemma would be guessed to be, were it not listed."""
        if not self.guesses or not self.alphabet.can_read(lemma):
            return []
        labels = self.alphabet.read(lemma)
        return [
            Lexeme(lemma, lemma, guess.stem_class, guessed=True)
            for guess, table in zip(self.guesses, self._guess_tables, strict=True)
            if table.accepts(labels)
        ]

    def acceptor_of(self, texts: Iterable[str]) -> Fst:
        return fsts.trie(self.alphabet.read(text) for text in texts if self.alphabet.can_read(text))

    @cached_property
    def listed_stems(self) -> Fst:
        return self.acceptor_of(self.by_stem)

    @cached_property
    def listed_lemmas(self) -> Fst:
        return (
            self.listed_stems if self.by_lemma is self.by_stem else self.acceptor_of(self.by_lemma)
        )
