"""What a reader has to say about a file that it does not refuse."""

import logging
import os
import sys
from contextlib import suppress
from pathlib import Path

_said: set[tuple[str, int, str]] = set()


def notify(path: str | Path, text: str) -> None:
    """Log a warning, which reaches standard error. A study reads its files many times, but says it once."""
    # A sweep's workers would each repeat what the process that started them has said.
    if (processes := sys.modules.get("multiprocessing")) and processes.parent_process():
        return
    changed = 0
    with suppress(OSError):
        changed = os.stat(path).st_mtime_ns
    if (key := (os.path.abspath(path), changed, text)) not in _said:
        _said.add(key)
        logging.getLogger("sizewright").warning(text)
