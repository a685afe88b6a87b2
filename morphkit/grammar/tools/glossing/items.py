"""The glosses of the stems and slot entries of a grammar."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from morphkit.core.results import Features
from morphkit.core.tags import single_tags
from morphkit.grammar.tools.glossing.morphs import Item, Kind, as_one_gloss

if TYPE_CHECKING:
    from morphkit.grammar.model.cascade import Cascade
    from morphkit.grammar.model.lexicon import Irregular, Lexeme
    from morphkit.grammar.model.slots import Case


def listed_gloss(features: Features) -> str:
    """That of a stem; empty if its lemma has to serve."""
    given = features.get("gloss", "")
    return as_one_gloss(given if isinstance(given, str) else next(iter(given), ""))


def gloss_of_tags(cascade: Cascade, tags: str) -> str:
    given = cascade.description.get("glosses", {})
    singles = [tags] if tags in given else single_tags(tags)
    glosses = (given.get(tag, tag.strip("+").upper()) for tag in singles)
    return ".".join(filter(None, map(as_one_gloss, glosses)))


def stem_item(cascade: Cascade, lexeme: Lexeme) -> Item:
    gloss = listed_gloss(cascade.lexicon_of(lexeme).features(lexeme.row))
    return Item(gloss or as_one_gloss(lexeme.lemma), "stem")


def case_item(cascade: Cascade, case: Case) -> Item:
    own = case.definition.get("gloss") if isinstance(case.definition, dict) else None
    kind: Kind = "clitic" if case.clitic else "affix"
    return Item(gloss_of_tags(cascade, case.tags), kind, own and as_one_gloss(own))


def irregular_items(cascade: Cascade, irregular: Irregular) -> list[Item]:
    lexeme, before, after, _ = irregular
    cases = cascade.graph.spelling(cascade.lexicon_of(lexeme).top, before, after)
    return [stem_item(cascade, lexeme), *(case_item(cascade, case) for case in cases or ())]


def meaning(items: Iterable[Item]) -> tuple[str, ...]:
    return tuple(item.gloss for item in items if item.kind == "stem")
