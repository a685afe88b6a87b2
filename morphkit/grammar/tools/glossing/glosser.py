"""Glosses for words, sentences and analyses: lookup says which readings there are, and each is
derived again to see who wrote what."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import groupby, islice

from morphkit.core.results import Result, Results
from morphkit.core.symbols import nfd, symbol_of
from morphkit.core.tags import single_tags
from morphkit.core.tokens import Token, Tokeniser
from morphkit.grammar.model.derivations import Chart, Derivation, is_guessed
from morphkit.grammar.model.lexicon import Irregular, Lexeme
from morphkit.grammar.model.slots import Case
from morphkit.grammar.storage.loaded import LoadedGrammar
from morphkit.grammar.tools.glossing.interlinear import Gloss, GlossedWord, Interlinear
from morphkit.grammar.tools.glossing.morphs import Item, Kind, Lines, as_one_gloss
from morphkit.grammar.tools.glossing.owners import Owned, Owner
from morphkit.grammar.tools.text.past_limits import unless_past_limits

_DERIVATIONS = 1000
"""So many are tried of an analysis that a loop without tags can make in endless ways."""
_REMEMBERED = 4096


class Glosser:
    def __init__(
        self, grammar: LoadedGrammar, guess: str = "fallback", limit: int | None = None,
        most: int | None = None,
    ) -> None:  # fmt: skip
        """Only the `most` best readings of a word are glossed."""
        self._grammar, self._guess, self._limit, self._most = grammar, guess, limit, most
        self._cascade = grammar.cascade
        self._tokeniser = Tokeniser(grammar.alphabet)
        self._tag_glosses = self._cascade.description.get("glosses", {})
        self._word = lru_cache(_REMEMBERED)(self._word_of)

    def text(self, text: str, translation: str = "") -> Interlinear:
        """Words, analyses, or both, with spaces between."""
        if " " in text and " " in self._grammar.alphabet:
            whole = self._analysis(text) or self._word(text)
            if not all(result.guessed for result in whole.results):
                return Interlinear(text, [whole], translation)
        words: list[GlossedWord] = []
        for chunk in text.split():
            analysis = self._analysis(chunk)
            words += [analysis] if analysis else self._words(self._tokeniser.tokens(chunk))
        return Interlinear(text, _with_punctuation_attached(words), translation)

    def _words(self, tokens: list[Token]) -> Iterator[GlossedWord]:
        before, words = "", []
        for word in (self._word(token.text) for token in tokens):
            if not _is_mark(word):
                words.append(word._replace(before=before))
                before = ""
            elif words:
                words[-1] = words[-1]._replace(after=words[-1].after + word.input)
            else:
                before += word.input
        yield from words or [GlossedWord(before, [])]

    def _word_of(self, word: str) -> GlossedWord:
        spelling, results = unless_past_limits(
            word, lambda: self._grammar.analyze_token(word, self._guess, self._limit)
        )
        found = [
            gloss
            for result in results[: self._most]
            for gloss in self._glosses(result, result.text, spelling, word, relaxed=True)
        ]
        return GlossedWord(word, found, note=results.note)

    def _analysis(self, text: str) -> GlossedWord | None:
        """None if it is no analysis. One that has a + but no form is still taken for one."""
        inner = text.strip('.,;:!?"“”‘’()')
        if "+" not in inner or "+" in self._grammar.alphabet or not any(map(str.isalpha, inner)):
            forms = Results() if text.isalnum() else self._grammar.generate(text, self._limit)
            is_analysis = any(form.tags for form in forms)
            return self.forms(text, forms) if is_analysis else None
        if forms := self._grammar.generate(text, self._limit):
            return self.forms(text, forms)
        before, _, after = text.partition(inner)
        word = self.forms(inner, self._grammar.generate(inner, self._limit))
        return word._replace(before=before, after=after)

    def forms(self, analysis: str, forms: Results) -> GlossedWord:
        found = [g for f in forms[: self._most] for g in self._glosses(f, analysis, f.text, f.text)]
        return GlossedWord(analysis, found, note=forms.note)

    def _glosses(
        self, result: Result, analysis: str, spelling: str, word: str, relaxed: bool = False
    ) -> list[Gloss]:
        """The best for each meaning of its stems. `word` is `spelling` as it was written."""
        found: dict[tuple[str, ...], Lines] = {}
        for irregular in self._cascade.irregular.get(analysis, ()):
            if irregular.forms:
                items = self._irregular_items(irregular)
                found.setdefault(_meaning(items), Lines([word], [Owner(0)], items))
        for derivation, owned, form in self._derivations(result, analysis, spelling, relaxed):
            items = [*map(self._item, derivation)]
            if _meaning(items) not in found:
                symbols = _as_written([*map(symbol_of, form)], word)
                found[_meaning(items)] = Lines(symbols, owned.owners(form), items)
        if not found:  # it lies beyond the shortest of infinitely many forms at some step
            stems = [Item(as_one_gloss(lemma), "stem") for lemma in result.lemmas]
            tags = Item(self._tags("".join(result.tags)), "affix")
            found[()] = Lines([word], [Owner(0)], [*stems, tags])
        return [
            Gloss(result.text, x.segments, x.gloss, word, analysis, *result[1:], x.morphs)
            for x in found.values()
        ]

    def _derivations(
        self, result: Result, analysis: str, word: str, relaxed: bool
    ) -> list[tuple[Derivation, Owned, tuple[int, ...]]]:
        """Those that make the word, best first. Guesses count only if the result is one."""
        chart, found = Chart(self._cascade, analysis), []
        for derivation in islice(chart, _DERIVATIONS if chart.endless else None):
            if result.guessed or not is_guessed(derivation):
                owned = Owned(self._cascade, derivation, relaxed)
                if form := owned.find(word):
                    found.append((round(form[1], 4), derivation, owned, form[0]))
                    if chart.endless:
                        break
        return [each[1:] for each in sorted(found, key=lambda each: each[0])]

    def _item(self, item: Lexeme | Case) -> Item:
        if isinstance(item, Case):
            own = item.definition.get("gloss") if isinstance(item.definition, dict) else None
            kind: Kind = "clitic" if item.clitic else "affix"
            return Item(self._tags(item.tags), kind, own and as_one_gloss(own))
        given = self._cascade.lexicon_of(item).features(item.row).get("gloss", "")
        gloss = as_one_gloss(given if isinstance(given, str) else next(iter(given), ""))
        return Item(gloss or as_one_gloss(item.lemma), "stem")

    def _irregular_items(self, irregular: Irregular) -> list[Item]:
        lexeme, before, after, _ = irregular
        cases = self._cascade.graph.spelling(self._cascade.lexicon_of(lexeme).top, before, after)
        return [self._item(item) for item in (lexeme, *(cases or ()))]

    def _tags(self, tags: str) -> str:
        singles = [tags] if tags in self._tag_glosses else single_tags(tags)
        glosses = (self._tag_glosses.get(tag, tag.strip("+").upper()) for tag in singles)
        return ".".join(filter(None, map(as_one_gloss, glosses)))


def _meaning(items: Iterable[Item]) -> tuple[str, ...]:
    return tuple(item.gloss for item in items if item.kind == "stem")


def _is_mark(word: GlossedWord) -> bool:
    return not word.results and not any(map(str.isalnum, word.input))


def _with_punctuation_attached(words: list[GlossedWord]) -> list[GlossedWord]:
    """A mark between spaces goes with the word before it, or at the start with the next."""
    kept: list[GlossedWord] = []
    before = ""
    for is_mark, group in groupby(words, _is_mark):
        own = [*group]
        if not is_mark:
            kept += own[0]._replace(before=before + own[0].before), *own[1:]
        elif kept:
            kept[-1] = kept[-1]._replace(after=" ".join([kept[-1].after, *(w.input for w in own)]))
        else:
            before = "".join(f"{word.input} " for word in own)
    return kept or words


def _as_written(symbols: list[str], word: str) -> list[str]:
    """With the capitals that the word has."""
    letters = nfd(word)
    if len(letters) != sum(len(nfd(symbol)) for symbol in symbols):
        return symbols
    written = iter(letters)
    return ["".join(islice(written, len(nfd(symbol)))) for symbol in symbols]
