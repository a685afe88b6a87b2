"""The answer to a word, a sentence or an analysis: its readings, and how one of them is made."""

from __future__ import annotations

from functools import partial

from markupsafe import Markup

from morphkit.core.errors import MorphkitError, check_choice
from morphkit.grammar.grammar import loaded_of
from morphkit.grammar.tools.glossing.glosser import Glosser
from morphkit.grammar.tools.glossing.interlinear import GlossedWord, Interlinear
from morphkit.grammar.tools.trace import Trace
from morphkit.lookup.fast import GUESS_MODES
from morphkit.views.diagrams.origin_graphs import analysis_figure
from morphkit.views.text_tables import TextTable, tables_of
from morphkit.web.editions import Edition, collected_warnings, grammar_of
from morphkit.web.pages import Query, rendered
from morphkit.web.pictures import pictured

_READINGS = 50
"""Shown of one word."""
_EXAMPLES = 8


def words_answer(edition: Edition, query: Query) -> Markup:
    grammar, guess = grammar_of(edition), query.get("guess") or "fallback"
    loaded = loaded_of(grammar)
    if not query.get("q") or not edition.lexicons:
        groups = loaded.cascade.description.get("tests", {}).values()
        examples = [next(iter(tests)) for tests in groups if tests][:_EXAMPLES]
        return rendered("words_start.html", examples=examples, has_lexicon=bool(edition.lexicons))
    check_choice("way of guessing", guess, GUESS_MODES)
    glosser = Glosser(loaded, guess, most=_READINGS + 1)
    with collected_warnings() as said:  # of words that go past a limit
        text = glosser.text(query["q"])
    readings = {
        f"{place}.{rank}": (place - 1, word._replace(results=word.results[rank - 1 : rank]))
        for place, word in enumerate(text.words, 1)
        for rank in range(1, max(len(word.results), _is_analysis(word)) + 1)
    }
    chosen = query["show"] if query.get("show") in readings else next(iter(readings), None)
    analysis, traces, origins = None, [], None
    words = [*text.words]
    if chosen:
        place, word = readings[chosen]
        words[place] = word
        analysis = word.results[0].analysis if word.results else word.input
        try:
            traces = tables_of(_successes_first(grammar.trace(analysis)))
        except MorphkitError as error:
            traces = [TextTable("", [], [], str(error))]
        if word.results:
            origins = pictured(partial(analysis_figure, loaded, analysis))
    return rendered(
        "words_answer.html",
        query=query,
        words=text.words,
        warnings=said,
        examples=[Interlinear(text.text, words)],
        lines=3,
        most=_READINGS,
        readings=readings,
        chosen=chosen,
        analysis=analysis,
        traces=traces,
        origins=origins,
    )


def _successes_first(trace: Trace) -> Trace:
    ways = sorted(trace.derivations, key=lambda steps: bool(steps and steps[-1].failure))
    return Trace(trace.analysis, ways)


def _is_analysis(word: GlossedWord) -> bool:
    """One that has no form still has a trace, which says why."""
    return "+" in word.input and any(map(str.isalpha, word.input))
