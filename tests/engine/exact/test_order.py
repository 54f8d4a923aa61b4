"""The order of declaration changes neither the front nor, by much, the work. Work is counted, not timed."""

import numpy as np
import pytest
from nested_tubes import boom
from pytest import approx
from random_models import declared_in_order

import sizewright as sw
from sizewright.engine.exact.search import Search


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
