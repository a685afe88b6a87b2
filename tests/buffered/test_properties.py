"""Every operation against Definition 12, and against back-reference regular expressions."""

import pickle
import re
from itertools import pairwise
from random import Random

import pytest
from buffered.reference import (
    Tuple7,
    random_acceptor,
    random_expression,
    random_machine,
    strings,
    weight_in,
)

from morphkit import BufferedMachine, MorphkitError

LONGEST = 6
WORDS = strings(LONGEST)


def seeds(count):
    return pytest.mark.parametrize("seed", range(count))


def assert_language(machine, expected):
    """By membership, by listing, and by Definition 12 on the machine's own states."""
    expected = [word for word in WORDS if word in set(expected)]
    assert [word for word in WORDS if word in machine] == expected
    assert list(machine.words(LONGEST)) == expected
    if not machine.beyond and not any("K" in sets for sets in machine.states.values()):
        assert Tuple7.of(machine).language(4) == [word for word in expected if len(word) <= 4]


def test_random_machines_are_varied():
    machines = [random_machine(Random(seed)) for seed in range(60)]
    copying = [m for m in machines if "^C" in m.machine().expression()]
    assert len(copying) > 25
    assert sum(not m.is_complete() for m in copying) > 10
    assert sum(any(a == b and not x for a, x, b in m.delta) for m in copying) > 3


@seeds(120)
def test_membership_completion_and_expression(seed):
    reference = random_machine(Random(seed))
    machine, expected = reference.machine(), reference.language(LONGEST)
    assert_language(machine, expected)
    assert machine.is_complete() == reference.is_complete()
    completed = machine.completed()
    assert completed.is_complete() and Tuple7.of(completed).language(5) == reference.language(5)
    assert_language(BufferedMachine.from_expression(machine.expression(), "a b"), expected)
    first = next(machine.words(), None)
    assert machine.is_empty() == (first is None)
    assert first is None or reference.accepts(first)


@seeds(40)
def test_runs_follow_the_definition(seed):
    reference = random_machine(Random(seed))
    machine = reference.machine()
    for word in strings(4):
        run = machine.run(word)
        path = [step[1:5] for step in run.steps]
        assert run.accepted == reference.accepts(word)
        assert path[0] in {(word, q, "", "N") for q in reference.initial}
        assert all(after in set(reference.yields(before)) for before, after in pairwise(path))
        assert run.accepted == (path[-1] in {("", q, "", "N") for q in reference.final})
        left = min(len(u + v) for u, _, v, _ in reference.reachable(word))
        assert len(path[-1][0] + path[-1][2]) == left


@seeds(40)
def test_union_concatenation_and_star(seed):
    random = Random(seed)
    first, second = random_machine(random), random_machine(random)
    left, right = first.language(LONGEST), second.language(LONGEST)
    assert_language(first.machine() | second.machine(), left + right)
    assert_language(first.machine() + second.machine(), {x + y for x in left for y in right})
    starred = {""}
    for word in WORDS:
        if any(word.endswith(x) and word[: -len(x)] in starred for x in left if x):
            starred.add(word)
    assert_language(first.machine().star(), starred)


@seeds(40)
def test_homomorphism(seed):
    random = Random(seed)
    reference = random_machine(random)
    reference.delta.extend([("spare", "a", "spare"), ("spare", "b", "spare")])
    images = {symbol: random.choice(["a", "b", "ab", "aa"]) for symbol in "ab"}
    expected = {word.translate(str.maketrans(images)) for word in reference.language(LONGEST)}
    assert_language(reference.machine().homomorphism(images), expected)


@seeds(20)
def test_erasing_homomorphism(seed):
    """A word is in the image if the machine meets the words that erase to it."""
    reference = random_machine(Random(seed))
    reference.delta.append(("spare", "b", "spare"))
    image = reference.machine().homomorphism({"b": ""})
    assert all(word.replace("b", "") in image for word in reference.language(LONGEST))
    for size in range(5):
        sources = BufferedMachine.from_expression(f"b* (a b*){{{size}}}").fst
        witness = next((reference.machine() & sources).words(), None)
        assert ("a" * size in image) == (witness is not None and reference.accepts(witness))


