"""Every interval rule encloses what NumPy computes at points within its arguments, to the last digit."""

import numpy as np
import pytest
from random_models import BINARY, UNARY

import sizewright as sw
from sizewright.engine.exact.intervals import Interval, absorbing_arguments, rule
from sizewright.engine.modelling.compute import Values
from sizewright.engine.modelling.expr import ancestors

MORE_UNARY = [
    np.arcsin,
    np.arccosh,
    np.arctanh,
    np.log1p,
    np.cosh,
    np.reciprocal,
    np.ceil,
    np.round,
    lambda x: x**-3,
]
MORE_BINARY = [
    np.less_equal,
    np.greater,
    np.power,
    lambda x, y: np.where(x, y, 1 / y),
    lambda x, y: np.sqrt(x) < y,
]
FORMULAS = [*(lambda x, y, f=f: f(x) for f in UNARY + MORE_UNARY), *BINARY, *MORE_BINARY]
BOXES, POINTS = 3000, 9


@pytest.mark.parametrize("strict", [False, True])
@pytest.mark.parametrize("number", range(len(FORMULAS)))
def test_the_rule_encloses_every_point(number, strict):
    rng, m = np.random.default_rng(number), sw.Model("rules")
    root = FORMULAS[number](m.choose("x", [0]), m.choose("y", [0]))
    # Halves make ends that touch zero and each other; the rest fall anywhere.
    points = rng.normal(0, 3, (2, 1, BOXES)) + rng.normal(0, 1, (2, POINTS, BOXES)) * rng.choice(
        [0, 1e-15, 0.3, 3], BOXES
    )
    points[..., ::2] = np.round(points[..., ::2] * 2) / 2 + 0.0
    exact = Values(lambda column: points[column.choice])
    nodes = ancestors([root])
    guarded = {
        n.serial for n in ancestors([root] if strict else (a for n in nodes for a in absorbing_arguments(n)))
    }
    bounds = {}
    with np.errstate(all="ignore"):
        for node in nodes:
            if node.op == "column":
                bounds[node.serial] = Interval(exact[node].min(axis=0), exact[node].max(axis=0))
            elif node.op == "constant":
                bounds[node.serial] = exact[node]
            else:
                bounds[node.serial] = rule(node, node.serial in guarded)(
                    *(bounds[a.serial] for a in node.args)
                )
        found, values = bounds[root.serial], exact[root]
        assert not np.any((values < found.lo) | (values > found.hi))
    assert np.isfinite(found.lo).any()
    if strict:
        assert np.isnan(np.broadcast_to(found.lo, BOXES)[np.isnan(values).any(axis=0)]).all()


def test_a_library_function_that_is_a_digit_out_of_order_is_still_enclosed():
    """No library promises that a greater argument never gives a result one unit in the last place lower."""
    x = np.linspace(0.1, 5, 50)
    found = rule(np.exp(sw.Model("rules").choose("x", [0])), False)(Interval(x, x + 1))
    assert np.all(found.lo < np.nextafter(np.exp(x), 0)) and np.all(
        found.hi > np.nextafter(np.exp(x + 1), 1e9)
    )
