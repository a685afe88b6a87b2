"""The notation and the processes by brute force on strings, sharing no code with morphkit."""

from functools import cache
from itertools import product

SYMBOLS = "abc"
ALPHABET = {"V": "a", "C": "b c"}


def words(longest, symbols=SYMBOLS, shortest=0):
    return ["".join(w) for n in range(shortest, longest + 1) for w in product(symbols, repeat=n)]


class Pattern:
    """The text of a pattern, and a test of whether it matches a whole string."""

    def __init__(self, text, matches):
        self.text, self.matches = text, cache(matches)

    def __repr__(self):
        return self.text


def symbols(text, members):
    return Pattern(text, lambda s: len(s) == 1 and s in members)


NOTHING = Pattern("0", lambda s: s == "")
EDGE = symbols("#", "#")
ATOMS = [symbols(s, s) for s in SYMBOLS] + [symbols("C", "bc"), symbols(".", SYMBOLS)]


def then(first, second):
    return Pattern(
        f"({first} {second})",
        lambda s: any(first.matches(s[:i]) and second.matches(s[i:]) for i in range(len(s) + 1)),
    )


def repeated(part, suffix, least, most):
    @cache
    def times(s, n):
        if n == 0:
            return s == ""
        return any(part.matches(s[:i]) and times(s[i:], n - 1) for i in range(len(s) + 1))

    def matches(s):
        top = max(len(s), least) if most is None else most
        return any(times(s, n) for n in range(least, top + 1))

    return Pattern(f"({part}){suffix}", matches)


def random_pattern(rng, depth=2, bounded=False):
    if depth == 0 or rng.random() < 0.25:
        return rng.choice(ATOMS)
    one, other = (random_pattern(rng, depth - 1, bounded) for _ in range(2))
    counts = [("?", 0, 1), ("{2}", 2, 2), ("{1,2}", 1, 2)]
    counts += [] if bounded else [("*", 0, None), ("+", 1, None), ("+", 1, None), ("{2,}", 2, None)]
    kind = rng.choice("ssseerrrd")
    if kind == "s":
        return then(one, other)
    if kind == "e":
        return Pattern(f"({one} | {other})", lambda s: one.matches(s) or other.matches(s))
    if kind == "r":
        return repeated(one, *rng.choice(counts))
    return Pattern(f"({one} & !{other})", lambda s: one.matches(s) and not other.matches(s))


def random_target(rng, bounded=False):
    while True:
        pattern = random_pattern(rng, bounded=bounded)
        if any(map(pattern.matches, words(3, shortest=1))):
            return pattern


def random_context(rng, side):
    pattern = NOTHING if rng.random() < 0.5 else random_pattern(rng, 1)
    if rng.random() < 0.3:
        return then(EDGE, pattern) if side == "left" else then(pattern, EDGE)
    return pattern


def holds_before(left, text):
    return any(left.matches(("#" + text)[i:]) for i in range(len(text) + 2))


def holds_after(right, text):
    return any(right.matches((text + "#")[:i]) for i in range(len(text) + 2))


def scanned(word, matches, optional, weight):
    """Left to right, with the longest of `matches(position, written, just_matched)` rewritten."""
    outputs = {}

    def scan(position, written, cost, just_matched):
        found = matches(position, written, just_matched)
        longest = max((end for end, _ in found), default=None)
        for result in {result for end, result in found if end == longest}:
            if longest > position:
                scan(longest, written + result, cost + weight, True)
            else:
                skip(position, written + result, cost + weight)
        if optional or not found:
            skip(position, written, cost)

    def skip(position, written, cost):
        if position == len(word):
            outputs[written] = min(cost, outputs.get(written, cost))
        else:
            scan(position + 1, written + word[position], cost, False)

    scan(0, "", 0.0, False)
    return outputs


def rewrite(replacements, word, iterative=False, optional=False, weight=0.0):
    """Output → weight. A replacement is (target, result, left, right)."""

    def matches(position, written, just_matched):
        seen = written if iterative else word[:position]
        return [
            (end, result)
            for target, result, left, right in replacements
            for end in range(position, len(word) + 1)
            if target.matches(word[position:end])
            and holds_before(left, seen)
            and holds_after(right, word[end:])
            and not (just_matched and end == position and target is not NOTHING)
        ]

    return scanned(word, matches, optional, weight)


