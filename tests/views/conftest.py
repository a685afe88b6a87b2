import shutil
import subprocess

import pytest

import morphkit


@pytest.fixture
def no_graphviz(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))


@pytest.fixture(scope="session")
def copying():
    return morphkit.load("copying")


@pytest.fixture
def typeset(tmp_path):
    """The text of the PDF that XeLaTeX makes of a fragment."""
    if not (shutil.which("xelatex") and shutil.which("pdftotext")):
        pytest.skip("needs xelatex with TikZ, the DejaVu fonts, and pdftotext")

    def run(fragment, *packages):
        (tmp_path / "paper.tex").write_text(
            "\\documentclass{article}\\usepackage[paperwidth=80cm,paperheight=80cm]{geometry}\n"
            "\\usepackage{tikz,amssymb,longtable,fontspec}\\setmainfont{DejaVu Serif}\n"
            f"\\usepackage{{{','.join(['fontspec', *packages])}}}\n"
            f"\\begin{{document}}\n{fragment}\n\\end{{document}}\n",
            encoding="utf-8",
        )
        command = ["xelatex", "-halt-on-error", "-interaction=batchmode", "paper.tex"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=120)
        log = (tmp_path / "paper.log").read_text(errors="replace")
        assert done.returncode == 0, log[-2000:]
        assert "Missing character" not in log
        text = subprocess.check_output(["pdftotext", "-raw", "paper.pdf", "-"], cwd=tmp_path)
        return text.decode()

    return run
