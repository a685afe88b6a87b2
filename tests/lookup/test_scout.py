"""The scout changes no answer, wherever its window ends."""

import random

import pytest
from loop_grammars import grammar_of, lines_in_loop

from morphkit.lookup import scout, tables


@pytest.mark.parametrize("fewest", [0, scout.FEWEST_EDGES])
def test_words_of_any_length_with_stems_at_any_place(fewest, monkeypatch):
    monkeypatch.setattr(scout, "FEWEST_EDGES", fewest)
    rng = random.Random(0)
    sizes = [*rng.choices(range(1, 9), k=200), *range(tables.SCOUTED - 2, tables.SCOUTED + 2)]
    stems = sorted({"".join(rng.choices("abŋ", k=size)) for size in sizes})
    slot = {f"+P{n}": {"prefix": "p" * n} for n in range(1, tables.LATEST_STEM + 2)}
    grammar = grammar_of("abŋp", stems, {"+P0": [], **slot})
    pairs = [(stem, rng.randrange(tables.LATEST_STEM + 2)) for stem in stems]
    pairs += [(stem, 0) for stem in stems]
    rng.shuffle(pairs)
    words = ["p" * n + stem for stem, n in pairs]
    expected = "".join(f"{'p' * n}{stem}\t{stem}+P{n}\n" for stem, n in pairs)
    strays = ["", "\U0010fffd", "", ""]
    assert (
        lines_in_loop(grammar, words + strays, otherwise=lambda _: "left\n") == f"{expected}left\n"
    )
