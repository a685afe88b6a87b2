"""A description as nested lists, mappings and text, each knowing where it was written.

`from_yaml` and `from_python` give the same kind of tree, so one checker and one builder serve
files and programs alike. Every scalar is text.
"""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from typing import Any

import yaml

from morphkit.core import limits
from morphkit.core.errors import MorphkitError, Where
from morphkit.core.located import Text, located, where_of
from morphkit.core.symbols import nfc

Node = Any
"""Text, Items or Entries; from Python also a process or a machine, left as it is."""

_Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_QUOTE_IT = 'If this is a pattern or a rule, put it in double quotes: "…".'


class Items(list[Node]):
    where: Where | None = None


class Entries(dict[str, Node]):
    where: Where | None = None

    def key(self, name: str) -> str:
        """The key as it was written, with its place."""
        return next(key for key in self if key == name)


class Unquoted(Text):
    """Text that YAML ended early, because ` #` after it starts a comment."""

    comment = ""


def listed(node: Node) -> list[Node]:
    """The items of a value that may be one thing or a list of them."""
    return node if isinstance(node, list) else [node]


def from_python(value: object, path: str = "", depth: int = 0) -> Node:
    where = Where(path) if path else None
    limits.check("nesting", depth, "the description", where)
    if isinstance(value, Mapping):
        entries = Entries()
        for key, item in value.items():
            inner = f"{path}.{key}" if path else str(key)
            entries[located(nfc(str(key)), where)] = from_python(item, inner, depth + 1)
        entries.where = where
        return entries
    if isinstance(value, list | tuple):
        items = Items(from_python(v, f"{path}[{i}]", depth + 1) for i, v in enumerate(value))
        items.where = where
        return items
    if isinstance(value, bool | None):
        return located("" if value is None else str(value).lower(), where)
    if isinstance(value, str | int | float | os.PathLike):
        return located(nfc(str(value)), where)
    return value


def from_yaml(text: str, name: str, replaced: list[str] | None = None) -> Node:
    """With `replaced`, a repeated key is no error: the last counts, and the others go there."""
    try:
        return _Composer(text, name, replaced).document()
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, text, name) from None
    except yaml.YAMLError:
        control = re.search("[\0-\x08\x0b-\x1f\x7f-\x84\x86-\x9f\ufffe\uffff]", text)
        before = text[: control.start() if control else 0]
        where = Where(name, before.count("\n") + 1, len(before) - before.rfind("\n"))
        raise MorphkitError("an invisible control character", where, "Delete it.") from None


def _syntax_error(error: yaml.MarkedYAMLError, text: str, name: str) -> MorphkitError:
    mark, opening = error.problem_mark, error.context_mark
    lines = text.split("\n")
    if mark is None:
        return MorphkitError(f"this is not valid YAML: {error.problem}", Where(name))
    where = Where(name, mark.line + 1, mark.column + 1)
    if "nesting depth" in (error.problem or ""):  # the parser looks ahead, and has its own limit
        return limits.exceeded("nesting", "the file", where)
    line = lines[min(mark.line, len(lines) - 1)]
    if opening and "flow" in (error.context or "") and opening.line < mark.line:
        mark, fix = opening, f"Close this bracket. {_QUOTE_IT}"
    elif opening and "end of stream" in (error.problem or ""):
        mark, fix = opening, "Close this quote."
    elif "\t" in line[: len(line) - len(line.lstrip())]:
        fix = "Indent with spaces, not tabs."
    elif re.search(r":.*\w:([\s,\]]|$)", line) and "{" not in line:
        fix = "If a symbol ends in a colon, as a: does, put the symbols in quotes."
    elif "escape" in (error.problem or ""):
        fix = "Inside double quotes, write a backslash twice."
    elif re.search("[“”]", line):
        fix = 'Use straight quotes ("), not curly ones.'
    else:
        fix = f"{_QUOTE_IT} Otherwise check the indentation and the space after each colon."
    where = Where(name, mark.line + 1, mark.column + 1)
    return MorphkitError(f"this is not valid YAML: {error.problem}", where, fix)