@seeds(60)
def test_intersection_and_best_words(seed):
    random = Random(seed)
    reference, acceptor = random_machine(random), random_acceptor(random, (0, 0.5, 1, 2.25))
    weights = {word: weight_in(acceptor, word) for word in reference.language(LONGEST)}
    weights = {word: weight for word, weight in weights.items() if weight is not None}
    both = reference.machine() & acceptor
    assert_language(both, weights)
    assert both.is_complete()
    best = both.best(8)
    ranks = [(weight, len(text), text) for text, weight, _ in best]
    assert ranks == sorted(set(ranks))
    assert all(reference.accepts(t) and weight_in(acceptor, t) == w for t, w, _ in best)
    left_out = [(w, len(text), text) for text, w in weights.items() if text not in best]
    assert not left_out or (len(best) == 8 and ranks[-1] < min(left_out))
    again = BufferedMachine(both.transitions, **sets_of(both))
    assert again.best(8) == best


def sets_of(machine):
    names = {"initial": "I", "final": "F", "buffering": "G", "emptying": "H", "holding": "K"}
    states = machine.states
    return {name: [q for q in states if letter in states[q]] for name, letter in names.items()}


@seeds(100)
def test_expressions_against_back_references(seed):
    ours, theirs = random_expression(Random(seed))
    expected = [word for word in WORDS if re.fullmatch(theirs, word)]
    machine = BufferedMachine.from_expression(ours, "a b")
    assert_language(machine, expected)
    assert machine.is_complete() and not machine.beyond
    assert_language(BufferedMachine.from_expression(machine.expression(), "a b"), expected)
    for word in expected:
        for base, copy in machine.match(word).copies:
            assert word[slice(*base)] == word[slice(*copy)] and base[1] == copy[0]
    # Without an alphabet, . also takes characters that the expression does not name.
    unbound = BufferedMachine.from_expression(ours)
    for each in (unbound, BufferedMachine.from_expression(unbound.expression())):
        assert all((w in each) == bool(re.fullmatch(theirs, w)) for w in strings(4, "axy"))


@seeds(40)
def test_gaps_and_more_copies(seed):
    random = Random(seed)
    gap, copies = random.choice(["", "a", "b*", ".?"]), random.choice([2, 3])
    ours, theirs = random_expression(random, 2, copy=lambda again: (gap + again) * (copies - 1))
    if "^C" not in ours:
        ours, theirs = f"({ours})^C", f"({theirs})" + (gap + r"\1") * (copies - 1)
    machine = BufferedMachine.from_expression(ours, "a b", between=gap, copies=copies)
    expected = [word for word in WORDS if re.fullmatch(theirs, word)]
    assert_language(machine, expected)
    assert_language(BufferedMachine(machine.transitions, **sets_of(machine)), expected)
    assert machine.is_complete()
    for word in expected[:10]:
        last = machine.run(word).steps[-1]
        assert (last.rest, last.mode) == ("", "N") and "F" in last.sets


@seeds(25)
def test_copies_that_differ(seed):
    random = Random(seed)
    ours, theirs = random_expression(random, 2, copying=False)
    images = {"a": random.choice(["b", "b", ""]), "b": random.choice("ab")}
    gap, copies = random.choice(["", "a"]), random.choice([2, 3])
    machine = BufferedMachine.from_expression(
        f"({ours})^C b?", "a b", between=gap, copies=copies, mapping=images
    )
    expected = {
        base + (gap + base.translate(str.maketrans(images))) * (copies - 1) + end
        for base in WORDS
        for end in ("", "b")
        if re.fullmatch(theirs, base)
    }
    assert_language(machine, expected)
    assert_language(BufferedMachine(machine.transitions, **sets_of(machine)), expected)
    assert_language(machine.homomorphism({"b": "aa"}), {w.replace("b", "aa") for w in expected})
    for word in machine.words(4):
        assert machine.run(word).steps[-1].rest == ""
        for base, copy in machine.match(word).copies:
            assert word[slice(*base)].translate(str.maketrans(images)) == word[slice(*copy)]


