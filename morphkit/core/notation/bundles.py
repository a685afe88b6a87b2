"""Reading a bundle of features, such as `[+voice αback place=labial]` or `[V1 +high]`."""

from __future__ import annotations

import re
from collections.abc import Callable

from morphkit.core.alphabet import Alphabet, longest_first
from morphkit.core.errors import MorphkitError, suggest
from morphkit.core.features.chart import MINUS_SIGNS, UNSPECIFIED, written
from morphkit.core.patterns import GREEK, Both, Bundle, Pattern, Term, Value, Variable, symbols
from morphkit.core.symbols import label_of, nfc, nfd

_MINUS, _LETTER = f"[{MINUS_SIGNS}]", f"[{''.join(GREEK)}]"
_SIGN = re.compile(rf"(?:({_MINUS})?\s*({_LETTER})|([+0])|{_MINUS})\s*")
_EQUALS = re.compile(r"\s*=\s*")
_GAP = re.compile(r"[\s,]*")
_WORD = re.compile(r"[^\s,=\]]*")
_ENDS = r"(?![^\s,=\]+" + MINUS_SIGNS + "])"
_LOOKS_LIKE_ONE = re.compile(
    rf"\[(?:[^\[\]]*[\s,])?(?:(?:[+0]|{_MINUS}|{_LETTER})+[^\W\d]\w|\w+\s*=)[^\[\]]*\]"
)
_FORM = "A bundle reads [+voice -nasal], [place=labial] or [αback]."


