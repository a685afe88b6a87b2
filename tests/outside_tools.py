import os
import shutil
import subprocess

import pytest

TOOLS = ("foma", "flookup", "hfst-txt2fst", "hfst-lookup", "hfst-invert", "hfst-fst2fst")


class Tools:
    """The real foma and HFST, run in one folder."""

    def __init__(self, folder):
        self.folder = folder

    def run(self, *command, stdin=""):
        done = subprocess.run(
            [*map(str, command)], input=stdin.encode(), capture_output=True, cwd=self.folder
        )
        assert done.returncode == 0, done.stderr.decode()
        return done.stdout.decode()

    def foma(self, *commands):
        self.run("foma", "-q", *(part for each in commands for part in ("-e", each)), "-s")

    def flookup(self, att, inputs, up):
        """For each input, its results."""
        self.foma(f"read att {att}", "save stack machine.foma")
        lines = self.run("flookup", *["-i"] * (not up), "machine.foma", stdin=_lines(inputs))
        found = {text: set() for text in inputs}
        for text, result in (line.split("\t") for line in lines.split("\n") if line):
            found[text] |= {result} - {"+?"}
        return found

    def hfst_lookup(self, att, inputs, up, optimised=True):
        """For each input, its results with their best weights."""
        self.run("hfst-txt2fst", att, "-o", "down.hfst")
        if up:
            self.run("hfst-invert", "down.hfst", "-o", "up.hfst")
        file = "up.hfst" if up else "down.hfst"
        self.run("hfst-fst2fst", "-w" if optimised else "-t", file, "-o", "machine.hfst")
        lines = self.run("hfst-lookup", "-q", "machine.hfst", stdin=_lines(inputs))
        found = {text: {} for text in inputs}
        for text, result, weight in (line.split("\t") for line in lines.split("\n") if line):
            if weight != "inf":
                weight = round(float(weight), 4)
                found[text][result] = min(weight, found[text].get(result, weight))
        return found


def _lines(texts):
    return "".join(f"{text}\n" for text in texts)


@pytest.fixture
def need():
    """Skips without these programs; or fails, if MORPHKIT_REQUIRE_TOOLS is set."""

    def check(*programs):
        if missing := [program for program in programs if not shutil.which(program)]:
            stop = pytest.fail if os.environ.get("MORPHKIT_REQUIRE_TOOLS") else pytest.skip
            stop(f"needs {', '.join(missing)}, from Debian's foma and hfst")

    return check


@pytest.fixture
def tools(need, tmp_path):
    need(*TOOLS)
    return Tools(tmp_path)
