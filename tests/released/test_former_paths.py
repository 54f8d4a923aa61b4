"""Modules have moved since a release. Its import paths, and the pickles that name them, still serve."""

import subprocess
import sys
from importlib import import_module

import pytest

from sizewright._moved import MOVED

UNPICKLE = """
import pickle, sys
kept = pickle.load(open(sys.argv[1], "rb"))
import sizewright as sw
from sizewright.dashboards.sheet import sheet_html
best = sw.optimize(kept["model"]).best
assert "tension" in sheet_html(best)
assert kept["build"] is sw.machine("press")
print(best.choices["diameter"], sw.check(kept["study"]).choices["thread"] == kept["study"].design["thread"])
"""


@pytest.mark.parametrize(("former", "present"), MOVED.items())
def test_a_former_path_offers_all_that_its_module_holds(former, present):
    old, new = import_module(f"sizewright.{former}"), import_module(f"sizewright.{present}")
    own = [name for name, held in vars(new).items() if getattr(held, "__module__", "") == new.__name__]
    assert own or hasattr(new, "__path__")
    assert all(getattr(old, name) is getattr(new, name) for name in own)


def test_a_pickle_opens_in_a_fresh_process(release):
    """20 kN at 120 MPa needs 14.6 mm."""
    command = [sys.executable, "-c", UNPICKLE, release / "stored" / "kept.pickle"]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stdout.split() == [
        "16",
        "True",
    ]