class BundleReader:
    """`member` reads a class at a position of the text, which is in NFD, and gives its end."""

    def __init__(
        self,
        text: str,
        alphabet: Alphabet,
        member: Callable[[int], tuple[Pattern, int] | None],
        error: Callable[[str, int, str], MorphkitError],
    ) -> None:
        self._text, self._alphabet, self._chart = text, alphabet, alphabet.chart
        self._member, self._error = member, error
        self._feature = re.compile(f"(?:{longest_first(map(nfd, self._chart.features))}){_ENDS}")

    def stands_at(self, start: int) -> bool:
        """A bracket may also be a symbol. Without features, it always is what it was."""
        is_symbol = any(spelling.startswith("[") for spelling in self._alphabet.spellings)
        likely = bool(_LOOKS_LIKE_ONE.match(self._text, start))
        if not self._chart and likely and not is_symbol:
            fix = 'Declare them under \'features\', as in voice: {"+": b d g, "-": p t k}.'
            raise self._error("there are no features for the bundle", start, fix)
        if not self._chart or likely or not is_symbol:
            return bool(self._chart)
        try:
            return bool(_terms_of(self.read(start)[0]))
        except MorphkitError:
            return False

    def read(self, start: int) -> tuple[Pattern, int]:
        """The bundle that opens at `start`, and the position after it."""
        text = self._text
        if "]" not in text[start:]:
            raise self._error("a [ is not closed", start, "Add the ].")
        terms: list[Term] = []
        members: list[Pattern] = []
        position = start + 1
        while text[position := _end(_GAP, text, position)] != "]":
            if found := self._term(position):
                terms.append(found[0])
                position = found[1]
            elif (member := self._member(position)) and re.match(_ENDS, text[member[1] :]):
                members.append(member[0])
                position = member[1]
            else:
                raise self._unknown(position)
        if not terms and not members:
            raise self._error("a bundle is empty", start, f"{_FORM} For any symbol, write a dot.")
        having = list(self._alphabet)
        for feature, value, _ in (term for term in terms if term.value not in GREEK):
            having = self._chart.having(feature, value, having)
        labels = tuple(map(label_of, having))
        bundle = Bundle(frozenset(labels), nfc(text[start : position + 1]), labels, tuple(terms))
        variables = [self._variable(term) for term in terms if term.value in GREEK]
        parts = (*members, bundle, *variables)
        return Both(parts) if len(parts) > 1 else bundle, position + 1

    def _term(self, start: int) -> tuple[Term, int] | None:
        text = self._text
        if (name := self._feature.match(text, start)) and _EQUALS.match(text, name.end()):
            return self._named_value(nfc(name[0]), _end(_EQUALS, text, name.end()))
        # A feature may itself begin with a Greek letter, so a plain minus is tried as well.
        for sign in (_SIGN.match(text, start), re.compile(f"(){_MINUS}()()").match(text, start)):
            if sign and (name := self._feature.match(text, sign.end())):
                term = Term(nfc(name[0]), sign[2] or sign[3] or "-", bool(sign[1]))
                return self._checked(term, start), name.end()
        word = _WORD.match(text, start)
        owners = [f for f in self._chart.features if word and nfc(word[0]) in self._chart.values(f)]
        if word and len(owners) == 1 and word[0].isalpha():
            return Term(owners[0], nfc(word[0])), word.end()
        return None

    def _named_value(self, feature: str, start: int) -> tuple[Term, int]:
        values = longest_first(map(nfd, [*self._chart.values(feature), UNSPECIFIED]))
        found = re.compile(rf"(?:({_MINUS})?({_LETTER})|{values}|({_MINUS})){_ENDS}")
        if value := found.match(self._text, start):
            term = Term(feature, value[2] or ("-" if value[3] else nfc(value[0])), bool(value[1]))
            return self._checked(term, start), value.end()
        word = nfc(self._text[start : _end(_WORD, self._text, start)])
        fix = suggest(word, self._chart.values(feature))
        raise self._error(f"the feature '{feature}' has no value '{word}'", start, fix)

    def _checked(self, term: Term, position: int) -> Term:
        feature, value, opposite = term
        values = self._chart.values(feature)
        if value not in (*values, *GREEK, UNSPECIFIED):
            fix = f"Write one of: {', '.join(written(feature, each) for each in values)}."
            raise self._error(f"the feature '{feature}' has no value '{value}'", position, fix)
        if opposite and not any(self._chart.opposite(feature, each) for each in values):
            cause = f"the values of '{feature}' have no opposites, so -{value} means nothing"
            fix = f"For a symbol with another value, write (. & ![{feature}={value}])."
            raise self._error(cause, position, fix)
        return term

    def _variable(self, term: Term) -> Variable:
        cases: dict[Value, Pattern] = {}
        for value in self._chart.values(term.feature):
            own = self._chart.opposite(term.feature, value) if term.opposite else value
            if own is not None:
                having = self._chart.having(term.feature, own, self._alphabet)
                cases[value] = symbols(map(label_of, having))
        return Variable(term.value, cases)

    def _unknown(self, position: int) -> MorphkitError:
        sign = _SIGN.match(self._text, position)
        start = sign.end() if sign else position
        word = nfc(self._text[start : _end(_WORD, self._text, start)])
        if word in self._chart.features:
            fix = f"Write {written(word, self._chart.values(word)[0])}, for instance."
            return self._error(f"the feature '{word}' lacks its value", position, fix)
        if not word:
            return self._error("a bundle lacks the name of a feature", position, _FORM)
        fix = suggest(word, self._chart.features)
        if word[1:] in self._chart.features and not sign and not word[0].isascii():
            fix = f"A value is +, - or one of the variables {' '.join(GREEK)}."
        elif "[" in self._alphabet:
            fix += " For the bracket as a symbol, write '['."
        elif not sign and self._alphabet.can_read(word):
            fix = f"{_FORM} Write a choice of symbols as (a | b)."
        return self._error(f"there is no feature '{word}'", start, fix)


def _end(expression: re.Pattern[str], text: str, start: int) -> int:
    found = expression.match(text, start)
    return found.end() if found else start


def _terms_of(pattern: Pattern) -> list[Term]:
    parts = pattern.parts if isinstance(pattern, Both) else (pattern,)
    return [term for part in parts if isinstance(part, Bundle) for term in part.terms]
