"""Glossed words and sentences, as programs get them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from morphkit.core.columns import wrapped
from morphkit.core.display import Displayable
from morphkit.grammar.tools.glossing.morphs import Morph

UNKNOWN = "???"
"""The gloss of a word that has no analysis."""


class Gloss(NamedTuple):
    """One reading of a word. `text` is its analysis; or its form, if an analysis was given."""

    text: str
    segments: str
    gloss: str
    word: str
    analysis: str
    weight: float
    guessed: bool
    morphs: tuple[Morph, ...]


class GlossedWord(NamedTuple):
    """A word with its readings, best first, and the punctuation that touches it."""

    input: str
    results: list[Gloss]
    before: str = ""
    after: str = ""
    note: str | None = None
    """Why it has no reading, or not all of them, if that is known."""

    @property
    def rows(self) -> tuple[str, str, str]:
        """The word as written, its morphs and their glosses, in its best reading."""
        if self.results:
            best = self.results[0]
            return self.before + best.word + self.after, best.segments, best.gloss
        is_word = any(map(str.isalpha, self.input))
        gloss = re.sub("[^-=~]+", UNKNOWN, self.input) if is_word else self.input
        return self.before + self.input + self.after, self.input, gloss

    def to_dict(self) -> dict[str, Any]:
        """As plain data, for JSON."""
        results = [r._asdict() | {"morphs": [m._asdict() for m in r.morphs]} for r in self.results]
        return {"input": self.input, "results": results}


@dataclass(frozen=True, repr=False)
class Interlinear(Displayable):
    """Glossed text. `print` sets the best reading of each word in columns."""

    text: str
    words: list[GlossedWord]
    translation: str = ""

    @property
    def segments(self) -> str:
        """The words divided into morphs, as one line."""
        return " ".join(word.rows[1] for word in self.words)

    @property
    def gloss(self) -> str:
        """Their glosses, as one line."""
        return " ".join(word.rows[2] for word in self.words)

    def readings(self) -> Iterator[Interlinear]:
        """The best, and then the text again for each further reading of each word."""
        yield self
        for index, word in enumerate(self.words):
            seen = {word.rows}
            for result in word.results[1:]:
                if (other := word._replace(results=[result])).rows not in seen:
                    seen.add(other.rows)
                    words = [*self.words[:index], other, *self.words[index + 1 :]]
                    yield Interlinear(self.text, words, self.translation)

    def to_text(self, width: int = 100, lines: int = 3) -> str:
        """In columns, wrapped at `width`. With `lines=2`, without the words as written."""
        columns = wrapped([word.rows[-lines:] for word in self.words], width)
        return columns + f"‘{self.translation}’\n" * bool(self.translation)

    def __str__(self) -> str:
        return self.to_text().rstrip("\n")

    def __repr__(self) -> str:
        return f"<morphkit gloss: {self.segments} ‘{self.gloss}’>"
