"""Lets an object of any layer show itself in a notebook, by whatever the top layer registers."""

from __future__ import annotations

from collections.abc import Callable

displays: list[Callable[[object], dict[str, str]]] = []
"""Each gives what it can show of an object, by MIME type."""


class Displayable:
    def _repr_mimebundle_(self, **_options: object) -> dict[str, str]:
        return {kind: data for display in displays for kind, data in display(self).items()}
