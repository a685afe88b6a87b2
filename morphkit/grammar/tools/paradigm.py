"""Every form of one lemma."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass

from morphkit.core import limits
from morphkit.core.display import Displayable
from morphkit.core.results import Results
from morphkit.core.tags import single_tags
from morphkit.grammar.model.cascade import Cascade
from morphkit.grammar.model.cells import Cells, is_derivation
from morphkit.grammar.model.lexicon import Lexicon, Sides
from morphkit.grammar.model.slots import Case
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


def cell_routes(
    cascade: Cascade, lexicon: Lexicon, lemma: str, tags: Collection[str] = (), depth: int = 0
) -> Cells:
    """The ways that a lemma can take, with all these tags and no compound."""
    cells = cascade.cells_of({lexeme.group for lexeme in lexicon.lexemes(lemma)})
    cells = cells.where(lambda label: not (isinstance(label, Case) and label.compound))
    return cells.at_most(depth, is_derivation).accepted(
        frozenset(tags),
        lambda missing, label: missing - label.singles if isinstance(label, Case) else missing,
        lambda missing: not missing,
    )


def cells_of(
    cascade: Cascade, lexicon: Lexicon, lemma: str, tags: Collection[str] = (), depth: int = 0
) -> list[Sides]:
    """The tags that the conditions let this lemma take, in the order of the slots."""
    paths = cell_routes(cascade, lexicon, lemma, tags, depth).listed()
    ways = [[case for case in path if isinstance(case, Case)] for path in paths]
    for lexeme, before, after, _ in lexicon.irregular.values():
        if lexeme.lemma == lemma and {*single_tags(before), *single_tags(after)} >= {*tags}:
            way = cascade.graph.spelling(lexicon.top, before, after) or []
            ways += [way] * (sum(case.leaves for case in way) <= depth)
    firsts = {(c.slot, c.tags): c.number for c in reversed(cascade.graph.cases)}
    ways.sort(key=lambda way: [firsts[case.slot, case.tags] for case in way])
    sides = (("".join(c.before for c in w[::-1]), "".join(c.after for c in w)) for w in ways)
    return [*dict.fromkeys(sides)]


def paradigm(grammar: LoadedGrammar, lemma: str) -> Paradigm:
    """From the lexicons that list the lemma; if none does, from those that can guess it."""
    cascade = grammar.cascade
    lexicons = [lexicon for lexicon in cascade.lexicons if lemma in lexicon.by_lemma]
    lexicons = lexicons or [lexicon for lexicon in cascade.lexicons if lexicon.lexemes(lemma)]
    size = sum(cell_routes(cascade, lexicon, lemma).size() for lexicon in lexicons)
    limits.check("results", size, f"the paradigm of '{lemma}'")
    sides = (each for lexicon in lexicons for each in cells_of(cascade, lexicon, lemma))
    cells = {before + after: grammar.generate(before + lemma + after) for before, after in sides}
    return Paradigm(lemma, cells, None if lexicons else why_no_stem(cascade, lemma))
