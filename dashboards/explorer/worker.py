"""One search, in a process of its own, so that it neither slows the pages nor takes them down with it."""

from __future__ import annotations

import signal
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ...engine.errors import InputError
from ...engine.result import Progress, Status
from ...engine.table import Record
from ...studies.explanation import explain
from ...studies.solve import pareto
from ...studies.study import Study

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

_MOST_SECONDS_TO_EXPLAIN = 30.0


@dataclass(frozen=True)
class Reason:
    """An `Explanation` without its model, which cannot leave the process. A remedy is a text and settings."""

    conflict: tuple[str, ...] = ()
    irreducible: bool = False
    nearest_miss: dict[str, Record] | None = None
    remedies: list[tuple[str, dict[str, Any]]] = field(default_factory=list)
    unfinished: tuple[str, ...] = ()


@dataclass(frozen=True)
class Outcome:
    """The fields of a `Result` apart from its model and designs, and the options that each design takes."""

    summary: dict[str, Any]
    designs: list[dict[str, Record]]
    reason: Reason | None


def _reason(study: Study, seconds: float, progress: Progress) -> Reason:
    found = explain(study, time_limit=seconds, progress=progress)
    if found.conflict is None:
        return Reason(unfinished=("conflict", "remedies"))
    return Reason(
        found.conflict.checks,
        found.conflict.irreducible,
        dict(found.nearest_miss.design.records) if found.nearest_miss else None,
        [(remedy.text, remedy.settings) for remedy in found.remedies],
        found.unfinished,
    )


def search(study: Study, objectives: Sequence[str], seconds: float, progress: Progress) -> Outcome:
    """The front, or else why there is none, within `seconds`."""
    deadline = time.monotonic() + seconds
    result = pareto(study, objectives, time_limit=seconds, progress=progress)
    reason = None
    if result.status is Status.INFEASIBLE:
        left = min(max(deadline - time.monotonic(), 0.0), _MOST_SECONDS_TO_EXPLAIN)
        reason = _reason(
            study, left, lambda share, words: progress(share, f"no design passes; finding {words}")
        )
    names = ("objectives", "status", "seconds", "engine", "gap", "bounds", "message", "interrupted")
    summary = {name: getattr(result, name) for name in names}
    return Outcome(summary, [dict(design.records) for design in result.designs], reason)


def work(pipe: Connection, study: Study, objectives: Sequence[str], seconds: float) -> None:
    """Send progress as pairs, then an `Outcome` or an error's text. Anything received is a call to stop."""
    # Ctrl-C in the terminal reaches this process too, and ending it is the server's business.
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def progress(share: float, words: str) -> None:
        if pipe.poll():
            raise KeyboardInterrupt
        pipe.send((share, words))

    with suppress(BrokenPipeError, ConnectionResetError):
        try:
            pipe.send(search(study, objectives, seconds, progress))
        except InputError as error:
            pipe.send(str(error))
        except KeyboardInterrupt:
            pipe.send("The search was cancelled.")
