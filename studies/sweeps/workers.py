"""One function over many tasks, on this computer's cores or on a Dask cluster, surviving dead workers."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass
from typing import Any, TypeAlias

from ...engine.errors import InputError
from ...engine.processes import pool

_SECONDS_TO_CONNECT = 10
_SECONDS_BETWEEN_LOOKS = 0.5

Finished: TypeAlias = Generator[tuple[int, Any], None, None]
"""Each task's position and its result or `Lost`, as they finish. Closing it stops the work."""


@dataclass(frozen=True)
class Lost:
    """Stands for the result of a task that gave none."""

    reason: str


def on_cores(function: Callable[[Any], Any], tasks: Sequence[Any], jobs: int, patience: float) -> Finished:
    """Run on `jobs` processes. A task that takes over `patience` seconds is ended.

    Each has a pool to itself, because one death breaks a whole pool and would not tell whose task caused it.
    """
    import loky

    waiting = list(reversed(range(len(tasks))))
    pools = [pool(1) for _ in range(min(jobs, len(tasks)))]
    running: dict[int, tuple[Future[Any], int, float]] = {}
    retried: set[int] = set()

    def renew(slot: int) -> None:
        pools[slot].shutdown(kill_workers=True)
        pools[slot] = pool(1)

    try:
        while waiting or running:
            for slot in range(len(pools)):
                if waiting and slot not in running:
                    position = waiting.pop()
                    try:
                        future = pools[slot].submit(function, tasks[position])
                    except loky.BrokenProcessPool:
                        renew(slot)
                        future = pools[slot].submit(function, tasks[position])
                    running[slot] = future, position, time.monotonic() + patience
            wait([future for future, _, _ in running.values()], _SECONDS_BETWEEN_LOOKS, FIRST_COMPLETED)
            for slot, (future, position, deadline) in list(running.items()):
                overdue = not future.done()
                if overdue and time.monotonic() < deadline:
                    continue
                del running[slot]
                if not overdue and future.exception() is None:
                    yield position, future.result()
                    continue
                renew(slot)
                if overdue:
                    yield position, Lost(f"it had not ended after {math.ceil(patience)} s, and was stopped")
                elif position in retried:
                    yield position, Lost(_reason(future.exception()))
                else:
                    # The death may have come from outside.
                    retried.add(position)
                    waiting.append(position)
    finally:
        for each in pools:
            each.shutdown(kill_workers=bool(running))


def _reason(error: BaseException | None) -> str:
    if type(error).__name__ in ("TerminatedWorkerError", "KilledWorker"):
        return "its process died each time that it was tried, perhaps for lack of memory"
    text = f"{type(error).__name__}: {' '.join(str(error).split()).rstrip('.')}"
    if "pickl" in text or "serializ" in text:
        return f"{text}. Put the model in a file of its own, or use one job"
    return text


def on_cluster(function: Callable[[Any], Any], tasks: Sequence[Any], address: str) -> Finished:
    """Run on the Dask cluster whose scheduler is at `address`. Dask gives a dead worker's task to another."""
    try:
        import distributed
    except ImportError:
        raise InputError("A scheduler needs Dask. Install it with: pip install 'sizewright[dask]'") from None
    if not tasks:
        return
    try:
        client = distributed.Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(
            f"No Dask scheduler answers at {address} ({error}). Check the address, such as tcp://HOST:8786."
        ) from None
    with client:
        futures = client.map(function, list(tasks), pure=False)
        positions = {future.key: position for position, future in enumerate(futures)}
        # Results are fetched as they come, so that none is lost with the worker that holds it.
        arriving = distributed.as_completed(futures, loop=client.loop, with_results=True, raise_errors=False)
        for future, result in arriving:
            if future.status == "error":
                result = Lost(_reason(result[1]))
            elif isinstance(result, BaseException):
                result = Lost("the cluster cancelled it, or its scheduler went away")
            yield positions[future.key], result
            future.release()
