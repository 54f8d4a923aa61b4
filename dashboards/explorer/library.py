"""The studies that the explorer may open. Every text from a browser becomes a study here, and only here."""

from __future__ import annotations

import base64
import binascii
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from pathlib import PurePosixPath
from typing import Any

from ...catalogs.bundled import PRICES
from ...catalogs.reading.text import decode
from ...engine.errors import InputError
from ...models.registry import MACHINES
from ...studies.files.reading import bundled, parse
from ...studies.study import Study

MOST_UPLOAD_BYTES = 250_000
_STUDIES_KEPT = 16


def names_a_path(catalogue: str, entry: Any) -> bool:
    """Whether an entry of `[catalogs]` is anything but a list of what is in stock, or prices."""
    if not isinstance(entry, Mapping):
        return True
    if catalogue == PRICES:
        return any(key.casefold() in ("replace", "extend") for key in entry)
    return any(key.casefold() != "stock" or not isinstance(value, list) for key, value in entry.items())


def _refuse_paths(study: Study, where: str) -> None:
    for name, entry in study.catalogs.items():
        if names_a_path(name, entry):
            raise InputError(
                f"{where}: [catalogs] {name} names a file, and the explorer reads no file that an upload "
                "names. Remove the entry, or start the explorer with: sizewright serve STUDY.toml"
            )


class Library:
    """The bundled machines, and `start`: the study or model that the command line named, which is trusted."""

    def __init__(self, start: Study | None = None) -> None:
        self.start = start
        self.study = lru_cache(_STUDIES_KEPT)(self._study)

    def _parsed(self, text: str, where: str) -> Study:
        own = self.start if self.start and self.start.builder else None
        study = parse(text, where, own_model=own is not None)
        if own and study.machine == own.machine:
            return replace(study, builder=own.builder)
        return study if study.machine in MACHINES else parse(text, where)

    def _study(self, text: str) -> Study:
        """The study that a tab holds. It may name only the very files that `start` names."""
        study = replace(self._parsed(text, "The study"), origin="")
        if self.start and study.catalogs == self.start.catalogs:
            return replace(study, folder=self.start.folder)
        _refuse_paths(study, "The study")
        return study

    def picked(self, pick: str) -> tuple[Study, str]:
        """The study behind a button (`new:press`, `example:press`, `start`), and a name for its files."""
        how, _, machine = pick.partition(":")
        if how == "start" and self.start:
            return self.start, _stem(self.start.origin or self.start.machine)
        if machine not in MACHINES:
            raise InputError(f"There is no machine '{machine}'. Pick one from the list.")
        example = bundled(machine)
        return example if how == "example" else Study(machine, duty=example.duty), machine

    def uploaded(self, name: str, content: str) -> tuple[Study, str]:
        """The study in an uploaded file, whose `content` is in Base64, and a name for its files."""
        try:
            data = base64.b64decode(content, validate=True)
        except binascii.Error:
            raise InputError(f"{name} did not arrive whole. Open it again.") from None
        if len(data) > MOST_UPLOAD_BYTES:
            raise InputError(
                f"{name} is too large for a study. Keep it under {MOST_UPLOAD_BYTES // 1000} kB."
            )
        study = self._parsed(decode(data, name), name)
        _refuse_paths(study, name)
        return study, _stem(name)


def _stem(path: str) -> str:
    return PurePosixPath(path.replace("\\", "/")).stem or "study"
