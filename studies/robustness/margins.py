"""How far each duty value can rise, the others held, before a design fails its first check."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from ...engine.checks import Check
from ...engine.design import Design
from ...engine.errors import InputError
from ...engine.evaluate import rate_all
from ...engine.expr import Expr
from ...engine.model import Model
from ...engine.units import factor, inside_unit
from ..solve import study_of
from ..study import Study
from .as_built import AsBuilt, design_of, failing, shapes_parts
from .tables import Tabular

FURTHEST = 100
"""A value is raised to at most this many times itself."""

# A check may fail and pass again, as near a resonance, so the range is scanned before a root is sought.
_STEPS = 1000
_COSTLY_STEPS = 24
_TOLERANCE = 1e-9
_COSTLY_TOLERANCE = 1e-4
OUT_OF_RANGE = "the model's range"


@dataclass(frozen=True)
class Margin:
    """The design passes from `value` up to `limit`, both in `unit`. `rise` is their ratio less one.

    `check` fails just beyond. It is empty where nothing fails as far as was looked, and then `limit` is
    only that far. `parts_follow` marks a length or angle that changes the parts themselves.
    """

    duty: str
    value: float
    limit: float
    unit: str
    rise: float
    check: str
    parts_follow: bool


@dataclass(frozen=True)
class Margins(Tabular):
    """A row for each duty value. Checks that the design fails as it stands are left out."""

    _row = Margin
    design: Design
    rows: Sequence[Margin]


def duty_margins(problem: Study | Model | str, design: Design | Mapping[str, Any] | None = None) -> Margins:
    """How far each duty value can rise for `design`, by default the study's `[design]`."""
    study = None if isinstance(problem, Model) else study_of(problem)
    built = AsBuilt(design_of(study or problem, design))
    failed = failing(built.values({}), built.checks, 1)[:, 0]
    checks = [check for check, fails in zip(built.checks, failed, strict=True) if not fails]
    duties = [node for node in built.inputs.values() if node.data.section == "duty"]
    return Margins(built.design, [_margin(study, built, checks, node) for node in duties])


def _margin(study: Study | None, built: AsBuilt, checks: Sequence[Check], node: Expr) -> Margin:
    spec, size = node.data, factor(node.data.unit)
    start, held = spec.value, not shapes_parts(node)

    def first_failing(value: float, among: Sequence[Check] = checks) -> str:
        failed = failing(built.values({node.serial: np.float64(value)}, held), among, 1)[:, 0]
        return among[int(failed.argmax())].name if failed.any() else ""

    grid = _grid(node, _COSTLY_STEPS if built.slow else _STEPS)
    limit, name = float(grid[-1]), ""
    if spec.name in built.read:
        failed = failing(built.values({node.serial: grid}, held), checks, len(grid))
        if step := int(failed.any(axis=0).argmax()):
            suspects = [check for check, fails in zip(checks, failed[:, step], strict=True) if fails]
            tolerance = _COSTLY_TOLERANCE if built.slow else _TOLERANCE
            ends = (grid[step - 1], grid[step])
            limit, name = _edge(lambda value: first_failing(value, suspects), *ends, tolerance, spec.whole)
    if study is not None and limit != start:
        # A model may also read the value as a plain number, to set up a range or a table. Only a
        # model built afresh shows that.
        def afresh(value: float) -> str:
            return _fails_afresh(study, built.design, checks, node, value)

        coarse = _grid(node, _COSTLY_STEPS)
        inside = [*coarse[np.abs(coarse - start) < abs(limit - start)], limit]
        if spec.name not in built.read or afresh(limit):
            for low, high in pairwise(inside):
                if afresh(high):
                    limit, name = _edge(afresh, low, high, _COSTLY_TOLERANCE, spec.whole)
                    break
    # A ratio of two temperatures on the Celsius scale means nothing.
    rise = limit / start - 1 if start and inside_unit(spec.unit) != "degC" else math.nan
    follows = not held and _changes_parts(built, node, limit)
    return Margin(spec.name, start / size, limit / size, spec.unit, rise, name, follows)


def _grid(node: Expr, steps: int) -> Any:
    """Values from the stated one outwards, closest together at the start. A negative load grows negative."""
    spec, size = node.data, factor(node.data.unit)
    signed = spec.value < 0 and inside_unit(spec.unit) not in ("mm", "rad", "degC")
    reach = (abs(spec.value) or size) * (np.geomspace(1, FURTHEST, steps + 1) - 1)
    grid = spec.value + (-reach if signed else reach)
    if (end := spec.least if signed else spec.most) is not None:
        grid = (np.maximum if signed else np.minimum)(grid, end * size)
    grid = np.rint(grid / size) * size if spec.whole else grid
    return np.array(list(dict.fromkeys([spec.value, *grid[1:]])))


def _edge(
    fails: Callable[[float], str], passing: float, beyond: float, tolerance: float, whole: bool
) -> tuple[float, str]:
    """The last value that passes, and what fails next. Bisection, since a check may jump or be undefined."""
    from scipy.optimize import bisect

    last, name = passing, ""

    def side(value: float) -> float:
        nonlocal last, name
        value = math.trunc(value) if whole else value
        # Bisection only ever moves inwards, so the latest value on each side is the nearest.
        if value != passing and (found := fails(value)):
            name = found
            return 1.0
        last = value
        return -1.0

    bisect(side, passing, beyond, xtol=0.4 if whole else tolerance * max(abs(passing), abs(beyond)))
    return float(last), name


def _fails_afresh(study: Study, design: Design, checks: Sequence[Check], node: Expr, value: float) -> str:
    key = re.sub(r"\[(\d+)\]", r".\1", node.data.name)
    typed = f"{value / factor(node.data.unit):.15e} {node.data.unit}".strip()
    try:
        model = study.updated({f"duty.{key}": typed}).model
    except InputError:
        return OUT_OF_RANGE
    if model.choices.keys() != design.records.keys():
        return OUT_OF_RANGE
    records = {}
    for name, record in design.records.items():
        offered = model.choices[name].offered
        row = None if record.get("_inline") else offered.find(record["designation"])
        records[name] = record if row is None else offered.record(row)
    passed = {check.name for check in checks}
    failures = rate_all(model, [records])[0].failures
    return next((c.name for c in failures if c.name in passed or c.name not in design.model.checks), "")


def _changes_parts(built: AsBuilt, node: Expr, limit: float) -> bool:
    values = built.values({node.serial: np.array([node.data.value, limit])}, held=False)
    return any(np.ptp(values[part.mass]) != 0 for part in built.design.model.parts.values())
