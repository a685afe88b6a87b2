"""The starter grammar, and the schema that it points editors to."""

from __future__ import annotations

import json
import os

from morphkit.core.errors import MorphkitError
from morphkit.core.files import write_file
from morphkit.core.text import read_text
from morphkit.grammar.model import kinds  # noqa: F401 (registers them for the schema)
from morphkit.grammar.syntax.description import json_schema

_SCHEMA_FILE = "morphkit.schema.json"


def template(name: str) -> str:
    return read_text(os.path.join(os.path.dirname(__file__), "templates", name))


def starter_text() -> str:
    return template("starter.yaml")


def schema_text() -> str:
    return json.dumps(json_schema(), ensure_ascii=False, indent=1) + "\n"


def write_starter(path: str, text: str) -> None:
    if os.path.lexists(path):
        raise MorphkitError(f"'{path}' exists already", fix="Choose another name.")
    write_file(path, text)
    schema = os.path.join(os.path.dirname(path), _SCHEMA_FILE)
    if not os.path.lexists(schema):
        write_file(schema, schema_text())
