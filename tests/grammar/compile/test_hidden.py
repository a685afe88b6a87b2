"""Grammars whose rules see morphs. The search leaves their hidden symbols out."""

import random
import re
from contextlib import suppress

import pytest
from owned_symbols import Language, UnspecifiedError

import morphkit
from morphkit.grammar.grammar import loaded_of
from morphkit.lookup import tables

pytestmark = pytest.mark.filterwarnings("ignore::morphkit.MorphkitWarning")


def test_the_search_alone_finds_each_analysis_and_no_wrong_one(threshold):
    """It may give up where confirming takes the runner too long, which these seeds are spared."""
    threshold("plan._MOST_STATES", 1)
    words = answered = 0
    for seed in range(7):
        rng = random.Random(seed)
        language = Language(rng)
        fast = loaded_of(morphkit.Grammar(**language.keys)).fast(True)
        for _ in range(12):
            items = language.random_word(rng)
            with suppress(UnspecifiedError):
                word = max(language.forms(items, relaxed=True), default="")
                if not 0 < len(word) < 12:
                    continue
                words += 1
                if (found := fast.word(word, "always")) is not None:
                    answered += 1
                    assert "".join(items) in found, word
                    for other in found.texts[:4]:
                        parts = re.findall(r"\+..|[a-z]+", other)
                        assert word in language.forms(parts, relaxed=True), other
    assert words > 60 and answered >= 0.98 * words


@pytest.mark.parametrize(("name", "word"), [("indonesian", "anak2nya"), ("tagalog", "gumagamit")])
def test_the_bundled_grammars_leave_no_word_to_the_search(name, word):
    loaded = loaded_of(morphkit.load(name))
    assert loaded.fast(True).word(word, "always")
    assert all(tables.SEARCHED not in values for values in loaded.tables.outline.beyond.values)
