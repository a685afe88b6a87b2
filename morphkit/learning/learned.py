"""What `learn` gives back."""

from __future__ import annotations

import os
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import yaml

from morphkit.core.arguments import explains_arguments
from morphkit.core.errors import MorphkitError
from morphkit.core.files import PathLike, path_text, write_file
from morphkit.grammar.grammar import Grammar


class Accuracy(NamedTuple):
    """How many of the rows that were held out got the right form first."""

    right: int
    rows: int

    def __str__(self) -> str:
        return f"{self.right:,} of {self.rows:,} held-out rows ({self.right / self.rows:.1%})"


class Rival(NamedTuple):
    """An analysis that fits as well. For `base` it gives `form`, and the grammar `own_form`."""

    description: str
    definition: str
    base: str
    form: str | None
    own_form: str | None

    def __str__(self) -> str:
        return (
            f"This fits equally: {self.description}, {self.definition}. A base like {self.base} "
            f"would tell them apart: it gives {self.form}, and the grammar "
            f"{self.own_form or 'no form'}."
        )


@explains_arguments
@dataclass(frozen=True, repr=False)
class Learned:
    text: str
    """The grammar file."""
    summary: str
    accuracy: Accuracy | None
    """None if there were too few rows to hold some out."""
    exceptions: dict[str, list[str]]
    """The examples that the grammar lists, since no rule fits them."""
    rivals: list[Rival]

    def __repr__(self) -> str:
        return f"<morphkit.Learned {self.summary}>"

    @cached_property
    def grammar(self) -> Grammar:
        keys = yaml.load(self.text, getattr(yaml, "CBaseLoader", yaml.BaseLoader))
        del keys["morphkit"]
        return Grammar(**keys)

    def save(self, path: PathLike, *, overwrite: bool = False) -> None:
        """Write the grammar file. Raises `MorphkitError` if it exists, unless `overwrite`."""
        if not overwrite:
            refuse_existing(path, "Choose another name, or pass overwrite=True.")
        write_file(path, self.text)


def refuse_existing(path: PathLike, fix: str) -> None:
    """A device or a pipe may be written to, since nothing in it is lost."""
    if os.path.isfile(path_text(path)) or os.path.isdir(path):
        raise MorphkitError(f"'{path}' exists already", fix=fix)
