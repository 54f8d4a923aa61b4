"""HiGHS, as the searches need it: exact, on one thread, and stopped by Ctrl-C with its best so far."""

from __future__ import annotations

import logging
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

import highspy
import numpy as np
from pyomo.contrib.appsi.base import TerminationCondition
from pyomo.contrib.appsi.solvers import Highs

_OPTIONS = {
    "threads": 1,
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 0.0,
    "mip_feasibility_tolerance": 1e-9,
    "primal_feasibility_tolerance": 1e-9,
    "output_flag": False,
}


@contextmanager
def quiet_about_interrupts() -> Iterator[None]:
    """Pyomo reports Ctrl-C as a fault, on standard output, where it would spoil the JSON."""

    def of_something_else(record: logging.LogRecord) -> bool:
        return "Interrupt" not in record.getMessage()

    loggers = [logging.getLogger(name) for name in ("pyomo.core", Highs.__module__)]
    for logger in loggers:
        logger.addFilter(of_something_else)
    try:
        yield
    finally:
        for logger in loggers:
            logger.removeFilter(of_something_else)


class Solver:
    """It keeps its copy of a model between solves. `interrupted` says that Ctrl-C came during one."""

    def __init__(self) -> None:
        self.interrupted = False
        self._pyomo: Any = None
        self._highs = Highs()
        self._highs.config.load_solution = False
        self._highs.highs_options = dict(_OPTIONS)

    def solve(self, pyomo: Any, seconds: float) -> tuple[bool, bool]:
        """Whether a solution was found and loaded, and whether HiGHS ran to the end of its proof."""
        self._highs.config.time_limit = max(seconds, 0.0) if np.isfinite(seconds) else None
        if pyomo is not self._pyomo:
            self._highs.set_instance(pyomo)
            self._pyomo = pyomo
        # Pyomo offers neither HiGHS's callbacks nor the solution of an interrupted run.
        core = self._highs._solver_model
        with self._stoppable(core), quiet_about_interrupts():
            # HiGHS keeps one pool of threads, and refuses a run that asks for another number than the last.
            highspy.Highs.resetGlobalScheduler(True)
            try:
                ended = self._highs.solve(pyomo).termination_condition
            finally:
                highspy.Highs.resetGlobalScheduler(True)
            if ended in (TerminationCondition.infeasible, TerminationCondition.infeasibleOrUnbounded):
                return False, True
            proved = ended == TerminationCondition.optimal
            found = proved or core.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible
            if found:
                self._highs.load_vars()
        return found, proved

    @contextmanager
    def _stoppable(self, core: Any) -> Iterator[None]:
        """Note Ctrl-C and stop HiGHS. As an exception, highspy would swallow it."""
        usual = signal.getsignal(signal.SIGINT)
        if not callable(usual) or threading.current_thread() is not threading.main_thread():
            yield
            return

        def note(number: int, frame: FrameType | None) -> None:
            try:
                usual(number, frame)
            except KeyboardInterrupt:
                self.interrupted = True

        def stop_if_asked(event: Any) -> None:
            if self.interrupted:
                event.data_in.user_interrupt = True

        signal.signal(signal.SIGINT, note)
        core.cbMipInterrupt.subscribe(stop_if_asked)
        try:
            yield
        finally:
            core.cbMipInterrupt.unsubscribe(stop_if_asked)
            signal.signal(signal.SIGINT, usual)
