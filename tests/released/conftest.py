"""A release, and a copy of its files to work in."""

import pytest
from released.observe import RELEASES, read_json, unpack


@pytest.fixture(params=RELEASES, ids=lambda release: release.name)
def release(request):
    return request.param


@pytest.fixture
def names(release):
    return read_json(release / "names.json")


@pytest.fixture
def files(release, tmp_path, monkeypatch):
    unpack(release, tmp_path)
    monkeypatch.chdir(tmp_path)