@seeds(40)
def test_bounded_buffer_gives_an_acceptor(seed):
    random = Random(seed)
    machine = random_machine(random).machine()
    short = BufferedMachine.from_expression(
        "((a|b){0,2})^C a*", mapping={"a": "b"} if seed % 2 else {}
    )
    for bounded in (machine & BufferedMachine.from_expression("(a|b){0,5}").fst, short.star()):
        acceptor = bounded.fst.set_input_symbols(None).set_output_symbols(None)
        assert [w for w in WORDS if weight_in(acceptor, w) is not None] == [*bounded.words(LONGEST)]
    if re.search(r"[*+]\)\^C", machine.expression()):
        with pytest.raises(MorphkitError, match="no bound"):
            _ = machine.fst


@seeds(40)
def test_finding_is_leftmost_and_longest(seed):
    random = Random(seed)
    ours, theirs = random_expression(random, 2)
    text = "".join(random.choices("aabbc ", k=25))
    pattern, spans, start = re.compile(theirs.replace(".", r"\S")), [], 0
    while start < len(text):
        ends = [end for end in range(start + 1, 26) if pattern.fullmatch(text, start, end)]
        spans += [(start, end) for end in ends[-1:]]
        start = max([start + 1, *ends])
    assert [match.span for match in BufferedMachine.from_expression(ours).find(text)] == spans


@seeds(25)
def test_transducers_take_copies_out_and_put_them_back(seed):
    random = Random(seed)
    (x, before), (y, base), (z, after) = (
        random_expression(random, 1, copying=False) for _ in "xyz"
    )
    machine = BufferedMachine.from_expression(f"{x} ({y})^C {z}", "a b")
    pairs = {
        (w[:j] + w[i:], w)
        for w in strings(4)
        for j in range(len(w) + 1)
        for i in range(j + 1)
        if all(map(re.fullmatch, (before, base, after), (w[:i], w[i:j], w[j:])))
    }
    undo, do = machine.transducer(), machine.transducer(inverse=True)
    for word in strings(4):
        shorter, longer = {w for ww, w in pairs if ww == word}, {ww for ww, w in pairs if w == word}
        assert set(undo.apply(word).texts) == set(do.unapply(word).texts) == shorter
        assert set(undo.unapply(word).texts) == set(do.apply(word).texts) == longer


@seeds(5)
def test_long_copies_are_compared_exactly(seed):
    """Past 256 symbols, a table of prefixes takes the place of direct comparison."""
    random = Random(seed)
    base = "".join(random.choices(["a" * 270, "ab", "b"], k=6)) + "a" * 300
    machine = BufferedMachine.from_expression("b? (.+)^C b?")
    for word in (
        base * 2,
        "b" + base * 2,
        base + base[:-1] + "b",
        base + base[:-9] + "b" + "a" * 8,
    ):
        assert (word in machine) == bool(re.fullmatch(r"b?(.+)\1b?", word))


def test_long_words_need_no_recursion_or_backtracking():
    assert "ab" * 5000 in BufferedMachine.from_expression("((a|b)*)^C")
    assert "a" * 200 not in BufferedMachine.from_expression("(((a|b)*)^C)* c")
    assert len(BufferedMachine.from_expression("(.^C)*").match("aabb" * 1000).copies) == 2000


def test_public_objects_pickle():
    machine = BufferedMachine.from_expression("# (C V+)^C", {"C": "ng t", "V": "a"})
    objects = machine, machine.match("nganga"), machine.run("tata"), machine.filter()
    copy, match, run, process = pickle.loads(pickle.dumps(objects))
    assert copy.match("nganga") == match and copy.run("tata") == run
    assert [each.text for each in copy.find("tata atata")] == ["tata"]
    assert process.apply("tata").texts == ["tata"]
    assert pickle.loads(pickle.dumps(machine.transducer())).apply("tata").texts == ["ta"]
