"""Compiled grammars kept between runs. Any trouble here only means compiling again."""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache

from morphkit.core.errors import MorphkitError
from morphkit.core.files import read_bytes, write_file
from morphkit.core.limits import changed_limits
from morphkit.core.version import VERSION
from morphkit.grammar.storage.compiled import Compiled, digest

_KEPT = 200
_SUFFIX = ".mkc"


def folder() -> str:
    if chosen := os.environ.get("MORPHKIT_CACHE"):
        return chosen
    import platformdirs

    return platformdirs.user_cache_dir("morphkit")


@cache
def _code_stamp() -> float:
    """Two installs from git can share a version number and differ."""
    package = os.path.dirname(os.path.dirname(os.path.dirname(__file__)))
    return max(
        entry.stat().st_mtime
        for parent, _, _ in os.walk(package)
        if not parent.endswith("__pycache__")
        for entry in os.scandir(parent)
        if entry.name.endswith(".py")
    )


def entry_for(content: bytes, encoding: str | None) -> str:
    settings = repr((VERSION, _code_stamp(), encoding, sorted(changed_limits().items())))
    return os.path.join(folder(), digest(settings.encode() + content)[:40] + _SUFFIX)


def fetch(entry: str, read: Callable[[str], bytes] | None) -> Compiled | None:
    """The entry, if it is whole and `read` gives the same files that it was made from."""
    with suppress(MorphkitError):
        compiled = Compiled(read_bytes(entry), entry)
        if not compiled.has_current_tables:
            return None
        if not read or all(digest(read(p)) == d for p, d in compiled.file_digests.items()):
            return compiled
    return None


def store(entry: str, data: bytes) -> None:
    """Entries are replaced in one step, so two processes at once each see a whole one."""
    with suppress(OSError, MorphkitError):
        os.makedirs(os.path.dirname(entry), exist_ok=True)
        write_file(entry, data)
        ours = [
            each
            for each in os.scandir(os.path.dirname(entry))
            if len(each.name) == len(os.path.basename(entry)) and each.name.endswith(_SUFFIX)
        ]
        for old in sorted(ours, key=lambda each: each.stat().st_mtime)[:-_KEPT]:
            os.unlink(old)
