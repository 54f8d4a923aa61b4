"""What audits and explanations share: a budget for searches, likeness of options, and round figures."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..engine.choices import Choice
from ..engine.diagnosis.budget import Budget, choices_read, is_study_limit, per_option, rerated

__all__ = ["Budget", "choices_read", "distance", "is_study_limit", "per_option", "rerated", "round_figure"]


def distance(choice: Choice, one: Mapping[str, Any], other: Mapping[str, Any]) -> float:
    """How unlike two options are, from 0 to 1: the mean relative difference of their sizes and strengths."""
    # A column without a unit may be a mere flag, such as the rank of a preferred size.
    measured = [column for column, unit in choice.offered.units.items() if unit]
    pairs = [(one.get(column), other.get(column)) for column in measured or one]
    gaps = [
        abs(a - b) / (abs(a) + abs(b) or 1.0)
        for a, b in pairs
        if isinstance(a, float) and isinstance(b, float) and math.isfinite(a + b)
    ]
    return sum(gaps) / len(gaps) if gaps else 1.0


def round_figure(value: float, up: bool, digits: int = 2) -> float:
    """The nearest number of `digits` significant figures that is not below, or not above, `value`."""
    if value == 0 or not math.isfinite(value):
        return value
    step = 10.0 ** (math.floor(math.log10(abs(value))) - digits + 1)
    steps = np.round(value / step, 9)
    return float(f"{(math.ceil(steps) if up else math.floor(steps)) * step:.12g}")
