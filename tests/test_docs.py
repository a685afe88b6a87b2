"""Runs the examples of the README and of each page of the manual, in a folder of their own.

A block with title="name" is written to that file, and one with append="name" is added to its end.
In a console block, each `$` line is run and must print what stands under it, where `...` is any
lines. It must end with status 0, unless the line ends in a comment such as `# status 2`. A block
with needs="…" names the programs or outside files without which it is left out. A python block is
run, as a doctest if it holds `>>>`. An sh block is not run, and so may hold no morphkit command.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
INDEX = ROOT / "docs" / "README.md"
MANUAL = sorted((ROOT / "docs").rglob("*.md"))
PAGES = [ROOT / "README.md", *MANUAL, *sorted((ROOT / "benchmarks").glob("*.md"))]
BLOCK = re.compile(r'^```(\w*)(?: (title|append|needs)="(.+)")?\n((?:.*\n)*?)```$', re.MULTILINE)
# The folder of outside data that holds each.
OUTSIDE_FILES = {"RedTyp.sql": "redtyp", "machines": "classification"}

every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def run_console(block):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    assert block.startswith("$ "), block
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
        status = int(stated[1] if stated else 0)
        assert cut_short or done.returncode == status, f"$ {command}\n{printed}"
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


def is_at_hand(need, request):
    if need not in OUTSIDE_FILES:
        found = shutil.which(need)
        assert found or not os.environ.get("MORPHKIT_REQUIRE_TOOLS"), f"{need} is not installed"
        return found
    try:
        folder = request.getfixturevalue("shared") / "data" / OUTSIDE_FILES[need]
    except pytest.skip.Exception:
        return False
    Path(need).symlink_to(folder / need)
    return True


@pytest.mark.filterwarnings("ignore::morphkit.MorphkitWarning")
@every_page
def test_the_examples_of_a_page(page, tmp_path, monkeypatch, request):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MORPHKIT_CATALOG", str(tmp_path / "own.sqlite"))
    text, names, lacking = page.read_text(encoding="utf-8"), {}, []
    assert "```" not in BLOCK.sub("", text), "a block is not recognised, and would not be run"
    for language, key, value, block in BLOCK.findall(text):
        if key in ("title", "append"):
            with open(value, "w" if key == "title" else "a", encoding="utf-8") as file:
                file.write(block)
        elif absent := [need for need in value.split() if not is_at_hand(need, request)]:
            lacking += absent
        elif language == "console":
            run_console(block)
        elif language == "python":
            run_python(block, names)
        else:
            assert language != "yaml", f"give this block a title, and run it:\n{block}"
            # `serve` runs until it is stopped; the workbench has tests of its own.
            assert not re.search(r"^(\$ )?morphkit (?!serve)", block, re.MULTILINE), block
    if lacking:
        pytest.skip(f"all ran but the examples that need {', '.join(lacking)}")


def prose(page):
    return BLOCK.sub("", page.read_text(encoding="utf-8"))


def links(page):
    """Each link within the project, as a path and the heading that it names."""
    found = re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", re.sub("`.*?`", "", prose(page)))
    return [((page.parent / path).resolve() if path else page, name) for path, name in found]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def broken(targets):
    return [
        f"{path}#{name}"
        for path, name in targets
        if not path.exists() or (name and name not in anchors(path))
    ]


@every_page
def test_the_links_of_a_page_and_the_scripts_that_it_names(page):
    scripts = re.findall(r"\b(?:benchmarks|tests)/[\w/]+\.py", page.read_text(encoding="utf-8"))
    assert broken([*links(page), *((ROOT / script, "") for script in scripts)]) == []


def test_the_index_lists_every_page():
    assert {*MANUAL} - {INDEX, *(path for path, _ in links(INDEX))} == set()


def test_the_pages_that_the_source_names_exist():
    kinds = {".py", ".pyx", ".yaml", ".yml", ".html", ".js"}
    named = [
        (ROOT / page, name)
        for folder in ("morphkit", "grammars", "benchmarks", "tests")
        for source in (ROOT / folder).rglob("*")
        if source.suffix in kinds
        for page, name in re.findall(
            r"\b(docs/[\w/-]+\.md)#?([\w-]*)", source.read_text("utf-8", "replace")
        )
    ]
    assert named
    assert broken(named) == []
