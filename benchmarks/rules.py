"""The time to compile rules with features and variables, on 60 symbols with 25 features.

It is CPU time, from the text of the rule to its FST. The status is 1 if one takes a second.
"""

import random
import sys
import time
from itertools import product

from measuring import hardware

import morphkit

CONSONANTS = [chr(0x250 + number) for number in range(44)]
VOWELS = list("aeiouyæøåáéíóúàè")
VOWEL_FEATURES = ("high", "back", "round", "tense")
CONSONANT_FEATURES = ("voice", "nasal")

RULES = {
    "three Greek variables, from the left": {
        "rule": "V -> [αback βround γtense] / [+syl αback βround γtense] C* _",
        "direction": "ltr",
    },
    "three Greek variables, from the right": {
        "rule": "V -> [αback βround γtense] / _ C* [+syl αback βround γtense]"
    },
    "three Greek variables, one with 11 values": {
        "rule": "C -> [αvoice βnasal place=γ] / _ [αvoice βnasal place=γ]"
    },
    "a template of four consonants": {"rule": "C1 C2 C3 C4 -> C1 a C2 C3 a C4 / # _ #"},
    "the same with a prefix and a geminate": {
        "rule": "C1 C2 C3 C4 -> i C1 C2 a C3 a C4 C4 / # _ #"
    },
    "the same anywhere in the word, from the right": {
        "rule": "C1 C2 C3 C4 -> C1 a C2 C3 a C4",
        "direction": "rtl",
    },
    "metathesis": {"rule": "C1 V1 -> V1 C1 / _ #"},
    "an echo vowel": {"rule": "0 -> V1 / # C _ C V1"},
    "no variables": {"rule": "a -> e / _ C* i"},
}
TOO_MUCH = ("C1 C2 C3 C4 -> C1 C2 C3 C4 C1 C2 C3 C4", "C1 -> 0 / _ .* C1")


def chart() -> dict[str, dict[str, list[str]]]:
    """Seven features tell all symbols apart. The rest follow from `syl`, as redundant ones do."""
    rows = [("+", *row, "0", "0", "0") for row in product("+-", repeat=4)]
    rows += [("-", *"0000", *row) for row in product("+-", "+-", [f"p{n}" for n in range(11)])]
    features: dict[str, dict[str, list[str]]] = {}
    for symbol, row in zip(VOWELS + CONSONANTS, rows, strict=True):
        for name, value in zip(
            ("syl", *VOWEL_FEATURES, *CONSONANT_FEATURES, "place"), row, strict=True
        ):
            features.setdefault(name, {}).setdefault(value, []).append(symbol)
    rng = random.Random(0)
    for number in range(25 - len(features)):
        features[f"f{number}"] = dict(zip(rng.sample("+-", 2), (VOWELS, CONSONANTS), strict=True))
    return features


def main() -> int:
    grammar = morphkit.Grammar(alphabet={"C": CONSONANTS, "V": VOWELS}, features=chart())
    grammar.process({"rule": "a -> e"}).apply("a")
    print(f"{hardware()}\n\n| Rule | States | Seconds |\n|---|---|---|")
    slowest = 0.0
    for title, definition in RULES.items():
        start = time.process_time()
        states = grammar.process(definition).fst.num_states()
        seconds = time.process_time() - start
        slowest = max(slowest, seconds)
        print(f"| {title}: `{definition['rule']}` | {states:,} | {seconds:.3f} |")
    for rule in TOO_MUCH:
        start = time.process_time()
        try:
            grammar.process({"rule": rule}).apply("a")
            sys.exit(f"{rule} was not refused")
        except morphkit.LimitError:
            print(f"| `{rule}` | refused | {time.process_time() - start:.3f} |")
    return int(slowest >= 1)


if __name__ == "__main__":
    sys.exit(main())
