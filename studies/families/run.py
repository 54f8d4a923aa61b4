"""The cheapest range of sizes under a charge for, or a cap on, the number of distinct parts."""

from __future__ import annotations

import math
import time
from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral, Real
from typing import Any

from ...engine.errors import InputError
from ...engine.modelling.model import Model
from ...engine.rating.design import Design
from ...engine.result import TIE, Progress, Result, Status
from ..solve import pareto
from ..study import Study
from .covering import Covering
from .listing import Item, Listing, Region
from .members import Member, members_of
from .result import Family, Plan

# Points of the chart that cannot be the answer get this many more searches for each member: many where one
# choice is shared, since they then soon settle every point, and few otherwise.
_SEARCHES_FOR_ONE_CHOICE, _SEARCHES_FOR_SEVERAL = 15, 2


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
            proved = any(not one.regions for one in self._listings)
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
            if not listing.regions:
                return f"No design passes every check for {listing.member.name}."
            if listing.regions[0].floor == -math.inf or not listing.variants or self._interrupted:
                return f"The search for {listing.member.name} did not finish."
        return ""

    def _refine(self) -> str:
        """Prove the answer, and then as much of the chart as a few more searches do."""
        self._cover()
        while (rivals := self._rivals()) and not self._stopped:
            self._learn(min(rivals, key=lambda plan: plan.bound + self._charge * plan.variety).variety)
        single = all(len(member.shared) <= 1 for member in self._members)
        more = len(self._members) * (_SEARCHES_FOR_ONE_CHOICE if single else _SEARCHES_FOR_SEVERAL)
        last = self._searches + more
        while (unproved := _unproved(self._plans.values())) and self._searches < last and not self._stopped:
            self._learn(unproved[-1].variety)
        return ""

    def _learn(self, variety: int) -> None:
        """Search the regions that the lower bound for a variety rests on."""
        for _ in self._members:
            cover = Covering(self._listings, regions=True).best(variety)
            pairs = list(zip(self._listings, cover.taken, strict=False))
            doubts = [
                (one, r) for one, r in pairs if isinstance(r, Region) and not one.settles(r, cover.stocked)
            ]
            if not doubts or self._stopped:
                break
            listing, region = min(doubts, key=lambda doubt: doubt[0].searches)
            used = {item for one in self._listings for items in one.variants for item in items}
            self._doing = f"variety {variety}, {listing.member.name}"
            listing.refine(region, cover.stocked, used)
        self._cover()

    def _parts(self, designs: Sequence[Design]) -> list[Item]:
        pairs = zip(self._members, designs, strict=False)
        return list(dict.fromkeys(design.choices[name] for member, design in pairs for name in member.shared))

    def _cover(self) -> None:
        """Solve each variety that is still open: over the designs alone, and with the regions for a bound."""
        listed, bounded = Covering(self._listings, regions=False), Covering(self._listings, regions=True)
        every = sum(len(member.shared) for member in self._members)
        least, plans = listed.best(every).cost, {}
        for variety in range(1, every + 1):
            known = self._plans.get(variety)
            plans[variety] = (
                known if known and not _unproved([known]) else self._plan(variety, listed, bounded)
            )
            # More parts would save nothing.
            if (cost := plans[variety].cost) is not None and _at_most(cost, least):
                break
        self._plans = plans

    def _plan(self, variety: int, listed: Covering, bounded: Covering) -> Plan:
        cover, relaxed = listed.best(variety), bounded.best(variety)
        cost, bound = cover.cost, relaxed.cost
        designs = [design for design in cover.taken if isinstance(design, Design)]
        # Where every region is settled, the two covers differ only by the solver's rounding.
        settled = all(
            isinstance(pick, Design) or one.settles(pick, relaxed.stocked)
            for one, pick in zip(self._listings, relaxed.taken, strict=False)
        )
        parts, status = self._parts(designs), Status.of(bool(designs), settled or _at_most(cost, bound))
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

    def _rivals(self) -> list[Plan]:
        """The varieties at which a family that is not listed yet might beat the best."""
        best = self._best()
        total = math.inf if best is None or best.total is None else best.total
        return [
            p for p in _unproved(self._allowed()) if not _at_most(total, p.bound + self._charge * p.variety)
        ]


def _unproved(plans: Iterable[Plan]) -> list[Plan]:
    return [plan for plan in plans if plan.status in (Status.BEST_FOUND, Status.NONE_FOUND)]


def _at_most(cost: float, other: float) -> bool:
    return cost <= other + (TIE * abs(other) if math.isfinite(other) else 0)
