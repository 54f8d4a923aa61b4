"""Explorers on this computer's loopback address, and a small model to open in them."""

import threading
from contextlib import contextmanager

import pytest

import sizewright as sw
from sizewright.dashboards.explorer.server import Server

TIE_ROD = """
import time

import numpy as np

import sizewright as sw


def build(m):
    load = m.duty("load", "Q", "kN", help="The pull <b>on the rod</b>")
    m.setting("pause", default=0, least=0, help="Makes the search slow")
    diameter = m.choose("diameter", [8, 10, 12, 16, 20], unit="mm")
    steels = {"mild": {"limit": 100, "price": 1}, "<i>alloy</i>": {"limit": 300, "price": 4}}
    steel = m.choose("steel", steels)
    area = m.quantity("section", np.pi * diameter**2 / 4, unit="mm^2")
    m.require("tension", load / area, at_most=steel.limit, unit="MPa", strength=True)
    m.objective("area", area, "mm^2")
    m.objective("price", area * steel.price)
    if seconds := m.inputs.declared["pause"].value:
        # Only a search rates many options at once.
        slow = sw.opaque(lambda sizes: time.sleep(seconds * (sizes.size > 20)) or sizes)
        for k in range(100):
            m.require(f"slow {k}", slow(m.choose(f"size_{k}", range(1, 30))), at_most=1)
"""


@contextmanager
def serving(start=None):
    server = Server("127.0.0.1", 0, 60, start)
    thread = threading.Thread(target=server.run, daemon=True)
    thread.start()
    yield server
    server.shutdown()
    thread.join()


@pytest.fixture(scope="module")
def explorer():
    with serving() as server:
        yield server


@pytest.fixture(scope="module")
def tie_rod(tmp_path_factory):
    """A user's model without a duty. Under 20 kN, mild steel needs 16 mm and the alloy 10 mm."""
    path = tmp_path_factory.mktemp("model") / "tie_rod.py"
    path.write_text(TIE_ROD)
    return sw.load(model=path)


@pytest.fixture(scope="module")
def rod_explorer(tie_rod):
    with serving(tie_rod) as server:
        yield server
