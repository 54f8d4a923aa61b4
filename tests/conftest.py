"""Fixtures that many tests share: the command, and a browser."""

import json
import os
import shutil
import sys
from dataclasses import dataclass

import pytest

from sizewright.cli import main


@dataclass
class Ran:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    """Runs the command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def command(*arguments):
        monkeypatch.setattr(sys, "argv", ["sizewright", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return Ran(stop.value.code, *capsys.readouterr())

    return command


@pytest.fixture(scope="module")
def browser():
    """Chromium, from SIZEWRIGHT_BROWSER or the PATH."""
    names = [os.environ.get("SIZEWRIGHT_BROWSER", ""), "chromium", "chromium-browser", "google-chrome"]
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None and os.environ.get("SIZEWRIGHT_BROWSER"):
        pytest.fail("SIZEWRIGHT_BROWSER names no program")
    if path is None:
        pytest.skip("browser test: no Chromium on the PATH; set SIZEWRIGHT_BROWSER to one")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        flags = ["--disable-background-networking", "--enable-unsafe-swiftshader", "--use-angle=swiftshader"]
        launched = playwright.chromium.launch(executable_path=path, args=flags)
        yield launched
        launched.close()


@pytest.fixture
def page(browser):
    """A tab at laptop size. A script error in it fails the test."""
    context = browser.new_context(viewport={"width": 1366, "height": 800})
    tab, errors = context.new_page(), []
    tab.on("pageerror", lambda error: errors.append(error))
    yield tab
    context.close()
    assert not errors
