"""The grammar for a table of pairs: one process, `learned`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from morphkit.learning.hypotheses import First, Steps, definition_of
from morphkit.learning.inventory import Inventory
from morphkit.learning.writing.layout import block, comment, quoted, test_line
from morphkit.learning.writing.wording import in_words

Forms = Mapping[str, Sequence[str]]


def process_lines(steps: Steps, exceptions: Forms, inventory: Inventory) -> list[str]:
    lines = ["processes:", *comment(_sentence(in_words(steps, inventory)), 2), "  learned:"]
    choice = steps[0] if len(steps) == 1 and isinstance(steps[0], First) else None
    if exceptions:
        lines += ["    first:", *_exceptions(exceptions, inventory), "      # All other bases."]
        for option in choice.options if choice else [steps]:
            lines += block("-", definition_of(option, inventory), 6)
        return lines
    definition = definition_of(steps, inventory)
    for key, value in (
        definition if isinstance(definition, dict) else {"steps": definition}
    ).items():
        lines += block(f"{key}:", value, 4)
    return lines


def example_lines(examples: Forms, exceptions: Forms) -> list[str]:
    lines = (
        test_line(base, forms, 6) + "  # exception" * (base in exceptions)
        for base, forms in examples.items()
    )
    tests = list(lines)
    return ["    examples:" + " {}" * all(line.lstrip()[0] == "#" for line in tests), *tests]


def _sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."


def _exceptions(exceptions: Forms, inventory: Inventory) -> Iterator[str]:
    def spelled(word: str) -> str:
        symbols = inventory.spelled(inventory.encode(word))
        return word if word.isalpha() and not any(n in word for n in inventory.classes) else symbols

    def lines(key: str, items: Sequence[str], separator: str, end: str = "") -> str:
        # Inside double quotes, YAML reads a line break as a space.
        parts = (quoted(item)[1:-1] for item in items)
        start = f'          - {key}: "'
        return start + f"{separator}\n{' ' * len(start)}".join(parts) + f'{end}"'

    yield from comment("Exceptions: the process does not fit these. Check them for slips.", 6)
    yield "      - steps:"
    yield lines("require", [spelled(base) for base in exceptions], " |")
    changes = [
        f"{spelled(base)} -> {' | '.join(map(spelled, forms))}"
        for base, forms in exceptions.items()
    ]
    yield lines("rule", changes, ",", " / # _ #")
