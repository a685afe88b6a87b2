"""The files that a grammar is made from. They are kept, so a compiled grammar can carry them."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from typing import Any

from morphkit.core.errors import MorphkitError
from morphkit.core.files import read_bytes
from morphkit.core.located import where_of


@dataclass
class Sources:
    """`files` maps a path, as the grammar writes it, to its content."""

    folder: str | None
    """Where paths start; None if nothing may be read but what is kept."""
    files: dict[str, bytes] = field(default_factory=dict)
    parsed: dict[str, Any] = field(default_factory=dict, repr=False, compare=False)
    """What a reader has made of a file, for the next lexicon that names it."""
    absent: list[str] = field(default_factory=list)
    """Paths that could not be read. A reader may do without one, until it appears."""
    warnings: list[str] = field(default_factory=list)
    """What was said about the files of stems."""

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "parsed": {}}

    def read(self, path: str) -> bytes:
        if path not in self.files:
            if self.folder is None:
                raise MorphkitError(f"the compiled grammar lacks '{path}'", where_of(path))
            try:
                self.files[str(path)] = read_bytes(self.shown(path), where_of(path))
            except MorphkitError:
                self.absent.append(str(path))
                raise
        return self.files[path]

    def shown(self, path: str) -> str:
        """The path for a message."""
        return os.path.join(self.folder or "", path)
