"""The table of two-way against one-way states for RedTyp's machines, as Markdown.

python benchmarks/two_way_states.py [RedTyp.sql]
"""

import re
import sys
import tempfile
import warnings
from pathlib import Path

import morphkit
from morphkit.core.limits import limit
from morphkit.process.public import step_of

DUMP = Path(__file__).resolve().parents[2] / "shared/data/redtyp/RedTyp.sql"
FEW = 3


def one_way_states(machine: morphkit.TwoWay) -> str:
    verdict = machine.one_way()
    if not verdict.exists:
        return "undecided" if verdict.exists is None else "none"
    try:
        # Not `fst`, which would keep every machine in memory.
        return f"{step_of(machine).build_fst().num_states():,}"
    except morphkit.LimitError:
        return f"over {limit('states'):,}"


def main(dump: str | Path = DUMP) -> None:
    warnings.simplefilter("ignore", morphkit.MorphkitWarning)
    with tempfile.TemporaryDirectory() as folder:
        catalog = morphkit.Catalog(Path(folder, "catalog.db"))
        catalog.import_redtyp(dump)
        entries = [entry for entry in catalog.machines() if not entry.no_machine]
    print(f"| Machine | Symbols | Two-way | One-way | One-way, {FEW} of each class |")
    print("|---|--:|--:|--:|--:|")
    for entry in entries:
        machine = entry.process
        small = machine.without(s for alike in step_of(machine).table.alike() for s in alike[FEW:])
        counts = len(machine.symbols), len(machine.states), *map(one_way_states, (machine, small))
        cells = re.sub(r"[*(\[\]]", r"\\\g<0>", entry.name), *map(str, counts)
        print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
