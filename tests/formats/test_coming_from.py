"""The four grammars that docs/background/coming-from.md sets side by side are the same grammar."""

import re
from pathlib import Path

import pytest

import morphkit

PAGE = (Path(__file__).parents[2] / "docs" / "background" / "coming-from.md").read_text()
WORDS = {
    ("daun+Sg", "daun"),
    ("daun+Pl", "daun-daun"),
    ("daun+Coll", "dedaunan"),
    ("pohon+Sg", "pohon"),
    ("pohon+Pl", "pohon-pohon"),
    ("pohon+Coll", "pepohonan"),
}


def block(info):
    return re.search(rf"^```[^\n]*{info}[^\n]*\n(.*?)^```", PAGE, re.DOTALL | re.MULTILINE)[1]


def pairs(fst, tokens="byte"):
    paths = fst.paths(input_token_type=tokens, output_token_type=tokens)
    return {(upper.replace(" ", ""), lower.replace(" ", "")) for upper, lower, _ in paths.items()}


def pairs_in(path):
    fst = morphkit.load_machine(path).fst
    return pairs(fst, fst.input_symbols())


def test_morphkit(write, tmp_path):
    grammar = morphkit.load(write("nouns.yaml", block("nouns.yaml")))
    with pytest.warns(morphkit.MorphkitWarning, match="guessing is lost"):
        morphkit.export(grammar, tmp_path / "nouns.fst", to="openfst")
    assert pairs_in(tmp_path / "nouns.fst") == WORDS


def test_foma(tools, write):
    tools.run("foma", "-q", "-f", write("nouns.foma", block("nouns.foma")))
    assert pairs_in(tools.folder / "foma.att") == WORDS


@pytest.mark.parametrize("options", [[], ["--flags"]])
def test_lexd(options, tools, need, write):
    need("lexd")
    tools.run("lexd", *options, write("nouns.lexd", block("nouns.lexd")), "lexd.att")
    assert pairs_in(tools.folder / "lexd.att") == WORDS


def test_pynini():
    names = {}
    exec(block("python"), names)
    assert pairs(names["nouns"]) == WORDS
