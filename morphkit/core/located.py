"""Text that remembers where it was written, so that any parser can point into the file."""

from __future__ import annotations

from morphkit.core.errors import Where


class Text(str):
    """A string with the place of its first character."""

    where: Where | None = None


def located(text: str, where: Where | None) -> Text:
    result = Text(text)
    result.where = where
    return result


def where_of(value: object, offset: int = 0) -> Where | None:
    """The place of a value read from a file, `offset` characters in; None for plain values."""
    where: Where | None = getattr(value, "where", None)
    if where and where.column:
        return where._replace(column=where.column + offset)
    return where
