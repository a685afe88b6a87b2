"""Every form of one lemma."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

from morphkit.core import limits
from morphkit.core.display import Displayable
from morphkit.core.results import Results
from morphkit.grammar.model.lexicon import Lexicon
from morphkit.grammar.storage.loaded import LoadedGrammar
from morphkit.grammar.tools.explain import why_no_stem


@dataclass(frozen=True)
class Paradigm(Displayable):
    """`cells` maps tags to forms, in the order of the slots. With no cells, `note` says why."""

    lemma: str
    cells: dict[str, Results]
    note: str | None = None

    def __str__(self) -> str:
        rows = (f"{self.lemma}{t}\t{', '.join(f.texts) or '+?'}" for t, f in self.cells.items())
        return "\n".join(rows) or self.note or ""


def cells_of(lexicon: Lexicon, lemma: str) -> Iterator[str]:
    """The tags that the conditions let this lemma take."""
    lexemes = lexicon.lexemes(lemma)
    size = math.prod(len({case.tags for case in slot.cases}) for slot in lexicon.slots)
    limits.check("results", size, f"the paradigm of '{lemma}'")
    for tags in lexicon.tag_strings():
        if (lemma, tags) in lexicon.irregular or any(
            lexicon.inflection.choices(tags, lexeme.stem_class) for lexeme in lexemes
        ):
            yield tags


def paradigm(grammar: LoadedGrammar, lemma: str) -> Paradigm:
    """From the lexicons that list the lemma; if none does, from those that can guess it."""
    cascade = grammar.cascade
    lexicons = [lexicon for lexicon in cascade.lexicons if lemma in lexicon.by_lemma]
    lexicons = lexicons or [lexicon for lexicon in cascade.lexicons if lexicon.lexemes(lemma)]
    cells = {t: grammar.generate(lemma + t) for each in lexicons for t in cells_of(each, lemma)}
    return Paradigm(lemma, cells, None if lexicons else why_no_stem(cascade, lemma))
