"""What the package notices while a sweep's job runs, to be kept with the result."""
from __future__ import annotations

import hashlib
import os
from contextvars import ContextVar


def file_digest(path: str | bytes) -> str | None:
    """None unless it is an ordinary file that can be read."""
    try:
        if not os.path.isfile(path):
            return None
        digest = hashlib.sha256()
        with open(path, "rb") as file:
            while block := file.read(1 << 20):
                digest.update(block)
        return digest.hexdigest()
    except OSError:
        return None


class Record:
    def __init__(self) -> None:
        self.files: dict[str, str | None] = {}  # that were read, and their digests
        self.inaccuracy: str | None = None  # the first warning's


current: ContextVar[Record | None] = ContextVar("record", default=None)


def note_file(path: bytes) -> None:
    if record := current.get():
        record.files.setdefault(os.fsdecode(path), file_digest(path))


def note_inaccuracy(message: str) -> None:
    if record := current.get():
        record.inaccuracy = record.inaccuracy or message
