"""Noticing that files no longer hold what was read from them.

Files are polled by name, which works on every file system, for a file that does not exist yet,
and with editors that save by renaming. Content decides, so a save made while the grammar was being
read is not missed, and one that changes nothing is ignored.
"""

from __future__ import annotations

import os
import time
from collections.abc import Mapping

from morphkit.core.errors import MorphkitError
from morphkit.core.files import opened, read_bytes

_COARSEST_CLOCK = 2.5
"""Seconds within which two saves may get the same time, as they do on FAT."""

_Stamp = tuple[float, float, int, int] | None


def _stamp(path: str) -> _Stamp:
    try:
        with opened(path) as file:
            status = os.fstat(file.fileno())
    except MorphkitError:
        return None
    return status.st_mtime, status.st_ctime, status.st_size, status.st_ino


def can_be_watched(path: str) -> bool:
    """A pipe cannot: it is read only once, and opening it again would wait for ever."""
    return os.path.isfile(path) or os.path.isdir(path) or not os.path.exists(path)


def content_of(path: str) -> bytes | None:
    try:
        return read_bytes(path)
    except MorphkitError:
        return None


class Watch:
    def __init__(self, files: Mapping[str, bytes | None]) -> None:
        """`files` has what each held when it was read, or None if it could not be."""
        self._files = {path: data for path, data in files.items() if can_be_watched(path)}
        self._polled: dict[str, _Stamp] = {}
        self._compared: dict[str, _Stamp] = {}

    def poll(self) -> bool:
        """Whether any has changed. That is told once, when none has moved since the last poll."""
        earlier, self._polled = self._polled, {path: _stamp(path) for path in self._files}
        if earlier != self._polled:
            return False
        has_changed = False
        for path, stamp in self._polled.items():
            if path not in self._compared or self._compared[path] != stamp:
                content = content_of(path)
                has_changed |= content != self._files[path]
                self._files[path] = content
                if stamp is None or abs(time.time() - stamp[0]) > _COARSEST_CLOCK:
                    self._compared[path] = stamp
        return has_changed
