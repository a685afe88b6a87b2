"""The answers about one process: what it does with a word, and its class and machine."""

from __future__ import annotations

from functools import partial

from markupsafe import Markup

from morphkit.core.errors import MorphkitError, check_choice
from morphkit.core.garbage import without_collection
from morphkit.core.results import Results, no_results
from morphkit.grammar.grammar import loaded_of
from morphkit.grammar.model.standalone import fingerprint, process_of, remembered
from morphkit.grammar.syntax.nodes import Node
from morphkit.grammar.tools.trace import trace_process
from morphkit.process.public import published
from morphkit.process.step import Step
from morphkit.views.diagrams.origin_graphs import word_figure
from morphkit.views.diagrams.process_figures import process_figure
from morphkit.views.findings import findings_of
from morphkit.views.report_contents import as_yaml
from morphkit.views.slot_entries import slot_entries
from morphkit.views.text_tables import tables_of
from morphkit.web.editions import Edition, grammar_of
from morphkit.web.pages import Query, rendered
from morphkit.web.pictures import pictured

_OUTPUTS = 100
_REMEMBERED = 32
_machines: dict[str, Markup] = {}
"""By fingerprint, so that a save which leaves a process alone does not classify it again."""


def _chosen(edition: Edition, query: Query) -> tuple[str, Step, Node]:
    """By default the first."""
    names = [*edition.processes, *edition.entries]
    if not names:
        fix = "Define one under 'processes', such as double: {copy: all}."
        raise MorphkitError("the grammar has no process", fix=fix)
    name, grammar = query.get("name") or names[0], grammar_of(edition)
    check_choice("process", name, names)
    cascade = loaded_of(grammar).cascade
    if name in edition.processes:
        description = cascade.description
        definition = description.get("processes", {}).get(name, description.get("phonology"))
        return name, process_of(cascade, name), definition
    entry = next(each for each in slot_entries(grammar) if each.name == name)
    return name, remembered(entry.process, cascade, entry.definition), entry.definition


def _results(step: Step, word: str, forward: bool) -> Results:
    """One direction may pass a limit where the other has an answer."""
    process = published(step)
    try:
        return process.apply(word) if forward else process.unapply(word)
    except MorphkitError as error:
        return no_results(error)


def process_answer(edition: Edition, query: Query) -> Markup:
    name, step, definition = _chosen(edition, query)
    keys = definition if isinstance(definition, dict) else {}
    trial = {}
    if word := query.get("word", ""):
        outputs = _results(step, word, forward=True)
        trial = {
            "outputs": outputs,
            "inputs": _results(step, word, forward=False),
            "traces": [] if outputs.note and not outputs else tables_of(trace_process(step, word)),
            "origins": pictured(partial(word_figure, step, word)) if outputs else None,
        }
    is_at_hand = fingerprint(step) in _machines
    return rendered(
        "process_answer.html",
        name=name,
        word=word,
        about=keys.get("description", ""),
        examples=[*keys.get("examples", {})],
        definition=as_yaml(definition),
        most=_OUTPUTS,
        machine=machine_answer(edition, query) if is_at_hand or query.get("machine") else None,
        **trial,
    )


def machine_answer(edition: Edition, query: Query) -> Markup:
    """This may take seconds, so the page asks for it after it has shown the rest."""
    _, step, _ = _chosen(edition, query)
    if (key := fingerprint(step)) in _machines:
        return _machines[key]
    with without_collection():
        found = findings_of(step, ())
    figure = found.figure and found.figure._replace(key=[*found.key])
    picture = pictured(lambda: figure or process_figure(step))
    answer = rendered("machine.html", found=found, picture=picture)
    if key and picture.svg:
        if len(_machines) >= _REMEMBERED:
            del _machines[next(iter(_machines))]
        _machines[key] = answer
    return answer
