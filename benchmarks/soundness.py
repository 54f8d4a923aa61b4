"""Solve seeded random duties over each machine's stated range, and test every answer.

    python benchmarks/soundness.py [MACHINE ...] [--duties 100] [--seed 1] [--time-limit 60] [--jobs N]

The duties come in ladders: five loads, with the rest of the duty drawn once. No search may crash, hang or
refuse its duty. Every winner must pass `check` from its saved study file, with the same mass, and have no
assembly fault. Each winner is also rated at the other loads of its ladder, where it must not beat a proof.
Where the least mass falls as the load rises, a named check must bar the lighter design at the lower load.
The exit code is 1 if there is any fault.
"""

from __future__ import annotations

import argparse
import math
import random
import shlex
import statistics
import tempfile
import time
import traceback
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import permutations
from pathlib import Path
from typing import Any

import sizewright as sw
from sizewright.engine.assembly import assembly_faults
from sizewright.studies.sweeps.workers import Lost, core_count, on_cores

RUNGS = 5
NEAR = 1.15  # a fall in mass shows best between loads as close as this
TIE = 1e-7
GRACE_SECONDS = 30
MOTOR_SPEEDS = (720, 960, 1450, 2900)

Settings = dict[str, Any]


class Draw(random.Random):
    """Random figures, rounded as a designer would state them."""

    def even(self, low: float, high: float) -> float:
        return float(f"{self.uniform(low, high):.3g}")

    def wide(self, low: float, high: float) -> float:
        """Even on a logarithmic scale."""
        return float(f"{math.exp(self.uniform(math.log(low), math.log(high))):.3g}")

    def drive(self, ratios: tuple[float, float], speeds: Sequence[int] = MOTOR_SPEEDS) -> Settings:
        return {
            "speed": f"{self.choice(speeds)} rpm",
            "ratio": self.wide(*ratios),
            "life": f"{self.wide(2000, 40_000):g} h",
            "application_factor": self.even(1, 1.75),
        }

    def worm_drive(self, ratios: tuple[float, float]) -> Settings:
        climate = {
            "ambient_temperature": f"{self.randint(0, 40)} degC",
            "starts_per_hour": self.choice([0, 0, 10]),
        }
        return self.drive(ratios) | climate

    def cylindrical_drive(self) -> Settings:
        return self.drive((1, 10)) | {"method.rating": self.choice(["textbook", "iso-6336"])}

    def bevel_drive(self) -> Settings:
        angle = self.choice([90, 90, 90, 45, 70, 105])
        # At an obtuse angle a greater ratio makes a crown wheel, which is refused.
        ratios = (1, 6 if angle <= 90 else 2.5)
        return self.drive(ratios) | {"shaft_angle": f"{angle} deg", "reversible": self.random() < 0.25}

    def shaft(self) -> Settings:
        span = 10 * self.randint(35, 80)
        return {
            "speed": f"{self.wide(50, 1500):g} rpm",
            "life": f"{self.wide(2000, 40_000):g} h",
            "support_b": f"{span} mm",
            "torque_cycle": self.choice(["pulsating", "reversed", "steady"]),
            "loads.1.position": f"{round(span * self.uniform(0.25, 0.32))} mm",
            "loads.2.position": f"{round(span * self.uniform(0.65, 0.75))} mm",
            "loads.1.angle": f"{self.randrange(0, 360, 15)} deg",
            "loads.2.angle": f"{self.randrange(0, 360, 15)} deg",
        }


@dataclass(frozen=True)
class Range:
    """The loads that a machine's page says it serves, and how to draw the rest of a duty."""

    key: str
    low: float
    high: float
    unit: str
    rest: Callable[[Draw], Settings]
    linked: dict[str, float] = field(default_factory=dict)

    def at(self, load: float) -> Settings:
        return {
            key: f"{share * load:.6g} {self.unit}" for key, share in ({self.key: 1} | self.linked).items()
        }


