"""The glosses of a paradigm's cells."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from morphkit.core.results import Result, Results
from morphkit.grammar.storage.loaded import LoadedGrammar
from morphkit.grammar.tools.glossing.glosser import Glosser
from morphkit.grammar.tools.glossing.interlinear import Gloss


def glosses_of(
    grammar: LoadedGrammar, analyses: Mapping[str, str], cells: Mapping[str, Results]
) -> dict[str, list[Gloss]]:
    """Both mappings, and the result, go by the tags of a cell."""
    glosser = Glosser(grammar)
    return {tags: glosser.forms(analyses[tags], forms).results for tags, forms in cells.items()}


def in_one_line(glosses: Iterable[Gloss], cut: bool) -> Results:
    """As forms for a cell of a grid: ev-ler ‘house-PL’."""
    forms = Results(Result(f"{each.segments} ‘{each.gloss}’") for each in glosses)
    forms.cut = cut
    return forms
