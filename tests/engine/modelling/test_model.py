"""Writing a model: solids against closed forms, and what a mistake says."""

import math

import numpy as np
import pytest
from pytest import approx

import sizewright as sw
from sizewright.engine.files import write_atomically


def test_the_tie_rod():
    """20 kN at 120 MPa needs 166.7 mm², which is 14.6 mm across."""
    m = sw.Model("tie rod")
    d = m.choose("diameter", [8, 10, 12, 16, 20])
    m.require("tension", 20_000 / (np.pi * d**2 / 4), at_most=120)
    m.objective("area", np.pi * d**2 / 4)
    result = sw.optimize(m, "area")
    assert (result.status, result.best.choices) == ("optimal", {"diameter": 16})
    assert result.to_frame().to_dict("records") == [{"area": approx(64 * math.pi), "diameter": 16}]


def test_mass_and_envelope_come_from_the_solids():
    """A tube, a cone and a drilled block, by their closed forms, in steel of 7850 kg/m³."""
    m = sw.Model("solids")
    d = m.choose("d", [40])
    solids = [
        sw.Cylinder(d, 100, inner=20),
        sw.Cone(d, 0, 30, at=(0, 0, 100)),
        sw.Box((60, 50, 10), at=(0, 0, -5), less=[sw.Cylinder(10, 10, at=(0, 0, -10))]),
    ]
    sw.made(m, "post", solids, "C45")
    found = sw.check(m).objectives
    assert found["mass"] == approx(7.85e-6 * (math.pi * (300 * 100 + 400 * 10 - 25 * 10) + 30_000))
    assert found["envelope"] == approx(60 * 50 * 140 / 1e6)


@pytest.mark.parametrize(
    ("mistake", "advice"),
    [
        (lambda m, x: 1 if x > 1 else 2, "np.where"),
        (lambda m, x: max(x, 1), "np.maximum"),
        (lambda m, x: math.sqrt(x), "np.sqrt"),
        (lambda m, x: np.sum(x), "opaque"),
        (lambda m, x: m.choose("x", [1]), "another name"),
        (lambda m, x: m.choose("y", []), "no options"),
        (lambda m, x: m.require("both", x, at_most=1, at_least=0), "two checks"),
        (lambda m, x: m.require(x > 1, 1, at_most=2), "name first"),
        (lambda m, x: 2 * m.choose("bolt", {"M8": {"core": 6.5}}), "one of its columns"),
        (lambda m, x: m.choose("bolt", {"M8": {"core": 6.5}}).cor, "Did you mean 'core'"),
    ],
)
def test_a_mistake_says_what_to_do(mistake, advice):
    m = sw.Model("mistaken")
    with pytest.raises(sw.ModelError, match=advice):
        mistake(m, m.choose("x", [1, 2]))


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "out.txt").write_text("old")
    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(sw.InputError, match="No space left"):
        write_atomically(path, "new")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("out.txt", "old")]


def test_a_design_stored_before_a_choice_was_added_takes_its_default():
    m = sw.Model("plate")
    width, length = m.choose("width", [10, 20]), m.choose("length", [30, 40])
    m.objective("mass", width * length * m.choose("layers", [1, 2, 3], default=2))
    stored = sw.check(m, {"width": 20, "length": 40})
    assert (stored.choices["layers"], stored.completed) == (2, [])
    partial = sw.check(m, {"width": 20})
    assert (partial.choices["layers"], partial.completed) == (1, ["length", "layers"])
