"""A tie rod of the user's own, whose best size has a closed form."""

import math

import pytest

ROD = """
import os, pathlib, signal
import numpy as np

HERE = pathlib.Path(__file__).parent

def build(m):
    load = m.duty("load", unit="kN", most=500)
    length = m.duty("length", unit="mm", default=1000)
    if (HERE / "trap").exists() and load.data.value == 30_000:
        exec((HERE / "trap").read_text())
    stress = float((HERE / "stress").read_text())
    d = m.choose("diameter", [8, 10, 12, 16, 20, 25, 30], unit="mm")
    m.require("tension", load / (np.pi * d**2 / 4), at_most=stress, unit="MPa")
    m.objective("mass", 7.85e-6 * length * np.pi * d**2 / 4, "kg")
"""


@pytest.fixture
def rod(tmp_path):
    """The model's file. Code in a file `trap` beside it runs at a load of 30 kN."""
    (tmp_path / "stress").write_text("120")
    (tmp_path / "rod.py").write_text(ROD)
    return tmp_path / "rod.py"


@pytest.fixture
def least_diameter():
    """The first size from √(4F/πσ), for a load in kN."""

    def size(load, stress=120):
        return min(d for d in (8, 10, 12, 16, 20, 25, 30) if d >= math.sqrt(4000 * load / math.pi / stress))

    return size
