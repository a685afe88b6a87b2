import random
from contextlib import suppress

import pytest

from morphkit.lookup import packing
from morphkit.lookup.fast import FastLookup


@pytest.mark.filterwarnings("ignore::morphkit.MorphkitWarning")
def test_damaged_tables_of_the_search_are_refused_or_do_no_harm(compiled, threshold):
    threshold("plan._MOST_STATES", 1)
    entries = {
        "+A": {"copy": "all", "becomes": "n"},
        "+B": {"copy": "V .*", "over": "C", "left": "#", "becomes": "n"},
        "+C": {"infix": "i", "right": "V #", "compound": "n", "guess": True},
    }
    made = compiled(
        alphabet={"C": "p t", "V": "a i"},
        lexicon={"n": {"stems": ["pa"], "guess": "C V"}},
        words={"n": [{"": [], **entries}]},
        phonology=[{"rule": "t -> 0 / t _"}],
    ).tables
    rng, outcomes = random.Random(0), []
    for _ in range(300):
        name = rng.choice([name for name, numbers in made.arrays.items() if numbers])
        numbers = made.arrays[name][:]
        numbers[rng.randrange(len(numbers))] = rng.choice([-3, -1, 0, 1, 2, 3, 5, 12, 1 << 30])
        fast = None
        with suppress(ValueError):
            damaged = made._replace(arrays={**made.arrays, name: numbers})
            fast = FastLookup(packing.unpack(*packing.pack(damaged)), True)
        outcomes.append(fast is None)
        for word in ["papa", "apapa", "piata", "tatatata"] if fast else ():
            fast.word(word, "always")
    assert 30 < sum(outcomes) < 270
