"""Runs the examples of the README and of each page of the manual, in a folder of their own.

A block with title="name" is written to that file. In a console block, each `$` line is run and
must print what stands under it, where `...` is any lines. It must end with status 0, unless the
line ends in a comment such as `# status 2`. A python block is run, as a doctest if it holds `>>>`.
"""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r'^```(\w+)(?: title="(.+)")?\n((?:.*\n)*?)```$', re.MULTILINE)


def run_console(block):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
        done = subprocess.run(
            ["bash", "-c", f"exec 2>&1; set -o pipefail; {command}"],
            stdout=subprocess.PIPE,
            stdin=subprocess.DEVNULL,
            encoding="utf-8",
            env={**os.environ, "PATH": path},
            check=False,
        )
        printed, stated = done.stdout, re.search(r"# status (\d+)$", command)
        cut_short = done.returncode == 141 and "| head" in command
        assert cut_short or done.returncode == int(stated[1] if stated else 0), f"$ {command}"
        lines = (
            r"(?:.*\n)*" if s == "..." else re.escape(s) + r"\n" for s in expected.splitlines()
        )
        assert re.fullmatch("".join(lines), printed), f"$ {command}\n{printed}"


def run_python(block, names):
    if ">>>" not in block:
        exec(block, names)
        return
    example = doctest.DocTestParser().get_doctest(block, names, "the page", None, 0)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    assert not runner.run(example, clear_globs=False).failed
    names.update(example.globs)


@pytest.mark.filterwarnings("ignore::morphkit.MorphkitWarning")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_and_links_of_a_page(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MORPHKIT_CATALOG", str(tmp_path / "own.sqlite"))
    text, names = page.read_text(encoding="utf-8"), {}
    for language, title, block in BLOCK.findall(text):
        if title:
            Path(title).write_text(block, encoding="utf-8")
        elif language == "console":
            run_console(block)
        elif language == "python":
            run_python(block, names)
    for target in re.findall(
        r"\]\((?!http)([^)#]+)[^)]*\)", re.sub("`.*?`", "", BLOCK.sub("", text))
    ):
        assert (page.parent / target).exists(), target


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
