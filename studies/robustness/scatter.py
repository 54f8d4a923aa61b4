"""The chance that a design fails each check when load, friction and strength scatter."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np

from ...engine.errors import InputError, nearest, respelt
from ...engine.modelling.expr import Expr
from ...engine.modelling.model import Model
from ...engine.rating.design import Design
from ...engine.result import Progress
from ...engine.units.quantities import inside_unit, parse_quantity
from ..study import Study
from .as_built import AsBuilt, design_of, failing, is_load, with_capacity
from .tables import Tabular

DEFAULT_SCATTER = {"load": 0.10, "friction": 0.15, "strength": 0.07}
"""Coefficients of variation. They are judgements, for want of the user's own figures."""

SAMPLES = 16_384
ANY = "any check"
_SLOW_SAMPLES = 256
_REPLICATES = 16
_BLOCK = 2048
_MOST_SAMPLES = 2**24
# Stresses, forces, torques and safety factors go with strength. Lives, sizes and temperatures do not.
_STRENGTH_UNITS = ("MPa", "N", "N*mm", "")


@dataclass(frozen=True)
class Source:
    """What scatters: an input, or the capacity of a check. `group` is load, friction, strength or other."""

    name: str
    group: str
    variation: float


@dataclass(frozen=True)
class Chance:
    """The share of samples that fail a check, and its standard error."""

    check: str
    kind: str
    chance: float
    error: float
    passes_as_stated: bool


@dataclass(frozen=True)
class Chances(Tabular):
    """`any check` first, then each check, the likeliest to fail first.

    `unscattered` names the strength checks whose capacity was left alone.
    """

    _row = Chance
    design: Design
    rows: Sequence[Chance]
    sources: Sequence[Source]
    unscattered: Sequence[str]
    samples: int
    replicates: int


def failure_chances(
    problem: Study | Model | str,
    design: Design | Mapping[str, Any] | None = None,
    *,
    scatter: Mapping[str, float | str] | None = None,
    samples: int | None = None,
    seed: int = 0,
    progress: Progress | None = None,
) -> Chances:
    """The chance of failing each check, by scrambled Sobol points, for `design` or the study's `[design]`.

    `scatter` gives coefficients of variation (0.1 or "10 %") for `load`, `friction` and `strength`, and
    for single inputs and checks by name. `samples` is rounded up to a power of two.
    """
    from scipy.special import ndtri
    from scipy.stats import qmc

    built = AsBuilt(design_of(problem, design))
    each = _samples_each((_SLOW_SAMPLES if built.slow else SAMPLES) if samples is None else samples, seed)
    inputs, capacities = _sources(built, scatter or {})
    shares = {source.name: Expr("constant", data=1.0) for source in capacities}
    checks = [with_capacity(c, shares[c.name]) if c.name in shares else c for c in built.checks]
    nodes, sources = [*(built.inputs[s.name] for s in inputs), *shares.values()], [*inputs, *capacities]
    means = np.array([built.design.value(node) for node in nodes])
    spreads = np.sqrt(np.log1p(np.array([source.variation for source in sources]) ** 2))
    counts = np.zeros((_REPLICATES, 1 + len(checks)))
    for replicate, random in enumerate(np.random.default_rng(seed).spawn(_REPLICATES)):
        if progress:
            progress(replicate / _REPLICATES, "scatter")
        points, count = qmc.Sobol(max(1, len(nodes)), seed=random), min(each, _BLOCK)
        for _ in range(each // count):
            normal = ndtri(np.clip(points.random(count)[:, : len(nodes)], 1e-12, None))
            drawn = (means * np.exp(spreads * normal - spreads**2 / 2)).T
            values = built.values({node.serial: row for node, row in zip(nodes, drawn, strict=True)})
            failed = failing(values, checks, count)
            counts[replicate] += [failed.any(axis=0).sum(), *failed.sum(axis=1)]
    chances = counts.mean(axis=0) / each
    errors = counts.std(axis=0, ddof=1) / each / math.sqrt(_REPLICATES)
    # Replicates can agree by luck, and then do not show that one sample more or less was possible.
    errors = np.maximum(errors, 1 / (each * _REPLICATES))
    passes = ~failing(built.values({}), built.checks, 1)[:, 0]
    labels = [(ANY, "", passes.all()), *((c.name, c.kind, p) for c, p in zip(checks, passes, strict=True))]
    rows = [
        Chance(name, kind, float(chance), float(error), bool(passed))
        for (name, kind, passed), chance, error in zip(labels, chances, errors, strict=True)
    ]
    unscattered = [c.name for c in checks if c.strength and c.name not in shares]
    rows.sort(key=lambda row: -row.chance)
    return Chances(built.design, rows, sources, unscattered, each * _REPLICATES, _REPLICATES)


def _samples_each(samples: int, seed: int) -> int:
    if not isinstance(samples, Integral) or not 2 * _REPLICATES <= samples <= _MOST_SAMPLES:
        raise InputError(f"Cannot draw {samples} samples. Ask for {2 * _REPLICATES} to {_MOST_SAMPLES}.")
    if not isinstance(seed, Integral) or seed < 0:
        raise InputError(f"The seed cannot be {seed}. Give a whole number of at least 0.")
    return int(2 ** math.ceil(math.log2(samples / _REPLICATES)))


def share_of(typed: float | str, where: str) -> float:
    """A share typed as 0.1 or as 10 %."""
    share = parse_quantity(typed, "", where)
    if not 0 <= share < 1:
        raise InputError(f"{where}: {typed} is out of range. Give a share below 100 %, such as 0.1 or 10%.")
    return share


def _group(node: Expr) -> str:
    if is_load(node):
        return "load"
    return "friction" if "friction" in node.data.name and not node.data.unit else "other"


def _sources(built: AsBuilt, scatter: Mapping[str, float | str]) -> tuple[list[Source], list[Source]]:
    """The inputs and the capacities that scatter. A group's name goes before an input's, then a check's."""
    inputs = {f"{node.data.section}.{name}": node for name, node in built.inputs.items()}
    checks = {f"check.{check.name}": check for check in built.design.model.binding_checks}
    keys = {key.partition(".")[2]: key for key in [*checks, *inputs]}
    keys |= {key: key for key in [*checks, *inputs, *DEFAULT_SCATTER]}
    stated = dict(DEFAULT_SCATTER)
    for typed, share in scatter.items():
        where = f"Scatter of '{typed}'"
        if (key := keys.get(respelt(typed, keys))) is None:
            known = [*DEFAULT_SCATTER, *built.inputs, *(check.name for check in checks.values())]
            raise InputError(f"{where}: there is no such group, input or check. {nearest(typed, known)}")
        stated[key] = share_of(share, where)
        if key in inputs and stated[key] and not _can_scatter(built, inputs[key]):
            raise InputError(f"{where}: it is zero, or no check's formula reads it. Leave it out.")
    varied = [
        Source(node.data.name, _group(node), stated.get(key, stated.get(_group(node), 0.0)))
        for key, node in inputs.items()
        if _can_scatter(built, node)
    ]
    capacities = []
    for key, check in checks.items():
        usual = stated["strength"] if check.strength and inside_unit(check.unit) in _STRENGTH_UNITS else 0.0
        capacities.append(Source(check.name, "strength", stated.get(key, usual)))
    return [s for s in varied if s.variation], [s for s in capacities if s.variation]


def _can_scatter(built: AsBuilt, node: Expr) -> bool:
    return node.data.name in built.read and bool(node.data.value)
