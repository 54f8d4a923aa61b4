"""Sizes that are in no table but follow from their designation, for rating a stated design."""

import math
import re
from collections.abc import Callable

from ..engine.modelling.table import Record, canonical

_SIZE = r"(\d{1,4}(?:\.\d{1,4})?)"
_SOURCE = "worked out from the designation"
# ISO 2904: the crest clearance for pitches up to each size, in mm.
_CREST_CLEARANCES = ((1.5, 0.15), (5, 0.25), (12, 0.5), (math.inf, 1.0))
# ISO 68-1: the height of the fundamental triangle, in pitches.
_TRIANGLE_HEIGHT = math.sqrt(3) / 2


def _sizes(prefix: str, designation: str) -> tuple[float, float] | None:
    """The diameter and the second size of `PREFIX 46x2.5`, if both are above zero."""
    match = re.fullmatch(f"{prefix}{_SIZE}x{_SIZE}", canonical(designation))
    if not match or float(match[2]) == 0:
        return None
    return float(match[1]), float(match[2])


def _tube(designation: str) -> Record | None:
    sizes = _sizes("", designation)
    if sizes is None or sizes[0] <= 2 * sizes[1]:
        return None
    outside, wall = sizes
    return {
        "designation": f"{outside:g}x{wall:g}",
        "outside_diameter": outside,
        "wall": wall,
        "bore": outside - 2 * wall,
        "source": _SOURCE,
    }


def _trapezoidal_thread(designation: str) -> Record | None:
    sizes = _sizes("tr", designation)
    if sizes is None:
        return None
    diameter, pitch = sizes
    clearance = next(clearance for largest, clearance in _CREST_CLEARANCES if pitch <= largest)
    core = diameter - pitch - 2 * clearance
    if core <= 0:
        return None
    return {
        "designation": f"Tr{diameter:g}x{pitch:g}",
        "diameter": diameter,
        "pitch": pitch,
        "crest_clearance": clearance,
        "pitch_diameter": diameter - pitch / 2,
        "core_diameter": core,
        "nut_minor_diameter": diameter - pitch,
        "nut_major_diameter": diameter + 2 * clearance,
        "source": _SOURCE,
    }


def _metric_thread(designation: str) -> Record | None:
    sizes = _sizes("m", designation)
    if sizes is None:
        return None
    diameter, pitch = sizes
    height = _TRIANGLE_HEIGHT * pitch
    pitch_diameter, core = diameter - 3 / 4 * height, diameter - 17 / 12 * height
    if core <= 0:
        return None
    return {
        "designation": f"M{diameter:g}x{pitch:g}",
        "diameter": diameter,
        "pitch": pitch,
        "pitch_diameter": pitch_diameter,
        "core_diameter": core,
        "nut_minor_diameter": diameter - 5 / 4 * height,
        # Only a fine thread's designation spells out its pitch.
        "series": "fine",
        "stress_area": math.pi / 4 * ((pitch_diameter + core) / 2) ** 2,
        "source": _SOURCE,
    }


IMPROVISERS: dict[str, Callable[[str], Record | None]] = {
    "tubes": _tube,
    "trapezoidal_threads": _trapezoidal_thread,
    "metric_threads": _metric_thread,
}
