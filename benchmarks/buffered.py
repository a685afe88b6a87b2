"""Times `morphkit match` as a whole process: python benchmarks/buffered.py"""

import random
import sys
import tempfile
from pathlib import Path

from measuring import hardware, measure

RANDOM = random.Random(0)
BASE = "".join(RANDOM.choices("ab", k=50_000))
WORDS = ["".join(RANDOM.choices("ptkaiu", k=RANDOM.randint(2, 5))) for _ in range(50_000)]
DOUBLED = [
    f"{word}-{word if number % 10 == 0 else word + 'n'}" for number, word in enumerate(WORDS)
]
TEXT = [" ".join(DOUBLED[start : start + 10]) for start in range(0, len(DOUBLED), 10)]

# A title, the arguments, the lines of input, and a text that the output must hold so many times.
CASES = [
    ("start-up: one short word", ["((a|b)*)^C"], ["abab"], "\tyes", 1),
    ("(((a|b)*)^C)* c rejects 1,000 a's", ["(((a|b)*)^C)* c"], ["a" * 1000], "\tno", 1),
    ("ww accepts 100,000 random symbols", ["((a|b)*)^C"], [BASE * 2], "\tyes", 1),
    ("ww accepts 100,000 a's", ["((a|b)*)^C"], ["a" * 100_000], "\tyes", 1),
    ("50,000 words", ["(.+)^C", "--between", "-"], DOUBLED, "\tyes", 5000),
    ("--find in 50,000 words", ["--find", "# (.+)^C #", "--between", "-"], TEXT, "\n", 5000),
]


def main() -> None:
    print(hardware())
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for title, arguments, lines, expected, count in CASES:
            (folder / "in").write_text("\n".join(lines) + "\n")
            command = [sys.executable, "-m", "morphkit", "match", *arguments]
            cost = min(measure(command, folder, "in", "out") for _ in range(3))
            if (folder / "out").read_text().count(expected) != count:
                sys.exit(f"{title}: the answer is wrong")
            print(f"{title:<40}{cost.seconds:6.2f} s{cost.megabytes:6.0f} MB", flush=True)


if __name__ == "__main__":
    main()
