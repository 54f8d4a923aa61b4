"""Life factors of steel gears (ISO 6336-2 and -3:2006), falling to 0.85 at 10¹⁰ cycles."""

import numpy as np

from ..engine.modelling.expr import Value

_Curve = tuple[tuple[float, float], ...]
_PITTING: _Curve = ((1e5, 1.6), (5e7, 1.0), (1e10, 0.85))
_PITTING_NITRIDED: _Curve = ((1e5, 1.3), (2e6, 1.0), (1e10, 0.85))
_BENDING: _Curve = ((1e3, 2.5), (3e6, 1.0), (1e10, 0.85))
_BENDING_NITRIDED: _Curve = ((1e3, 1.6), (3e6, 1.0), (1e10, 0.85))


def load_cycles(speed: Value, life: Value) -> Value:
    """Meshes of one tooth; `speed` in rpm, `life` in hours."""
    return 60 * speed * life


def _read(cycles: Value, curve: _Curve) -> Value:
    counts, factors = np.log10(curve).T
    return 10 ** np.interp(np.log10(cycles), counts, factors)


def _by_treatment(cycles: Value, nitrided: Value, plain: _Curve, if_nitrided: _Curve) -> Value:
    if nitrided is False:
        return _read(cycles, plain)
    return np.where(nitrided, _read(cycles, if_nitrided), _read(cycles, plain))


def pitting_life_factor(cycles: Value, nitrided: Value = False) -> Value:
    """Z_NT, with no pitting allowed."""
    return _by_treatment(cycles, nitrided, _PITTING, _PITTING_NITRIDED)


def bending_life_factor(cycles: Value, nitrided: Value = False) -> Value:
    """Y_NT. Tempered steel takes the case-hardened curve, which is lower below 3·10⁶ cycles."""
    return _by_treatment(cycles, nitrided, _BENDING, _BENDING_NITRIDED)
