"""A message names the true cause, is short, and has a cure that works as it is written."""

import re

import pytest

import morphkit


def test_the_cure_for_a_space(write):
    text = 'morphkit: 1\nalphabet: {L: p t a%s}\nlexicon: {n: {stems: ["pa ta"]}}\n'
    with pytest.raises(morphkit.MorphkitError) as error:
        morphkit.load(write("g.yaml", text % ""))
    cure = re.search(r"\w+: \[.*\]", error.value.fix)[0]
    assert morphkit.load(write("g.yaml", text % f", {cure}")).generate("pa ta").texts == ["pa ta"]


@pytest.mark.parametrize("command", [["match", "--find", "(.+)^C"], ["analyze", "indonesian"]])
def test_a_file_in_the_place_of_a_word(cli, write, command):
    write("my text.txt", "bukubuku\n")
    assert "write < 'my text.txt' in its place" in cli(*command, "my text.txt").stderr


LINES = [f"line{n} of some other file" for n in range(5000)]


@pytest.mark.parametrize(
    "text",
    [
        "\n".join(LINES),
        "morphkit: 1\nphonology: |\n  " + "\n  ".join(LINES),
        "morphkit: 1\nphonology: |\n  " + " -> \n  ".join(LINES),
        "morphkit: 1\nalphabet: {L: a}\nphonology:\n  rule: |\n    " + "\n    ".join(LINES),
        "morphkit: |\n  " + "\n  ".join(LINES),
        "morphkit: 1\n? " + " ".join(LINES) + "\n: x",
    ],
    ids=range(6),
)
def test_no_message_quotes_a_whole_file(write, text):
    with pytest.raises(morphkit.MorphkitError) as error:
        morphkit.load(write("g.yaml", text))
    assert len(str(error.value)) < 1000
    assert "line3 " not in str(error.value) or " ".join(LINES[:4]) in text


def test_a_catalogue_whose_folder_cannot_be_made(write, monkeypatch):
    monkeypatch.setenv("MORPHKIT_CATALOG", str(write("file", "") / "below" / "catalog.sqlite"))
    with pytest.raises(morphkit.MorphkitError, match="cannot make the catalogue's folder"):
        morphkit.Catalog().add("p", morphkit.load("copying").process("dyirbal-plural"))


def test_an_argument_of_the_wrong_type_is_named():
    machine = morphkit.BufferedMachine.from_expression("(a+)^C")
    cause = "'word' of BufferedMachine.accepts must be a string, but is 5"
    with pytest.raises(morphkit.MorphkitError, match=cause):
        machine.accepts(5)
