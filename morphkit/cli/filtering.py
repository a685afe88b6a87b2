"""`analyze`, `generate` and `apply` as filters of standard input, started without click.

Importing click takes as long as looking up tens of thousands of words. Only the commonest command
lines are known here. Any other, and so every mistake, is left to `main`.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from functools import partial

_FORMATS = ("text", "json", "flookup")
_OPTIONS: dict[str, dict[str, Callable[[str], bool]]] = {
    "apply": {"--format": _FORMATS.__contains__},
    "generate": {"--format": _FORMATS.__contains__},
    "analyze": {
        "--format": _FORMATS.__contains__,
        "--guess": ("fallback", "always", "never").__contains__,
        "--weights": lambda path: os.access(path, os.R_OK),
    },
}


def filter_for(arguments: Sequence[str]) -> Callable[[], None] | None:
    """The command for a verb, a grammar, and options with one value each; or else None."""
    inverse = "--inverse" in arguments[2::2] and arguments[0] == "apply"
    if inverse:  # the one option without a value
        place = 2 + 2 * arguments[2::2].index("--inverse")
        arguments = [*arguments[:place], *arguments[place + 1 :]]
    if len(arguments) < 2 or len(arguments) % 2 or arguments[1].startswith("-"):
        return None
    verb, grammar, *rest = arguments
    given, known = dict(zip(rest[::2], rest[1::2], strict=True)), _OPTIONS.get(verb)
    if known is None or 2 * len(given) < len(rest):
        return None
    if not all(name in known and known[name](value) for name, value in given.items()):
        return None
    if verb == "apply":
        return partial(_apply, grammar, inverse, given.get("--format", "text"))
    guess = given.get("--guess", "fallback") if verb == "analyze" else None
    return partial(_filter, grammar, guess, given.get("--weights"), given.get("--format", "text"))


def _filter(grammar: str, guess: str | None, weights: str | None, style: str) -> None:
    from morphkit.cli.running import end_quietly, quiet_when_stopped
    from morphkit.core.garbage import without_collection

    with quiet_when_stopped():
        with without_collection():
            from morphkit.cli.streaming import look_up
            from morphkit.grammar.storage import bundled
            from morphkit.grammar.storage.loading import FromFile

        look_up(FromFile.read(bundled.locate(grammar), weights), guess, (), None, style, 1)
    end_quietly(0)  # all is written, and taking the interpreter apart would only take time


def _apply(file: str, inverse: bool, style: str) -> None:
    from morphkit.cli.running import quiet_when_stopped
    from morphkit.core.garbage import without_collection

    with quiet_when_stopped():
        with without_collection():
            from morphkit.cli.applying import apply_to_words

        apply_to_words(file, inverse=inverse, style=style)