def edit(word, parts, left, right, rank, write, everywhere=False, keep=False):
    """Replace the best match of `parts` in a row by `write(*pieces)`; None if there is none."""

    def splits(position, remaining):
        if not remaining:
            yield from [()] * holds_after(right, word[position:])
            return
        for end in range(position, len(word) + 1):
            if remaining[0](word[position:end]):
                yield from ((word[position:end], *rest) for rest in splits(end, remaining[1:]))

    output, done, applied = "", 0, False
    for start in range(len(word) + 1):
        if start >= done and holds_before(left, word[:start]) and (everywhere or not applied):
            matches = [pieces for pieces in splits(start, parts) if rank(*pieces) is not None]
            if matches:
                best = min(matches, key=lambda pieces: rank(*pieces))
                output += word[done:start] + write(*best)
                done, applied = start + sum(map(len, best)), True
    return output + word[done:] if applied or keep else None


def random_edit(rng, kind):
    """A definition for a grammar, and the function that it means."""
    target, other = random_target(rng), random_target(rng)
    over = NOTHING if rng.random() < 0.35 else random_pattern(rng)
    left, right = random_context(rng, "left"), random_context(rng, "right")
    everywhere, keep, before = rng.random() < 0.3, rng.random() < 0.3, rng.random() < 0.5
    definition = {"left": left.text, "right": right.text, "everywhere": everywhere}
    definition |= {"otherwise": "keep"} if keep else {}
    place = {"over": over.text, "place": "before" if before else "after"}
    x, y, u = (lambda s: s and target.matches(s)), (lambda s: s and other.matches(s)), over.matches

    if kind in ("copy", "move"):
        join, times = rng.choice(["", "", "c"]), rng.choice([1, 1, 1, 2])
        change = [random_replacement(rng)] if rng.random() < 0.3 else []
        definition |= {kind: target.text, **place, "join": join, "times": times}
        definition |= {"change": [rule_text(change)]} if change else {}

        def write(first, second):
            pivot, original = (first, second) if before else (second, first)
            (copy,) = rewrite(change, original)
            kept = original if kind == "copy" else ""
            if before:
                return (copy + join) * times + pivot + kept
            return kept + pivot + (join + copy) * times

        if before:
            meaning = [u, x], lambda u, x: (-len(x), len(u)), write
        else:
            meaning = [x, u], lambda x, u: (-len(x), len(u)), write
    elif kind == "swap":
        definition |= {"swap": [target.text, other.text], "over": over.text}
        meaning = [x, u, y], lambda x, u, y: (-len(x), len(u), -len(y)), lambda x, u, y: y + u + x
    elif kind == "twin":
        definition |= {"delete": target.text, **place}
        meaning = (
            [x, u, x],
            lambda x, u, y: (-len(x), len(u)) if x == y else None,
            lambda x, u, _: u + x if before else x + u,
        )
    elif kind == "delete":
        definition |= {"delete": target.text}
        meaning = [x], lambda x: -len(x), lambda _: ""
    else:
        definition |= {"infix": "ab"}
        meaning = [], lambda: 0, lambda: "ab"
    parts, rank, write = meaning
    return definition, lambda word: edit(word, parts, left, right, rank, write, everywhere, keep)


def random_replacement(rng):
    target = NOTHING if rng.random() < 0.2 else random_target(rng)
    result = rng.choice(["", "a", "b", "c", "ca"])
    return target, result, random_context(rng, "left"), random_context(rng, "right")


def rule_text(replacements):
    return ", ".join(f"{a} -> {b or 0} / {left} _ {right}" for a, b, left, right in replacements)


def random_process(rng, depth=1):
    kind = rng.choice(["affix"] * 3 + ["total", "rule", "edit", "edit"] + ["group"] * depth)
    if kind == "affix":
        return {rng.choice(["prefix", "suffix"]): rng.choice(["a", "b", "ca", ""])}
    if kind == "total":
        return {"copy": "all", "join": rng.choice(["", "c"])}
    if kind == "rule":
        rule = {"rule": rule_text([random_replacement(rng)]), "optional": rng.random() < 0.4}
        return {"rules": [{**rule, "weight": rng.choice([0, 0.5])}]}
    if kind == "edit":
        return random_edit(rng, rng.choice(["copy", "copy", "move", "infix", "swap", "twin"]))[0]
    return {rng.choice(["steps", "first", "any"]): [random_process(rng, 0) for _ in range(2)]}
