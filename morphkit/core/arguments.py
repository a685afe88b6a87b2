"""Saying which argument of a public call was of the wrong type.

The arguments are compared with their annotations only once a call has failed. So a call that
works costs next to nothing, and one that works with a value of another type goes on working.
"""

from __future__ import annotations

import builtins
import functools
import os
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from types import FunctionType, GeneratorType, NoneType, UnionType
from typing import Any, Literal, TypeVar, Union, cast, get_args, get_origin

from morphkit.core.errors import MorphkitError

Public = TypeVar("Public", bound=Callable[..., Any])

_SYMPTOMS = (TypeError, AttributeError, ValueError, LookupError)
_OPERATORS = ("__init__", "__contains__", "__getitem__")
_NOUNS: dict[Any, str] = {
    str: "a string",
    int: "a whole number",
    float: "a number",
    bool: "True or False",
    NoneType: "None",
    os.PathLike: "a path",
}


class ArgumentError(MorphkitError, TypeError):
    """An argument is of the wrong type."""


def explains_arguments(public: Public) -> Public:
    """For a public function, or for a class and so all of its public methods."""
    if not isinstance(public, type):
        return cast(Public, _explaining(cast(FunctionType, public)))
    for name, member in list(vars(public).items()):
        if name.startswith("_") and name not in _OPERATORS:
            continue
        if isinstance(member, FunctionType):
            setattr(public, name, _explaining(member))
        elif isinstance(member, classmethod | staticmethod):
            setattr(public, name, type(member)(_explaining(cast(FunctionType, member.__func__))))
    return public


def _explaining(function: FunctionType) -> Callable[..., Any]:
    written = {name: str(hint) for name, hint in function.__annotations__.items()}
    streams = "Iterator" in written.pop("return", "")
    # An iterator cannot be looked at again, so it is listed first where it is used up anyway.
    lists = not streams and any("Iterable" in hint for hint in written.values())

    def explained(items: Iterator[Any], *given: Any) -> Iterator[Any]:
        try:
            yield from items
        except _SYMPTOMS as error:
            _blame_an_argument(function, error, *given)
            raise

    @functools.wraps(function)
    def call(*arguments: Any, **options: Any) -> Any:
        if lists:
            arguments = tuple(map(_listed, arguments))
            options = {name: _listed(value) for name, value in options.items()}
        try:
            result = function(*arguments, **options)
        except _SYMPTOMS as error:
            _blame_an_argument(function, error, arguments, options)
            raise
        lazy = streams and isinstance(result, GeneratorType)
        return explained(result, arguments, options) if lazy else result

    return call


def _listed(value: Any) -> Any:
    return list(value) if isinstance(value, Iterator) else value


def _blame_an_argument(
    function: FunctionType, error: Exception, arguments: tuple[Any, ...], options: dict[str, Any]
) -> None:
    """Returns if none is to blame: then the fault is ours, or lies in the shape of the call."""
    import inspect

    if isinstance(error, MorphkitError):
        return
    signature = inspect.signature(function)
    try:
        given = signature.bind(*arguments, **options).arguments
    except TypeError:
        return
    # A name that is imported only for the type checker stands for anything.
    names = defaultdict(lambda: Any, vars(builtins) | function.__globals__)
    for name, value in given.items():
        parameter = signature.parameters[name]
        try:
            hint = eval(parameter.annotation, {}, names)  # our own source text
        except TypeError:
            continue
        values = value.values() if parameter.kind is parameter.VAR_KEYWORD else value
        starred = parameter.kind in (parameter.VAR_KEYWORD, parameter.VAR_POSITIONAL)
        for each in values if starred else [value]:
            if not _fits(each, hint):
                title = function.__qualname__.removesuffix(".__init__")
                cause = f"'{name}' of {title} must be {_noun(hint)}, but is {each!r:.60}"
                raise ArgumentError(cause) from error


def _fits(value: Any, hint: Any) -> bool:
    kind, inside = get_origin(hint) or hint, get_args(hint)
    if kind in (Union, UnionType):
        return any(_fits(value, option) for option in inside)
    if kind is Literal:
        return isinstance(value, str) and value in inside
    if kind is Any or kind is bool or not isinstance(kind, type):
        return True
    if kind is tuple and ... not in inside:
        sized = isinstance(value, tuple | list) and len(value) == len(inside)
        return sized and all(map(_fits, value, inside))
    if not isinstance(value, int | float if kind is float else kind):
        return False
    if isinstance(value, Mapping) and len(inside) == 2:
        return all(_fits(k, inside[0]) and _fits(v, inside[1]) for k, v in value.items())
    return not (inside and isinstance(value, Collection)) or all(_fits(v, inside[0]) for v in value)


def _noun(hint: Any) -> str:
    kind, inside = get_origin(hint) or hint, get_args(hint)
    if kind in (Union, UnionType):
        return " or ".join(dict.fromkeys(map(_noun, inside)))
    if kind is Literal:
        return " or ".join(map(repr, inside))
    if kind in _NOUNS or not isinstance(kind, type):
        return _NOUNS.get(kind, "a value")
    if issubclass(kind, Mapping) and inside:
        return f"a dict from {_noun(inside[0])} to {_noun(inside[1])}"
    if kind is tuple and ... not in inside:
        return f"a tuple ({', '.join(map(_noun, inside))})"
    if issubclass(kind, Iterable) and inside:
        return "a list" + f" in which each item is {_noun(inside[0])}" * (inside[0] is not Any)
    return f"a {kind.__name__}"
