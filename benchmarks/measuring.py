"""The CPU time and the memory of whole processes on one core."""

import os
import platform
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

# A child's peak memory starts at its parent's, so a small process stands between.
_LAUNCHER = """
import os, sys
os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
child = os.posix_spawnp(sys.argv[2], sys.argv[2:], os.environ)
_, status, usage = os.wait4(child, 0)
with open(sys.argv[1], "w") as report:
    print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, file=report)
sys.exit(os.waitstatus_to_exitcode(status))
"""
_UNUSUAL = ("PYTHONDONTWRITEBYTECODE", "PYTHONUNBUFFERED")
"""Containers often set these. With the first, a checkout would be compiled anew on every run."""


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def measure(
    command: list[str],
    folder: Path,
    stdin: str = os.devnull,
    stdout: str = os.devnull,
    status: int = 0,
) -> Cost:
    """Run a command in a folder, between two files there."""
    with open(folder / stdin, "rb") as source, open(folder / stdout, "wb") as sink:
        done = subprocess.run(
            [sys.executable, "-S", "-c", _LAUNCHER, "cost", *command],
            stdin=source,
            stdout=sink,
            stderr=subprocess.PIPE,
            cwd=folder,
            env={key: value for key, value in os.environ.items() if key not in _UNUSUAL},
            check=False,
        )
    if done.returncode != status:
        sys.exit(f"{' '.join(command)} failed:\n{done.stderr.decode()[-2000:]}")
    return Cost(*map(float, (folder / "cost").read_text().split()))


def hardware() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    models = [line.partition(": ")[2] for line in lines if line.startswith("model name")]
    return f"{models[0] if models else platform.machine()}, Python {platform.python_version()}"