RANGES = {
    "jack-screw-driven": Range("load", 0.5, 45, "kN", lambda d: {"lift": f"{d.wide(20, 1000):g} mm"}),
    "jack-nut-driven": Range("load", 0.5, 44, "kN", lambda d: {"lift": f"{d.wide(20, 1000):g} mm"}),
    "press": Range(
        "load",
        1,
        50,
        "kN",
        lambda d: {
            "lift": f"{d.wide(50, 500):g} mm",
            "platen_width": f"{d.even(120, 400):g} mm",
            "platen_depth": f"{d.even(120, 400):g} mm",
        },
    ),
    "turnbuckle": Range(
        "load",
        0.5,
        65,
        "kN",
        lambda d: {
            "rope_angle": f"{d.randint(20, 160)} deg",
            "rope_swing": f"{d.choice([0, 0, 10, 20])} deg",
            "take_up": f"{d.randint(5, 50)} mm",
        },
    ),
    "overload-clutch": Range(
        "power",
        0.02,
        120,
        "kW",
        lambda d: {"speed": f"{d.wide(300, 3000):g} rpm", "overload_factor": d.even(1.25, 2)},
    ),
    # The second force keeps the two torques in balance.
    "shaft": Range("loads.1.force", 0.1, 50, "kN", Draw.shaft, {"loads.2.force": 1.6}),
    "spur-reducer": Range("power", 0.18, 250, "kW", Draw.cylindrical_drive),
    "helical-reducer": Range("power", 0.18, 250, "kW", Draw.cylindrical_drive),
    "bevel-reducer": Range("output_torque", 1, 15_000, "N*m", Draw.bevel_drive),
    "worm-reducer": Range("output_torque", 10, 15_000, "N*m", lambda d: d.worm_drive((10, 40))),
    "bevel-helical-drive": Range(
        "output_torque",
        10,
        12_000,
        "N*m",
        lambda d: d.drive((8, 31.5), (960, 1460)) | {"reversible": d.random() < 0.25},
    ),
    "worm-helical-drive": Range(
        "output_torque",
        50,
        15_000,
        "N*m",
        lambda d: d.worm_drive((20, 100)) | {"speed": f"{d.choice([960, 1470, 2900])} rpm"},
    ),
}


@dataclass
class Trial:
    """One duty, and what became of it. `design` is the winner as a study file states it."""

    study: sw.Study
    settings: Settings
    time_limit: float | None = None
    status: str = "crashed"
    mass: float = math.inf
    design: Settings = field(default_factory=dict)
    seconds: float = 0.0
    faults: list[str] = field(default_factory=list)

    @property
    def duty(self) -> sw.Study:
        return self.study.updated(self.settings)

    def __str__(self) -> str:
        typed = {key: str(v).lower() if isinstance(v, bool) else v for key, v in self.settings.items()}
        return " ".join([self.study.machine, *(f"--set {shlex.quote(f'{k}={v}')}" for k, v in typed.items())])


def ladders(machine: str, duties: int, seed: int, time_limit: float | None) -> Iterator[list[Trial]]:
    """`duties` trials in ladders of rising load. More duties begin with the same ladders."""
    draw, served, study = Draw(f"{machine} {seed}"), RANGES[machine], sw.load(machine)
    for start in range(0, duties, RUNGS):
        rest, loads = served.rest(draw), set[float]()
        while len(loads) < min(RUNGS, duties - start):
            near = loads and draw.random() < 0.4
            low = draw.choice(sorted(loads)) if near else served.low
            loads.add(draw.wide(low, min(NEAR * low, served.high) if near else served.high))
        yield [Trial(study, served.at(load) | rest, time_limit) for load in sorted(loads)]


def solved(trial: Trial) -> Trial:
    """The trial with its least mass, and with whatever is wrong with its winner."""
    try:
        study, started = trial.duty, time.process_time()
        result = sw.optimize(study, "mass", time_limit=trial.time_limit)
        trial.seconds, trial.status = time.process_time() - started, result.status.value
        if result.best is None:
            return trial
        trial.mass, winner = result.best.objective("mass"), study.with_design(result.best)
        trial.design = dict(winner.design)
        with tempfile.TemporaryDirectory() as folder:
            winner.save(Path(folder, "winner.toml"))
            again = sw.check(sw.load(Path(folder, "winner.toml"), model=study.builder))
        trial.faults += [f"the saved winner fails '{check.name}'" for check in again.failures]
        if not math.isclose(again.objective("mass"), trial.mass, rel_tol=TIE):
            trial.faults.append(
                f"the winner has {trial.mass} kg, but saved it has {again.objective('mass')} kg"
            )
        trial.faults += [f"assembly: {fault}" for fault in assembly_faults(again)]
    except sw.InputError as error:
        trial.faults.append(f"refused: {error}")
        trial.status = "refused"
    except Exception:
        trial.faults.append(f"crashed: {traceback.format_exc(limit=-2)}")
        trial.status = "crashed"
    return trial


