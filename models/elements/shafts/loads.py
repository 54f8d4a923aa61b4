"""Reactions, bending moments and bending of a shaft on two bearings, A at low s and B at high s."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from sizewright.constraints import shaft_bending
from sizewright.engine.modelling.expr import Value
from sizewright.engine.modelling.model import Model
from sizewright.engine.solids.parts import extreme, total

from .layout import Gear, MeshLoad, SeatedGear, is_nil, weighted

_PLANES = (("radial", "r"), ("tangential", "t"))


@dataclass(frozen=True)
class Planar:
    """One mesh's design load as a force and a couple in each of two planes."""

    forces: tuple[Value, Value]
    couples: tuple[Value, Value]


@dataclass(frozen=True)
class Case:
    """One sense of rotation: a load for each gear, and their net thrust. `suffix` marks its quantities."""

    suffix: str
    loads: Sequence[Planar]
    thrust: Value


@dataclass(frozen=True)
class Reactions:
    """The radial loads on A and B, and their components in the two planes."""

    case: Case
    a: Value
    b: Value
    planes_a: Sequence[Value]
    planes_b: Sequence[Value]


def worst(values: Iterable[Value]) -> Value:
    """The greatest of some values."""
    return extreme(np.maximum, values)


def _resultant(components: Iterable[Value]) -> Value:
    return np.sqrt(total(component**2 for component in components))


def _design_load(m: Model, stem: str, suffix: str, load: MeshLoad, factor: Value) -> tuple[Planar, Value]:
    def design(kind: str, symbol: str, force: Value) -> Value:
        return (
            0.0 if is_nil(force) else m.quantity(f"{stem}_{kind}_load{suffix}", factor * force, symbol, "N")
        )

    tangential = design("tangential", "Q_t", load.tangential)
    radial = design("radial", "Q_r", load.radial)
    axial = design("axial", "Q_x", load.axial)
    couple: Value = 0.0
    if not is_nil(axial):
        couple = m.quantity(f"{stem}_thrust_couple{suffix}", axial * load.radius, "M_x", "N*m")
    cos, sin = math.cos(load.angle), math.sin(load.angle)
    forces = weighted((cos, radial), (sin, tangential)), weighted((cos, tangential), (-sin, radial))
    return Planar(forces, (weighted((cos, couple)), weighted((-sin, couple)))), axial


def load_cases(m: Model, name: str, gears: Sequence[Gear], factor: Value) -> list[Case]:
    """The loads times the application `factor`, for each sense of rotation that the gears state."""
    senses = {"": [gear.load for gear in gears]}
    if any(gear.reverse for gear in gears):
        senses["_reversed"] = [gear.reverse or gear.load for gear in gears]
    for place, gear in enumerate(gears):
        if isinstance(gear, SeatedGear):
            for (suffix, loads), other in zip(list(senses.items()), gear.alternatives, strict=False):
                senses[f"{suffix}_alternative"] = [*loads[:place], other, *loads[place + 1 :]]
    cases = []
    for suffix, loads in senses.items():
        found = [
            _design_load(m, f"{name}_{gear.name}" if len(gears) > 1 else name, suffix, load, factor)
            for gear, load in zip(gears, loads, strict=True)
        ]
        cases.append(Case(suffix, [load for load, _ in found], total(axial for _, axial in found)))
    return cases


def reactions(m: Model, name: str, case: Case, offsets: Sequence[Value], span: Value) -> Reactions:
    """The bearing loads, for gears at these `offsets` from mid-span towards B."""
    planes: dict[str, list[Value]] = {"a": [], "b": []}
    radial = {}
    for side, sign in (("a", -1), ("b", 1)):
        stem = f"{name}_bearing_{side}"
        for plane, (title, letter) in enumerate(_PLANES):
            force = total(load.forces[plane] for load in case.loads)
            moment = total(
                load.couples[plane]
                if is_nil(offset)
                else total([load.forces[plane] * offset, load.couples[plane]])
                for load, offset in zip(case.loads, offsets, strict=True)
            )
            share = weighted((1, force / 2), (sign, 0.0 if is_nil(moment) else moment / span))
            symbol = f"R_{side.upper()}{letter}"
            planes[side].append(m.quantity(f"{stem}_{title}_plane_reaction{case.suffix}", share, symbol, "N"))
        resultant = _resultant(planes[side])
        radial[side] = m.quantity(f"{stem}_reaction{case.suffix}", resultant, f"R_{side.upper()}", "N")
    return Reactions(case, radial["a"], radial["b"], planes["a"], planes["b"])


def gear_moment(found: Reactions, gear: int, left: Value, right: Value) -> Value:
    """The greater bending moment on the two sides of a gear.

    `left` and `right` are its distances from A and B; `gear` is its place among the shaft's gears.
    """
    loads = found.case.loads
    if len(loads) == 1:
        return (
            np.maximum(found.a, found.b) * left
            if left is right
            else np.maximum(found.a * left, found.b * right)
        )
    radial, planes, arm, sign = (
        (found.a, found.planes_a, left, 1) if gear == 0 else (found.b, found.planes_b, right, -1)
    )
    couples = loads[gear].couples
    if all(map(is_nil, couples)):
        return radial * arm
    inner = (weighted((1, part * arm), (sign, couple)) for part, couple in zip(planes, couples, strict=True))
    return np.maximum(radial * arm, _resultant(inner))


def bending(case: Case, arms: Sequence[tuple[Value, Value]], span: Value) -> tuple[list[Value], list[Value]]:
    """E·I times the deflection at each gear, and times the slopes at A and B, of a uniform shaft."""
    if len(arms) == 1 and arms[0][0] is arms[0][1]:
        # At mid-span the couple adds no sag, and the span appears once, which bounds tightly.
        (load,) = case.loads
        tilts = [
            span
            * _resultant(
                weighted((1, force * span / 16), (sign, 0.0 if is_nil(couple) else couple / 24))
                for force, couple in zip(load.forces, load.couples, strict=True)
            )
            for sign in (-1, 1)
        ]
        return [_resultant(load.forces) * span**3 / 48], tilts

    def sag(at: int, by: int, plane: int) -> Value:
        force, couple = case.loads[by].forces[plane], case.loads[by].couples[plane]
        if at == by:
            return shaft_bending.sag_under_load(force, couple, *arms[by], span)
        if at < by:
            return shaft_bending.sag_before_load(force, couple, arms[at][0], arms[by][1], span)
        return shaft_bending.sag_before_load(force, -couple, arms[at][1], arms[by][0], span)

    def slope(far: int, sign: int, plane: int) -> Value:
        return total(
            shaft_bending.slope_at_bearing(
                load.forces[plane], weighted((sign, load.couples[plane])), arm[far], span
            )
            for load, arm in zip(case.loads, arms, strict=True)
        )

    gears = range(len(arms))
    sags = [_resultant(total(sag(at, by, plane) for by in gears) for plane in (0, 1)) for at in gears]
    return sags, [_resultant(slope(far, sign, plane) for plane in (0, 1)) for far, sign in ((1, 1), (0, -1))]


def overhung_bending(case: Case, overhang: Value, span: Value) -> Value:
    """E·I times the deflection at a gear that stands `overhang` outside A."""
    (load,) = case.loads
    return _resultant(
        shaft_bending.overhung_sag(force, couple, overhang, span)
        for force, couple in zip(load.forces, load.couples, strict=True)
    )
