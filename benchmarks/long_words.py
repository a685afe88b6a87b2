"""The time to analyse a doubled stem of 1,000 symbols. The status is 1 past a second."""

import random
import sys
import time

from measuring import hardware

import morphkit

SIZE = 1000


def main() -> int:
    rng = random.Random(0)
    stems = {
        "random": "".join(rng.choice("ptkbsml") + rng.choice("aiu") for _ in range(SIZE // 2)),
        "repetitive": "ba" * (SIZE // 2),
    }
    grammar = morphkit.load("indonesian")
    grammar.analyze("buku")
    unjoined = grammar.process({"copy": "all"})
    print(f"{hardware()}\n\n| Stem | Run | Seconds |\n|---|---|---|")
    slowest = 0.0
    for name, stem in stems.items():
        runs = [
            ("`analyze`, indonesian", grammar.analyze, f"{stem}-{stem}", f"{stem}+N+Pl"),
            ("`unapply`, a copy with no hyphen", unjoined.unapply, stem * 2, stem),
        ]
        for title, run, word, expected in runs:
            start = time.perf_counter()
            if expected not in run(word):
                sys.exit(f"{title} missed the {name} stem")
            seconds = time.perf_counter() - start
            slowest = max(slowest, seconds)
            print(f"| {name} | {title} | {seconds:.3f} |")
    return int(slowest >= 1)


if __name__ == "__main__":
    sys.exit(main())