def compare(ladder: Sequence[Trial]) -> list[str]:
    """Rate each winner wherever it might beat a proof. Adds faults; returns the falls explained."""
    explained = []
    for (rung, trial), (other_rung, other) in permutations(enumerate(ladder), 2):
        if trial.status not in ("optimal", "infeasible") or not other.design:
            continue
        falls = rung < other_rung and other.mass < trial.mass * (1 - TIE)
        load = next(iter(other.settings.values()))
        least = f"{trial.mass:.5g} kg" if trial.design else "infeasible"
        fall = f"{least} here, but {other.mass:.5g} kg at {load}"
        try:
            rival = sw.check(trial.duty, other.design)
        except sw.InputError as error:
            trial.faults += [f"{fall}, whose design is not offered here: {error}"] * falls
            continue
        if rival.failures:
            explained += [
                f"{trial}: {fall}, which here fails: {', '.join(c.name for c in rival.failures)}"
            ] * falls
        elif rival.off_catalogue:
            trial.faults += [f"{fall}, which passes here but is not offered: {rival.off_catalogue}"] * falls
        elif rival.objective("mass") < trial.mass * (1 - TIE):
            trial.faults.append(f"the search is wrong: {fall}, which passes here with {rival['mass']:.5g} kg")
        elif falls:
            trial.faults.append(
                f"{fall}, which passes here but has {rival['mass']:.5g} kg: no check explains it"
            )
    return explained


def examine(machine: str, duties: int, seed: int, time_limit: float, jobs: int) -> int:
    """Print one machine's findings, and return its number of faults."""
    trials = [trial for ladder in ladders(machine, duties, seed, time_limit) for trial in ladder]
    for position, found in on_cores(solved, trials, jobs, time_limit + GRACE_SECONDS):
        if isinstance(found, Lost):
            trials[position].faults.append(f"crashed or hung: {found.reason}")
        else:
            trials[position] = found
    explained = [line for start in range(0, duties, RUNGS) for line in compare(trials[start : start + RUNGS])]
    faults = [f"{trial}: {fault}" for trial in trials for fault in trial.faults]
    ends = ", ".join(f"{count} {status}" for status, count in Counter(t.status for t in trials).most_common())
    seconds = [trial.seconds for trial in trials]
    print(
        f"{machine}: {ends}; CPU median {statistics.median(seconds):.1f} s, most {max(seconds):.1f} s; "
        f"{len(explained)} falls explained; {len(faults)} faults"
    )
    unproved = [f"{t}: {t.status}" for t in trials if t.status in ("best_found", "none_found")]
    for title, lines in (("FAULT", faults), ("unproved", unproved), ("explained", explained)):
        for line in lines:
            print(f"  {title} {line}")
    print(end="", flush=True)
    return len(faults)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("machines", nargs="*", metavar="MACHINE", help="all by default")
    parser.add_argument("--duties", type=int, default=100, help="for each machine")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--time-limit", type=float, default=60, help="seconds for each duty")
    parser.add_argument("--jobs", type=int, default=core_count())
    options = parser.parse_args()
    if set(options.machines) - set(RANGES):
        parser.error(f"the machines are {', '.join(RANGES)}")
    if min(options.duties, options.jobs, options.time_limit) <= 0:
        parser.error("--duties, --jobs and --time-limit must be greater than zero")
    faults = [
        examine(machine, options.duties, options.seed, options.time_limit, options.jobs)
        for machine in options.machines or RANGES
    ]
    return int(any(faults))


if __name__ == "__main__":
    raise SystemExit(main())
