"""Worker processes that leave Ctrl-C to their parent, and never outlive it."""

import os
import signal
import threading
import time
import warnings
from typing import Any

_SECONDS_BETWEEN_LOOKS = 0.5


def core_count() -> int:
    """The cores that this process may use."""
    import loky

    return int(loky.cpu_count())


def _serve(parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(_SECONDS_BETWEEN_LOOKS)
        os._exit(1)

    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()


def pool(workers: int) -> Any:
    """An executor of loky's, whose processes do not run the caller's script again."""
    import loky

    # Loky takes a large search for a leak. It replaces the worker between two jobs, which loses nothing.
    warnings.filterwarnings("ignore", "A worker was restarted while some jobs")
    environment = {"OPENBLAS_NUM_THREADS": "1"}
    return loky.ProcessPoolExecutor(workers, initializer=_serve, initargs=(os.getpid(),), env=environment)
