"""Lets an object of any layer show itself in a notebook."""

from __future__ import annotations

from importlib import import_module


class Displayable:
    def _repr_mimebundle_(self, **_options: object) -> dict[str, str]:
        # The one call that goes up the layers; it is made by a notebook, never by the package.
        bundle: dict[str, str] = import_module("morphkit.views.notebook").mime_bundle(self)
        return bundle
