import json

GRAMMAR = """\
morphkit: 1
alphabet: {C: t k ng, V: a i}
patterns: {Syllable: C V}
processes:
  twice: {require: (.+)^C}
"""


def test_yes_or_no(cli):
    done = cli("match", "((a|b)*)^C", "abbabb", "ababb", "cc")
    assert (done.stdout, done.stderr) == ("abbabb\tyes\nababb\tno\ncc\tno\n", "")


def test_later_lines_bring_their_own_characters(cli):
    lines = "aa\r\n\n" + "bb\n" * 3 + " жуж \nжужу\naa"
    done = cli("match", "(!a & .+)^C", stdin=lines.encode("utf-16"))
    assert done.stdout == "aa\tno\n" + "bb\tyes\n" * 3 + "жуж\tno\nжужу\tyes\naa\tno\n"


def test_json_has_spans(cli):
    done = cli(
        "match", "x (a+)^C", "--between", "-", "--copies", 3, "--format", "json", "xa-a-a", "x"
    )
    copies = [{"base": [1, 2], "copy": [3, 4]}, {"base": [1, 2], "copy": [5, 6]}]
    assert [*map(json.loads, done.stdout.splitlines())] == [
        {"input": "xa-a-a", "match": True, "copies": copies},
        {"input": "x", "match": False, "copies": []},
    ]


def test_finding_in_running_text(cli):
    text = "Anak-anak membaca.\n\n  buku-buku, kupu-kupunya dan (laki-laki)\n"
    done = cli("match", "--find", "-i", "# (.+)^C #", "--between", "-", stdin=text)
    assert done.stdout == "1:1\tAnak-anak\n3:3\tbuku-buku\n3:32\tlaki-laki\n"


def test_classes_of_a_grammar(cli, write):
    write("g.yaml", GRAMMAR)
    done = cli("match", "--grammar", "g.yaml", "Syllable^C C?", "ngangak", "taka", "zaza")
    assert done.stdout == "ngangak\tyes\ntaka\tno\nzaza\tno\n"
    assert "not in the alphabet" in done.stderr


def test_the_run_of_a_grammars_machine(cli, write):
    write("g.yaml", GRAMMAR)
    answer = json.loads(
        cli("match", "-g", "g.yaml", "-p", "twice", "--run", "--format", "json", "tata").stdout
    )
    assert answer["match"] and "".join(step["mode"] for step in answer["run"]) == "NNBBBBBEEENN"


def test_a_class_without_a_grammar_gets_a_note(cli):
    assert "--grammar" in cli("match", "(C V)^C", "tata").stderr


def test_a_map_of_long_vowels(cli):
    assert cli("match", "(.+)^C", "--map", "a::", "tat:").stdout == "tat:\tyes\n"


def test_a_copy_in_a_copy_is_refused(cli):
    done = cli("match", "((a*)^C)^C", "aaaa", status=2)
    assert "one buffer" in done.stderr and not done.stdout


def test_habits_from_other_tools_get_advice(cli):
    assert "X^C" in cli("match", r"(ab)\1", "abab", status=2).stderr
    assert "Quote it" in cli("match", "(.+)^C", "--between", " ", "a a", status=2).stderr
    assert cli("match", "(.+)^C", "--between", "' '", "a a").stdout == "a a\tyes\n"
    assert "'A' matches nothing" in cli("match", "-i", "A^C", "AA").stderr
