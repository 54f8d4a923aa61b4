"""Optuna's journal file, kept readable when a worker is killed in the middle of a line."""

import json
import os

from optuna.storages import JournalStorage
from optuna.storages.journal import JournalFileBackend, JournalFileOpenLock

from ..errors import InputError
from ..files import check_writable

# A lock is held for one write. One that stands this many seconds belongs to a killed process.
_STALE_LOCK = 5
_ENTRY_START = b'{"op_code"'


class _MendingLock(JournalFileOpenLock):
    """Cuts off half a line before each write, which Optuna would join to it."""

    def __init__(self, path: str) -> None:
        super().__init__(path, grace_period=_STALE_LOCK)
        self._journal = path

    def acquire(self) -> bool:
        acquired = super().acquire()
        try:
            with open(self._journal, "r+b") as file:
                file.seek(max(0, file.seek(0, os.SEEK_END) - 1))
                if file.read(1) not in (b"", b"\n"):
                    file.seek(0)
                    file.truncate(file.read().rfind(b"\n") + 1)
        except BaseException:
            self.release()
            raise
        return acquired


def open_journal(path: str) -> JournalStorage:
    """The journal at `path`, made if there is none. A file of any other kind is not touched."""
    check_writable(path)
    with open(path, "a+b") as file:
        file.seek(0)
        start = file.readline(1_000_000)
    if not _ENTRY_START.startswith(start.lstrip(b" ")[: len(_ENTRY_START)]):
        remedy = f"Write sqlite:///{path}" if start.startswith(b"SQLite") else "Name a new file"
        raise InputError(f"The storage {path} is not a journal of trials. {remedy}.")
    lock = _MendingLock(path)
    lock.acquire()
    try:
        _blank_fragments(path)
    finally:
        lock.release()
    return JournalStorage(JournalFileBackend(path, lock))


def _is_entry(line: bytes) -> bool:
    try:
        return isinstance(json.loads(line), dict)
    except ValueError:
        return False


def _blank_fragments(path: str) -> None:
    """Overwrite half lines that others have written on from. Spaces keep every entry in its place."""
    with open(path, "r+b") as file:
        offset = 0
        for line in file.readlines():
            if not _is_entry(line):
                joined = max(0, line.rfind(_ENTRY_START))
                file.seek(offset)
                file.write(b" " * (joined if _is_entry(line[joined:]) else len(line)))
            offset += len(line)