class _Composer:
    """Builds the tree from the parser's events, so that limits hold before anything is built."""

    def __init__(self, text: str, name: str, replaced: list[str] | None) -> None:
        self._name, self._replaced = name, replaced
        self._lines = re.split("[\n\x85\u2028\u2029]", text)
        self._events = yaml.parse(text, _Loader)
        self._anchors: dict[str, tuple[Node, int, int]] = {}  # with its size and height
        self._size = self.repeated = self._deepest = 0

    def document(self) -> Node:
        root: Node = None
        for event in self._events:
            if isinstance(event, yaml.NodeEvent):
                node = self._node(event, 0)
                if root is not None and node != "":
                    fix = "Remove the --- above it."
                    raise MorphkitError("a second document begins", self._where(event), fix)
                root = node if root is None else root
        return located("", Where(self._name, 1, 1)) if root is None else root

    def _where(self, event: Any) -> Where:
        return Where(self._name, event.start_mark.line + 1, event.start_mark.column + 1)

    def _node(self, event: Any, depth: int) -> Node:
        where = self._where(event)
        if isinstance(event, yaml.AliasEvent):
            return self._alias(str(event.anchor), where, depth)
        if event.tag is not None and event.tag != "tag:yaml.org,2002:str":
            raise MorphkitError("YAML takes a leading ! for a type tag", where, _QUOTE_IT)
        size, deepest, self._deepest = self._size, self._deepest, depth
        self._size += 1
        node: Node
        if isinstance(event, yaml.ScalarEvent):
            if event.anchor and not event.value:
                raise MorphkitError("YAML takes a leading & for an anchor", where, _QUOTE_IT)
            node = self._scalar(event, where)
        else:
            limits.check("nesting", depth, "the file", where)
            mapping = isinstance(event, yaml.MappingStartEvent)
            node = self._entries(depth + 1) if mapping else Items(self._children(depth + 1))
            node.where = where
        if event.anchor:
            self._anchors[event.anchor] = node, self._size - size, self._deepest - depth
        self._deepest = max(deepest, self._deepest)
        return node

    def _alias(self, anchor: str, where: Where, depth: int) -> Node:
        if anchor not in self._anchors:
            cause = f"YAML takes *{anchor} for an alias, and no finished &{anchor} stands before it"
            raise MorphkitError(cause, where, _QUOTE_IT)
        node, size, height = self._anchors[anchor]
        self._size += size
        self.repeated += size
        self._deepest = max(self._deepest, depth + height)
        limits.check("aliases", self.repeated, "the file", where)
        limits.check("nesting", depth + height, "the file", where)
        return node

    def _scalar(self, event: Any, where: Where) -> Text:
        if event.style:
            return located(nfc(event.value), where._replace(column=where.column + 1))
        end = event.end_mark
        rest = self._lines[end.line][end.column :] if end.line < len(self._lines) else ""
        if "#" not in rest or not rest.lstrip().startswith("#"):
            return located(event.value, where)
        text = Unquoted(event.value)
        text.where, text.comment = where, rest.rstrip()
        return text

    def _children(self, depth: int) -> list[Node]:
        children = []
        while not isinstance(event := next(self._events), yaml.CollectionEndEvent):
            children.append(self._node(event, depth))
        return children

    def _entries(self, depth: int) -> Entries:
        entries = Entries()
        written: dict[str, Text] = {}
        children = self._children(depth)
        for key, value in zip(children[::2], children[1::2], strict=True):
            if not isinstance(key, Text):
                raise MorphkitError("a key must be plain text", key.where, _QUOTE_IT)
            if key in entries and self._replaced is not None:
                self._replaced.append(written[key])
                del entries[key]
            elif key in entries:
                first = (where_of(entries.key(key)) or Where("")).line
                fix = f"It stands on line {first} already: merge the two, or rename one."
                raise MorphkitError(f"the key '{key}' is repeated", key.where, fix)
            entries[key], written[key] = value, key
        if "<<" in entries and all(isinstance(each, Entries) for each in listed(entries["<<"])):
            for merged in listed(entries.pop("<<")):
                entries.update({key: merged[key] for key in merged if key not in entries})
        return entries
