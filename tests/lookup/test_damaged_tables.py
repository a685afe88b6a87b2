"""Tables that pass the checks may give wrong answers, but never take the loop out of bounds."""

import json
import random
from array import array
from collections import Counter

import morphkit
from morphkit.grammar.grammar import loaded_of
from morphkit.lookup import packing
from morphkit.lookup.fast import FastLookup

KEYS = {
    "alphabet": {"C": "p t", "V": "a i"},
    "lexicon": {
        "n": {"stems": ["pa", "pat", "tip", {"stem": "ti", "lemma": "TI"}], "guess": "C V C V"}
    },
    "words": {
        "n": [
            {"": [], "+Cmp#": {"compound": "n", "guess": True}},
            {"+Sg": [], "+Pl": {"copy": "all"}},
            {"": [], "P+": {"prefix": "ita"}, "+S": {"suffix": "appati", "weight": 1}},
        ]
    },
    "phonology": [{"rule": "t -> p / _ p"}],
}
WORDS = "pa\nitapappat\ntitiappati\npatipati\ntippa\n"
ANALYSES = "P+pat+Pl\nTI+Sg+S\npati+Pl\ntip+Cmp#pa+Sg\n"


def damaged(name, block, rng):
    if name in ("stems.texts", "stems.lemmas"):
        lines = block.split(b"\n")[:-1]
        return b"".join(rng.choice([*lines, b"", "中".encode()]) + b"\n" for _ in lines)
    numbers = array("i", block)
    for _ in range(rng.choice([1, 1, 5])):
        numbers[rng.randrange(len(numbers))] = rng.choice(
            [0, 1, -1, 10, *rng.choices(numbers, k=4)]
        )
    return numbers.tobytes()


def test_damaged_tables_are_refused_or_harmless():
    outline, blocks = packing.pack(loaded_of(morphkit.Grammar(**KEYS)).tables)
    outline, rng, outcomes = json.loads(json.dumps(outline)), random.Random(0), Counter()
    names = [name for name, block in blocks.items() if block and name != "stems.features"]
    for name in names * 12:
        try:
            tables = packing.unpack(outline, blocks | {name: damaged(name, blocks[name], rng)})
        except (ValueError, LookupError):
            outcomes["refused"] += 1
            continue
        for analysing, block in ((True, WORDS), (False, ANALYSES)):
            fast = FastLookup(tables, analysing)
            for style in ("text", "json"):
                assert b"".join(fast.lines(block, "always", "{}\n".format, style))
        outcomes["answered"] += 1
    assert min(outcomes["refused"], outcomes["answered"]) > 20
