"""A released study that fixes a winner under `[choices]` still finds it, or a lighter one."""

from dataclasses import replace

import pytest
from released.observe import RELEASES, read_json

import sizewright as sw


@pytest.mark.parametrize("machine", sorted(read_json(RELEASES[0] / "names.json")["machines"]))
def test_a_former_winner_is_within_reach(machine):
    study = sw.load(RELEASES[0] / "stored" / "studies" / f"{machine}.winner.toml")
    former = sw.check(study)
    found = sw.optimize(replace(study, choices=dict(study.design), design={})).best
    assert found.objective("mass") <= former.objective("mass") * (1 + 1e-9)
