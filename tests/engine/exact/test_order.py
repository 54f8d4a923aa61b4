"""The order of declaration changes neither the front nor, by much, the work. Work is counted, not timed."""

import numpy as np
import pytest
from pytest import approx
from random_models import declared_in_order

import sizewright as sw
from sizewright.engine.exact.search import Search

TUBES = 8
STEELS = {
    "mild": {"strength": 160, "price": 1},
    "fine": {"strength": 260, "price": 1.3},
    "hard": {"strength": 440, "price": 2.6},
}
OPTIONS = {"steel": STEELS, "diameter": range(40, 321, 5), "wall": [2, 2.5, 3, 4, 5, 6, 8, 10, 12]}


def boom(by_kind):
    """Nested tubes under a load at the tip, written tube by tube, or else choices and checks kind by kind."""
    m, tubes = sw.Model("boom"), range(TUBES)

    def each(kinds):
        pairs = [(kind, k) for k in tubes for kind in kinds]
        return sorted(pairs, key=lambda pair: list(kinds).index(pair[0])) if by_kind else pairs

    chosen = {(kind, k): m.choose(f"{kind} {k}", OPTIONS[kind]) for kind, k in each(OPTIONS)}
    steel, d, t = ([chosen[kind, k] for k in tubes] for kind in OPTIONS)
    inertia = [np.pi / 64 * (d[k] ** 4 - (d[k] - 2 * t[k]) ** 4) for k in tubes]
    for kind, k in each(["buckling", "fit", "stress"]):
        if kind == "buckling":
            m.require(f"buckling {k}", d[k] / t[k], at_most=60)
        elif kind == "stress":
            m.require(f"stress {k}", 2e6 * (TUBES - k) * d[k] / 2 / inertia[k], at_most=steel[k].strength)
        elif k:
            m.require(f"fit {k}", d[k] + 2, at_most=d[k - 1] - 2 * t[k - 1])
    masses = [7.85e-3 * np.pi * t[k] * (d[k] - t[k]) for k in tubes]
    m.objective("mass", sum(masses))
    m.objective("cost", sum(mass * row.price for mass, row in zip(masses, steel, strict=True)))
    return m


def proved(model, most_work=np.inf):
    search = Search(model, ["mass", "cost"], None, None)
    result = search.run(most_work=most_work)
    assert result.status == "optimal"
    return np.array([design.point(result.objectives) for design in result.designs]), search.tally.work


def test_tubes_written_kind_by_kind_are_searched_tube_by_tube():
    front, work = proved(boom(by_kind=False))
    assert len(front) > 10
    assert proved(boom(by_kind=True), 3 * work)[0] == approx(front)


@pytest.mark.parametrize("machine", ["jack-screw-driven", "shaft", "worm-reducer"])
def test_a_machine_declared_in_a_shuffled_order_without_groups(machine):
    model = sw.load(machine).model
    front, work = proved(model)
    order = np.random.default_rng(1).permutation(len(model.choices)).tolist()
    assert proved(declared_in_order(model, order), 3 * work)[0] == approx(front)
