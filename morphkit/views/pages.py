"""HTML from the templates. Every value is escaped, except the SVG that Graphviz has written."""

from __future__ import annotations

import base64
import hashlib
from functools import cache
from typing import Any

import jinja2
from markupsafe import Markup

from morphkit.core.version import VERSION


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("morphkit.views"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.globals["version"] = VERSION
    return environment


def html_from(template: str, **values: Any) -> str:
    text = _environment().get_template(template).render(values)
    return text.encode(errors="backslashreplace").decode()  # a file's name may not be Unicode


def script_from(template: str) -> tuple[Markup, str]:
    """A script of ours, and the digest by which the page allows it and no other."""
    text = html_from(template)
    return Markup(text), base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()
