import html
import re
import shutil
import subprocess

import pytest

import morphkit

AWKWARD = "<b>50% & $_#{^\\ a//b"


@pytest.fixture(scope="module")
def glossed():
    grammar = morphkit.Grammar(
        alphabet={"C": "b l m", "V": "i u"},
        lexicon={"v": {"stems": [{"stem": "bili", "gloss": "buy_&_sell"}]}},
        words={"v": [{"+Ipfv": {"copy": "C V"}}, {"+Av": {"infix": "um", "left": "# C"}}]},
    )
    return grammar.gloss(f"[Bumibili] // {AWKWARD} bumibili +", translation=f"It // {AWKWARD}")


@pytest.mark.parametrize("package", ["gb4e", "expex"])
def test_the_latex_compiles_and_says_the_same(glossed, package, typeset):
    finder = shutil.which("kpsewhich")
    if not finder or subprocess.run([finder, f"{package}.sty"], capture_output=True).returncode:
        pytest.skip(f"needs the LaTeX package {package}")
    text = "".join(typeset(morphkit.report(glossed, format=package), package).lower().split())
    text = text.replace("∼", "~")
    for cell in [*(cell for word in glossed.words for cell in word.rows), glossed.translation]:
        assert "".join(cell.lower().split()) in text


def test_the_page_and_the_notebook_keep_text_as_text(glossed):
    for page in morphkit.report(glossed), glossed._repr_mimebundle_()["text/html"]:
        assert "<b>" not in page
        text = html.unescape(re.sub("<[^>]*>", "", page))
        assert "b<um>i~bili\n<AV>IPFV~buy_&_sell" in text and AWKWARD in text


def test_a_report_glosses_its_paradigms_if_asked():
    grammar = morphkit.Grammar(
        alphabet={"X": "e v l r"},
        lexicon={"n": {"stems": [{"stem": "ev", "gloss": "house"}]}},
        words={"n": [{"+Pl": {"suffix": "ler"}}]},
    )
    assert "house-PL" not in morphkit.report(grammar)
    for stems in [], ["ev"]:
        assert "house-PL" in morphkit.report(grammar, stems=stems, gloss=True)
