"""Long work shows itself on a terminal, and nowhere else."""

import io
import time

import pytest

from morphkit.core import progress


@pytest.mark.parametrize(("is_terminal", "is_long"), [(True, True), (True, False), (False, True)])
def test_only_a_long_wait_on_a_terminal_is_shown(monkeypatch, is_terminal, is_long):
    screen = io.StringIO()
    screen.isatty = lambda: is_terminal
    monkeypatch.setattr("sys.stderr", screen)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(progress, "_PATIENCE", 0 if is_long else 60)
    with progress.showing_progress(), progress.waiting("Compiling"):
        for _ in range(2000 if is_terminal and is_long else 5):
            time.sleep(0.01 * (not screen.getvalue().count("Compiling")))
    assert ("Compiling" in screen.getvalue()) == (is_terminal and is_long)
