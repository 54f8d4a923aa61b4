"""The cheapest range of sizes under a charge for, or a cap on, the number of distinct parts."""

from __future__ import annotations

import math
import time
from collections.abc import Mapping, Sequence
from numbers import Integral, Real
from typing import Any

from ...engine.design import Design
from ...engine.errors import InputError
from ...engine.model import Model
from ...engine.result import TIE, Progress, Result, Status
from ..solve import pareto
from ..study import Study
from .covering import Covering
from .listing import Item, Listing
from .members import Member, members_of
from .result import Family, Plan

# For a point of the chart that cannot be the answer, a member's list is lengthened only until it has this many.
_VARIANTS_FOR_THE_CHART = 12
_VARIANTS_FOR_ONE_CHOICE = 40


def family(
    problem: Study | str | Sequence[Study | Model | str],
    share: str | Sequence[str],
    *,
    vary: Mapping[str, Any] | None = None,
    duties: Any = None,
    quantities: Any = None,
    charge: float = 0.0,
    most: int | None = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> Family:
    """The family with the least yearly cost, and that cost at each number of distinct shared parts.

    The sizes are a list of studies, or one study with `vary` or `duties` as `sweep` takes them.
    `quantities` are made in a year: one for each size, or one for all. `share` is `bearings`, `threads`,
    `modules`, `materials` or the names of choices. Each distinct part costs `charge` a year, and there
    are at most `most` of them. After `time_limit` seconds, or on Ctrl-C, it returns the best so far.
    """
    if not (isinstance(charge, Real) and 0 <= charge < math.inf):
        raise InputError(f"--charge {charge} is not a yearly charge. Give zero or a positive amount.")
    if most is not None and not (isinstance(most, Integral) and most >= 1):
        raise InputError(f"--most {most} is not a number of parts. Give a whole number of 1 or more.")
    members = members_of(problem, share, vary, duties, quantities)
    run = _Run(members, float(charge), most, time_limit, progress)
    return run.family(share if isinstance(share, str) else ", ".join(share))


class _Run:
    def __init__(
        self,
        members: list[Member],
        charge: float,
        most: int | None,
        time_limit: float | None,
        progress: Progress | None,
    ) -> None:
        if time_limit is not None and not time_limit >= 0:
            raise InputError(
                f"The time limit {time_limit} is not a duration. Give a positive number of seconds."
            )
        self._members, self._charge, self._most, self._progress = members, charge, most, progress
        self._started = time.perf_counter()
        self._deadline = self._started + (math.inf if time_limit is None else time_limit)
        self._listings = [Listing(member, self._search) for member in members]
        self._plans: dict[int, Plan] = {}
        # For each variety that is not proved, the members whose unlisted designs might be better.
        self._doubts: dict[int, list[Listing]] = {}
        self._searches, self._interrupted, self._doing = 0, False, ""

    @property
    def _stopped(self) -> bool:
        return self._interrupted or time.perf_counter() >= self._deadline

    def _search(self, model: Model, objectives: list[str]) -> Result:
        def report(share: float, _: str) -> None:
            if self._progress:
                done = self._searches + share
                self._progress(done / (done + 2 * len(self._members)), self._doing)

        left = max(self._deadline - time.perf_counter(), 0.0)
        result = pareto(model, objectives, time_limit=None if left == math.inf else left, progress=report)
        self._searches += 1
        self._interrupted |= result.interrupted
        return result

    def family(self, share: str) -> Family:
        try:
            message = self._start() or self._refine()
        except KeyboardInterrupt:
            self._interrupted, message = True, ""
        best = self._best()
        if self._plans:
            proved = not self._rivals() and all(one.proved for one in self._listings)
        else:
            proved = any(one.floor == math.inf and not one.variants for one in self._listings)
        if proved and best is None and not message:
            message = f"No family has so few distinct {share}. Raise --most."
        status, seconds = Status.of(best is not None, proved), time.perf_counter() - self._started
        plans = [self._plans[variety] for variety in sorted(self._plans)]
        return Family(
            self._members,
            share,
            self._charge,
            self._most,
            status,
            best,
            plans,
            seconds,
            message,
            self._interrupted,
        )

    def _start(self) -> str:
        """Find each member's own optimum. Returns why there is no family, if there is none."""
        for listing in self._listings:
            self._doing = f"the cheapest for {listing.member.name}"
            listing.start()
            if listing.floor == math.inf and not listing.variants:
                return f"No design passes every check for {listing.member.name}."
            if listing.floor == -math.inf or not listing.variants or self._interrupted:
                return f"The search for {listing.member.name} did not finish."
        return ""

    def _refine(self) -> str:
        while True:
            self._cover()
            wanted = [one for variety in self._rivals() for one in self._doubts[variety] if one.can_widen]
            wanted = wanted or [one for ones in self._doubts.values() for one in ones if _is_short(one)]
            if not wanted or self._stopped:
                return ""
            for listing in dict.fromkeys(wanted):
                if not self._stopped:
                    self._doing = f"variants of {listing.member.name}"
                    listing.widen()

    def _parts(self, designs: Sequence[Design]) -> list[Item]:
        pairs = zip(self._members, designs, strict=False)
        return list(dict.fromkeys(design.choices[name] for member, design in pairs for name in member.shared))

    def _cover(self) -> None:
        """Solve each variety that is still open: over the listed variants, and with stand-ins for the rest."""
        listed, bounded = Covering(self._listings, False), Covering(self._listings, True)
        every = sum(len(member.shared) for member in self._members)
        least, own = listed.best(every)
        plans = {}
        for variety in range(1, len(self._parts([design for design in own if design])) + 1):
            if variety in self._plans and variety not in self._doubts:
                plans[variety] = self._plans[variety]
            else:
                plans[variety] = self._plan(variety, listed, bounded)
            # More parts would save nothing.
            if (cost := plans[variety].cost) is not None and _at_most(cost, least):
                break
        self._plans = plans
        self._doubts = {variety: ones for variety, ones in self._doubts.items() if variety in plans}

    def _plan(self, variety: int, listed: Covering, bounded: Covering) -> Plan:
        (cost, found), (bound, taken) = listed.best(variety), bounded.best(variety)
        proved, designs = _at_most(cost, bound), [design for design in found if design]
        if proved:
            self._doubts.pop(variety, None)
        else:
            self._doubts[variety] = [one for one, d in zip(self._listings, taken, strict=True) if d is None]
        parts, status = self._parts(designs), Status.of(bool(designs), proved)
        if not designs:
            return Plan(variety, status, [], [], None, None, bound)
        return Plan(variety, status, designs, parts, cost, cost + self._charge * len(parts), min(bound, cost))

    def _allowed(self) -> list[Plan]:
        return [plan for plan in self._plans.values() if self._most is None or plan.variety <= self._most]

    def _best(self) -> Plan | None:
        best = None
        for plan in self._allowed():
            if plan.total is not None and not (best and _at_most(best.total or 0.0, plan.total)):
                best = plan
        return best

    def _rivals(self) -> list[int]:
        """The varieties at which a family that is not listed yet might beat the best."""
        best = self._best()
        total = math.inf if best is None or best.total is None else best.total
        return [
            plan.variety
            for plan in self._allowed()
            if plan.variety in self._doubts and not _at_most(total, plan.bound + self._charge * plan.variety)
        ]


def _at_most(cost: float, other: float) -> bool:
    return cost <= other + (TIE * abs(other) if math.isfinite(other) else 0)


def _is_short(listing: Listing) -> bool:
    most = _VARIANTS_FOR_ONE_CHOICE if len(listing.options) == 1 else _VARIANTS_FOR_THE_CHART
    return listing.can_widen and len(listing.variants) < most
