"""The patterns that the catalogue holds without an import. They are in no catalogue file."""

from __future__ import annotations

import os

from morphkit.catalog.entry import Entry, example_table, library
from morphkit.catalog.relations import BUNDLED, FLAGS, MACHINE_ID, MORPHEME_ID, MORPHEMES, SOURCE
from morphkit.core.text import read_text
from morphkit.grammar.grammar import loaded_of
from morphkit.grammar.syntax.nodes import from_yaml, listed


def bundled_entries() -> list[Entry]:
    path = os.path.join(os.path.dirname(__file__), "bundled.yaml")
    definitions = loaded_of(library()).cascade.description["processes"]
    entries = []
    for name, (language, function, form, flags) in from_yaml(read_text(path), path).items():
        examples = definitions[name].get("examples", {}).items()
        row = MORPHEMES.blank(BUNDLED) | {
            MORPHEME_ID: str(name),
            "language": str(language),
            "function": str(function),
            "default form name": str(form),
            "description": "A process of the grammar 'copying', which gives its source.",
            "example data": example_table((w, o) for w, each in examples for o in listed(each)),
        }
        row |= {FLAGS[flag]: 1 for flag in flags.split()}
        machine = {MACHINE_ID: str(name), "FST recipe": "", "FST code": "", SOURCE: BUNDLED}
        entries.append(Entry(row, {**machine, FLAGS["language_specific"]: 0}))
    return entries
