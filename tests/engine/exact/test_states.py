"""Merging states is part of the proof, so only truly equal ones may be called equal."""

import numpy as np
import pytest

from sizewright.engine.exact import states
from sizewright.engine.exact.states import States, first_equal


def random_boxes():
    rng = np.random.default_rng(0)
    lo = rng.choice([0.0, 1.0, np.pi, np.inf, np.nan], (3, 5000))
    boxes = States(lo, lo + rng.integers(0, 2, lo.shape), np.ones(3, dtype=bool))
    labels = rng.integers(0, 3, 5000)
    return boxes, labels, [column.tobytes() for column in np.vstack([boxes.lo, boxes.hi, labels]).T]


@pytest.mark.parametrize("colliding", [False, True])
def test_states_called_equal_are_equal(monkeypatch, colliding):
    if colliding:
        monkeypatch.setattr(states, "_fingerprints", lambda values: np.zeros(values.shape[1]))
    boxes, labels, columns = random_boxes()
    found = first_equal(boxes, [labels])
    assert [columns[first] for first in found] == columns
    assert (found[found] == found).all()


def test_every_repeat_of_ordinary_values_finds_its_first():
    rng = np.random.default_rng(1)
    values = rng.random((4, 3000))[:, rng.integers(0, 3000, 20_000)]
    _, firsts, inverse = np.unique(values, axis=1, return_index=True, return_inverse=True)
    assert (first_equal(States.exact(values)) == firsts[inverse.ravel()]).all()
