"""The grammars that come with morphkit."""

from __future__ import annotations

import os

from morphkit.core.errors import MorphkitError, suggest
from morphkit.core.files import PathLike, path_text


def folder() -> str:
    """Inside the package once it is installed; beside it in a checkout."""
    package = os.path.dirname(os.path.dirname(os.path.dirname(__file__)))
    inside = os.path.join(package, "grammars")
    return inside if os.path.isdir(inside) else os.path.join(os.path.dirname(package), "grammars")


def names() -> list[str]:
    files = sorted(os.listdir(folder()))
    return [name.removesuffix(".yaml") for name in files if name.endswith(".yaml")]


def path_of(name: str) -> str:
    return os.path.join(folder(), f"{name}.yaml")


def locate(path_or_name: PathLike) -> str:
    """A file of that name if there is one, and else the bundled grammar."""
    path = path_text(path_or_name)
    if os.path.exists(path) and not os.path.isdir(path):
        return path
    if path in names():
        return path_of(path)
    if os.path.isdir(path) or os.path.dirname(path):
        return path  # reading it gives the message
    nearby = [name for name in os.listdir() if name.endswith((".yaml", ".yml", ".mkc"))]
    cause = f"there is no file or bundled grammar '{path}'"
    raise MorphkitError(cause, fix=suggest(path, [*nearby, *names()]))
