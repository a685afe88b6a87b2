"""How long a lexicon's file takes to read, in each format, at one size and at ten times that.

    python benchmarks/dictionaries.py [DICTIONARY…]

The stems are made up, and each has a part of speech and a gloss. For each real dictionary that is
named, it also times the loading of the grammar that `morphkit new --from` writes. All times are the
least CPU time of three runs.
"""

import io
import os
import random
import string
import sys
import tempfile
import time
from pathlib import Path

import openpyxl
from measuring import hardware

import morphkit
from morphkit.core.alphabet import Alphabet
from morphkit.grammar.model.stems import read_stems
from morphkit.grammar.syntax.nodes import from_python
from morphkit.grammar.syntax.sources import Sources
from morphkit.grammar.tools.dictionary_starter import starter_for

SIZES = (5_000, 50_000)
LIFT_ENTRY = (
    '<entry><lexical-unit><form lang="x"><text>{}</text></form></lexical-unit><sense>'
    '<grammatical-info value="{}"/><gloss lang="en"><text>{}</text></gloss></sense></entry>\n'
)


def workbook(rows):
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in [("stem", "pos", "gloss"), *rows]:
        sheet.append(row)
    book.save(out := io.BytesIO())
    return out.getvalue()


def dictionaries(size):
    """For each format, its files by name. The first is the one that a grammar names."""
    rng = random.Random(size)
    rows = [
        ("".join(rng.choices(string.ascii_lowercase, k=7)), rng.choice("nv"), f"gloss {number}")
        for number in range(size)
    ]

    def lines(form):
        return "".join(form.format(*row, n=number) for number, row in enumerate(rows))

    return {
        "list": {"d.txt": lines("{}\n")},
        "TSV": {"d.tsv": "stem\tpos\tgloss\n" + lines("{}\t{}\t{}\n")},
        "quoted CSV": {"d.csv": "stem,pos,gloss\n" + lines('"{}","{}","{}"\n')},
        ".xlsx": {"d.xlsx": workbook(rows)},
        "Toolbox": {"d.db": lines("\\lx {}\n\\ps {}\n\\ge {}\n\n")},
        "LIFT": {"d.lift": f"<lift>{lines(LIFT_ENTRY)}</lift>"},
        "CLDF": {
            "entries.csv": "ID,Language_ID,Headword,Part_Of_Speech\n" + lines("{n},x,{},{}\n"),
            "senses.csv": "ID,Entry_ID,Description\n" + lines("s{n},{n},{2}\n"),
        },
        "Hunspell": {"d.dic": f"{size}\n" + lines("{}/AB po:{}\n"), "d.aff": "SET UTF-8\n"},
    }


def seconds(function, *arguments):
    times = []
    for _ in range(3):
        start = time.process_time()
        function(*arguments)
        times.append(time.process_time() - start)
    return min(times)


def read(files, size):
    contents = {name: c if isinstance(c, bytes) else c.encode() for name, c in files.items()}
    node = from_python({"file": next(iter(files))})
    stems = read_stems(node, Alphabet(string.ascii_lowercase), Sources(None, contents))
    assert len(stems.texts) == size


def main():
    print(hardware())
    small, large = map(dictionaries, SIZES)
    print(f"{'format':12}{SIZES[0]:>8,}{SIZES[1]:>9,}  ratio")
    for name in small:
        short, long = seconds(read, small[name], SIZES[0]), seconds(read, large[name], SIZES[1])
        print(f"{name:12}{short:7.3f}s{long:8.3f}s{long / short:7.1f}")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["MORPHKIT_CACHE"] = folder
        for path in sys.argv[1:]:
            text, summary = starter_for(path, folder)
            (grammar := Path(folder, "starter.yaml")).write_text(text, encoding="utf-8")
            print(f"{Path(path).name}: {seconds(morphkit.load, grammar):.2f}s; {summary}")


if __name__ == "__main__":
    main()
