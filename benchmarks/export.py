"""The time and memory of `morphkit export` on long lists: python benchmarks/export.py [STEMS]."""

import sys
import tempfile
from pathlib import Path

from measuring import hardware, measure
from workloads import WORKLOADS, random_stems


def main() -> None:
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 50_000
    print(f"{count:,} stems; {hardware()}\n")
    print("| Grammar | Seconds | Memory (MB) | Lines of AT&T text |\n|---|---|---|---|")
    for workload in WORKLOADS:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            workload.write(random_stems(count, seed=1), folder)
            command = ["-m", "morphkit", "export", "grammar.yaml", "--to", "hfst", "-o", "out"]
            seconds, megabytes = measure([sys.executable, *command], folder)
            lines = (folder / "out").read_bytes().count(b"\n")
            print(f"| {workload.name} | {seconds:.1f} | {megabytes:.0f} | {lines:,} |", flush=True)


if __name__ == "__main__":
    main()
