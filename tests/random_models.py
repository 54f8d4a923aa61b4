"""Seeded random models that are small enough to enumerate and awkward enough to break a careless bound."""

import random
from dataclasses import replace

import numpy as np

import sizewright as sw
from sizewright.engine.modelling.expr import Expr, ancestors
from sizewright.engine.rating.evaluate import values_at

_WOBBLE = sw.opaque(lambda x, y: np.sin(3 * x) * y)
_RAMP = sw.opaque(lambda x, y: np.tanh(x) - np.arctan(y), slopes=[1, -1])
UNARY = [
    np.negative, np.abs, np.sqrt, np.square, np.log, np.sin, np.cos, np.tan, np.arctan, np.floor, np.sign,
    np.cbrt, np.isnan, np.logical_not,
    lambda x: np.arccos(x / 4),
    lambda x: np.exp(np.minimum(x, 3)),
    lambda x: x**3,
    lambda x: x**-1,
    lambda x: x**-2,
    lambda x: x**1.5,
    lambda x: x**-0.5,
    lambda x: x**0,
    lambda x: np.interp(x, [-2, 0, 1, 3], [1, -1, 4, 0]),
    lambda x: np.interp(x, [0, 2], [0, 1], left=np.nan),
    lambda x: sw.round_up(x, [-1, 0.5, 2, 6]),
    lambda x: np.clip(x, -1, 2),
]  # fmt: skip
BINARY = [
    np.add, np.add, np.add, np.subtract, np.subtract, np.multiply, np.multiply, np.multiply, np.divide,
    np.divide, np.minimum, np.maximum, np.hypot, np.fmax, np.less, np.greater_equal, np.equal, np.not_equal,
    np.logical_and, np.logical_or, np.remainder, _WOBBLE, _RAMP,
    lambda y, x: np.arctan2(y + 0.123, x),
    lambda x, y: x ** np.clip(y, -2, 2),
]  # fmt: skip


def formula(rng, leaves, depth):
    if depth == 0 or rng.random() < 0.1:
        return rng.choice(leaves)
    kind = rng.random()
    if kind < 0.25:
        return rng.choice(UNARY)(formula(rng, leaves, depth - 1))
    if kind < 0.35:
        condition, yes, no = (formula(rng, leaves, depth - 1) for _ in range(3))
        return np.where(condition > rng.choice([0, 1]), yes, no)
    other = rng.choice([-2, 0.5, 3]) if kind < 0.45 else formula(rng, leaves, depth - 1)
    return rng.choice(BINARY)(formula(rng, leaves, depth - 1), other)


def declared_in_order(model, order):
    """The same checks and objectives, with the choices declared in another order and none together."""
    old = list(model.choices.values())
    twin, made = model.copy(), {}
    twin.choices = {old[was].name: replace(old[was], index=at, group=at) for at, was in enumerate(order)}

    def moved(root):
        for node in ancestors([root], made):
            if node.op == "column":
                at = order.index(node.data.choice)
                made[node.serial] = Expr("column", data=replace(node.data, choice=at), reads=1 << at)
            else:
                made[node.serial] = Expr(node.op, [made[arg.serial] for arg in node.args], node.data)
        return made[root.serial]

    twin._totals = {name: moved(model.objective_named(name)) for name in model.objective_names}
    twin._objectives = {name: twin._totals[name] for name in model._objectives}
    twin.checks = {
        name: replace(
            check,
            demand=moved(check.demand),
            limit=moved(check.limit),
            when=None if check.when is None else moved(check.when),
            implies=check.implies and (moved(check.implies[0]), check.implies[1]),
        )
        for name, check in model.checks.items()
    }
    return twin


def random_model(seed):
    """A model with negative values, zero divisors, NaN, ties and objectives that are not sums."""
    rng = random.Random(seed)
    m = sw.Model(f"random {seed}")
    leaves = []

    def add_choice():
        name, size = f"c{len(m.choices)}", rng.randint(1, 7)
        if rng.random() < 0.5:
            leaves.append(m.choose(name, rng.sample([k / 2 for k in range(-6, 10)], size)))
        else:
            cells = [-2, -1, 0, 0.25, 1, 1, 2, 3, 5, np.nan]
            row = m.choose(
                name, {f"r{k}": {"a": rng.choice(cells), "b": rng.choice(cells)} for k in range(size)}
            )
            leaves.extend([row.a, row.b])

    for _ in range(rng.randint(2, 5)):
        if rng.random() < 0.2 and len(m.choices) < 4:
            with m.together():
                add_choice()
                add_choice()
        else:
            add_choice()
    samples = values_at(m, [np.array(rng.choices(range(len(c.table)), k=40)) for c in m.choices.values()])

    def typical(value, share):
        seen = np.sort(np.broadcast_to(samples[value], 40))
        seen = seen[np.isfinite(seen)]
        return float(seen[int(share * (len(seen) - 1))]) if len(seen) else 0.0

    def part():
        near = rng.randrange(len(leaves))
        return formula(
            rng, leaves[max(0, near - 2) : near + 1] if rng.random() < 0.7 else leaves, rng.randint(1, 3)
        )

    for number in range(rng.randint(0, 4)):
        demand, when = part(), part() > 0 if rng.random() < 0.2 else None
        if rng.random() < 0.5:
            m.require(f"check {number}", demand, at_most=typical(demand, rng.uniform(0.3, 1)), when=when)
        else:
            m.require(f"check {number}", demand, at_least=typical(demand, rng.uniform(0, 0.7)), when=when)
    names = [f"f{number}" for number in range(rng.randint(1, 3))]
    for name in [*names, "unsearched"]:
        value, join = part(), rng.choice([np.add, np.add, np.subtract, np.maximum, np.multiply])
        for _ in range(rng.randint(0, 3)):
            value = join(value, part())
        # Rounded terms would hide errors; arctan keeps a pole from swamping the other terms.
        value = m.objective(name, value if rng.random() < 0.8 else np.arctan(value))
        if rng.random() < 0.15 and name != "unsearched":
            m.require(f"cap on {name}", value, at_most=typical(value, 0.7) + 0.01)
    if rng.random() < 0.2:
        m.require("cap", m["unsearched"], at_most=typical(m["unsearched"], 0.6) + 0.01)
    return m, names
