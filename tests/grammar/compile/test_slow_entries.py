import pytest

GRAMMAR = """morphkit: 1
alphabet: {C: p t k, V: a i}
lexicon: {n: {stems: [pata, kita]%s}}
words:
  n:
    - "": []
      +Red: {copy: "C+", over: ".*", left: "#"%s}
"""


@pytest.mark.parametrize("command", ["compile", "test"])
def test_an_entry_that_forces_the_lattices_is_named_with_its_line(cli, write, command):
    write("g.yaml", GRAMMAR % ("", ", becomes: n"))
    (note,) = [line for line in cli(command, "g.yaml").stderr.split("note: ") if "+Red" in line]
    assert note.startswith("g.yaml:7:")
    assert "every word is analysed many times slower" in note
    assert "longest length" in note


def test_only_guesses_are_slow_if_the_words_can_be_listed(cli, write):
    write("g.yaml", GRAMMAR % (", guess: (C V)+", ""))
    assert "every word that needs a guess" in cli("compile", "g.yaml").stderr


@pytest.mark.parametrize(
    "text", [GRAMMAR % ("", ""), (GRAMMAR % ("", ", becomes: n")).replace(".*", "k?")]
)
def test_nothing_is_said_where_the_tables_serve(cli, write, text):
    write("g.yaml", text)
    assert "slower" not in cli("compile", "g.yaml").stderr
