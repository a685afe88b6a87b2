"""Blocks of lines in, UTF-8 out."""

import json
import random
import unicodedata

import pytest
from loop_grammars import grammar_of, in_loop, lines_in_loop

import morphkit
from morphkit.cli.filtering import filter_for

pytestmark = pytest.mark.filterwarnings("ignore::morphkit.MorphkitWarning")


@pytest.mark.parametrize("letters", ["ab", "aé", "aŋя", "a中", "aŋ中\U00010330"])
def test_characters_of_every_width_and_more_output_than_is_written_at_once(letters):
    rng = random.Random(0)
    words = ["".join(rng.choices(letters, [20, *[1] * len(letters[1:])], k=9)) for _ in range(1000)]
    grammar = grammar_of(letters, {"guess": "Letter+"}, {"+N": []})
    assert lines_in_loop(grammar, words, "always") == "".join(f"{w}\t{w}+N\n" for w in words)


def test_space_around_a_word_and_empty_lines_are_dropped():
    grammar = grammar_of("ab", ["ab"], {"+N": []})
    assert lines_in_loop(grammar, ["", " ab\t", "\u00a0", "ba\u2003"]) == "ab\tab+N\nba\t+?\n"


def test_marks_are_taken_apart_and_put_together_as_unicode_does():
    marks = ["\u0301", "\u0323", "\u0302"]
    grammar = morphkit.Grammar(
        alphabet={"V": "a e ɛ", "Mark": marks},
        lexicon={"n": {"guess": "(V | Mark)+"}},
        words={"n": [{"+N": []}]},
    )
    rng = random.Random(0)
    syllables = [v + "".join(rng.sample(marks, rng.randint(0, 3))) for v in "aeɛ" * 20]
    words = [unicodedata.normalize("NFC", "".join(rng.sample(syllables, 3))) for _ in range(300)]
    assert lines_in_loop(grammar, words, "always") == "".join(f"{w}\t{w}+N\n" for w in words)
    written = lines_in_loop(grammar, words, "always", style="json").splitlines()
    assert [json.loads(line)["results"][0]["lemma"] for line in written] == words


def test_results_are_in_the_order_of_code_points():
    """They differ before and after the ninth character, and before and after ASCII ends."""
    rng = random.Random(0)
    lemmas = {"".join(rng.choices("aŋя", [6, 1, 1], k=rng.randint(1, 12))) for _ in range(400)}
    grammar = grammar_of("a", [{"stem": "a", "lemma": lemma} for lemma in sorted(lemmas, key=len)])
    assert in_loop(grammar, "a") == sorted(lemmas)


@pytest.mark.parametrize("kinds", [["xy", "yx"], ["yx", "xy"]])
def test_of_two_analyses_with_one_text_the_parts_decide(kinds):
    grammar = grammar_of("a", [{"stem": "a", "side": k, "kind": j} for j, k in kinds], {"+N": []})
    assert lines_in_loop(grammar, ["a"]) == "a\ta+N\n"
    assert '"kind": "x"' in lines_in_loop(grammar, ["a"], style="json")
    for (result,) in grammar.analyze_many(["a", "a"]):
        assert result.features == {"side": "y", "kind": "x"}


def test_a_filter_answers_as_the_full_command_does(cli, write):
    write("g.yaml", "morphkit: 1\nalphabet: {L: a b}\nlexicon: {n: {stems: [ab], guess: L+}}\n")
    arguments = ["analyze", "g.yaml", "--guess", "never", "--format", "json"]
    assert filter_for(arguments) and not filter_for([*arguments, "--jobs", "1"])
    quick, full = (cli(*arguments, *more, stdin="ab\nb\nAb\nx\n") for more in ([], ["--jobs", 1]))
    assert (quick.stdout, quick.stderr) == (full.stdout, full.stderr)
    assert quick.stdout.count('"text": "ab"') == 2


@pytest.mark.parametrize(
    "line",
    [
        "analyze",
        "analyze --help",
        "analyze g one two",
        "analyze g --guess",
        "analyze g --guess sometimes",
        "analyze g --guess never --guess always",
        "analyze g --weights no-such-file",
        "generate g --guess never",
        "gloss g",
    ],
)
def test_other_command_lines_are_left_to_click(line):
    assert filter_for(line.split()) is None
