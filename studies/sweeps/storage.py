"""The file that remembers finished rows, and the fingerprints that keep a changed study from using them."""

from __future__ import annotations

import hashlib
import json
import os
import re
import sys
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from ... import catalogs, constraints, engine, models, studies
from ...engine.errors import InputError
from ...engine.files import check_writable
from ...engine.modelling.model import Model
from ...engine.rating.evaluate import values_at
from ...engine.result import FORMAT
from ..files.writing import toml_text
from ..study import Study

_HEADER = json.dumps({"format": FORMAT, "holds": "rows of a Sizewright sweep"}).encode()
_IMPORT = re.compile(rb"^[ \t]*(?:from +([\w.]+) +import|import +([\w., ]+))", re.MULTILINE)
_PROBES = 5


def digest(*parts: object) -> str:
    """A short name for exactly these parts."""
    found = hashlib.sha256()
    for part in parts:
        found.update(hashlib.sha256(part if isinstance(part, bytes) else ascii(part).encode()).digest())
    return found.hexdigest()[:32]


def files_of(study: Study) -> list[Path]:
    """The user's files that a study reads: catalogues, and a model file with the neighbours it imports."""

    def tables(spec: Any) -> Iterator[Path]:
        if isinstance(spec, Mapping):
            for item in spec.values():
                yield from tables(item)
        elif isinstance(spec, str | os.PathLike):
            yield Path(study.folder, os.path.expanduser(str(spec).strip().replace("\\", "/")))

    sources = [study.builder] if isinstance(study.builder, Path) and study.builder.is_file() else []
    for source in sources:
        for match in _IMPORT.finditer(source.read_bytes()):
            for name in (match[1] or match[2]).decode().replace(",", " ").split():
                stem = sources[0].parent / name.strip(".").partition(".")[0]
                near = [Path(f"{stem}.py"), *sorted(stem.rglob("*.py"))] if not name.startswith(".") else []
                sources += [path for path in near if os.path.isfile(path) and path not in sources]
    return [*filter(os.path.isfile, tables(study.catalogs)), *sources]


def files_digest(study: Study) -> str:
    """Changes with the content of the user's files, and with the release."""
    release = sys.modules[__name__.partition(".")[0]].__version__
    return digest(release, *(path.read_bytes() for path in files_of(study)))


@cache
def _package_digest() -> str:
    """Changes with our formulas and tables, which an editable installation lets users edit."""
    folders = [Path(package.__path__[0]) for package in (catalogs, constraints, engine, models, studies)]
    paths = [path for folder in folders for kind in ("*.py", "*.csv") for path in sorted(folder.rglob(kind))]
    return digest(*(path.read_bytes() for path in paths))


def study_digest(study: Study) -> str:
    """Changes with all that a search reads. The title and the study's own design are not among that."""
    stated = {name: getattr(study, name) for name in ("duty", "method", "choices", "limits", "catalogs")}
    code: list[bytes] = []
    if callable(study.builder):
        import cloudpickle

        # A function of a module is pickled by its name alone, and one of a script with its code.
        with suppress(Exception):
            code.append(cloudpickle.dumps(study.builder))
        with suppress(AttributeError, KeyError, OSError, TypeError):
            code.append(Path(sys.modules[study.builder.__module__].__file__ or "").read_bytes())
    return digest(study.machine, toml_text(stated), files_digest(study), _package_digest(), *code)


def model_digest(model: Model) -> str:
    """Changes when a user's unchanged code reads other data: it covers the options and some ratings."""
    tables = [choice.table for choice in model.choices.values()]
    values = values_at(model, [np.linspace(0, len(table) - 1, _PROBES).astype(int) for table in tables])
    nodes = [side for check in model.binding_checks for side in (check.demand, check.limit)]
    nodes += map(model.objective_named, model.objective_names)
    with np.errstate(all="ignore"):
        arrays = [values[node] for node in nodes]
    arrays += [column for table in tables for column in table.numbers.values()]
    figures = [f"{number:.9g}" for array in arrays for number in np.ravel(array)]
    return digest([(table.designations, table.texts) for table in tables], figures)


class Storage:
    """Finished rows by their keys, a line of JSON each. Lines are only ever added."""

    def __init__(self, path: str | os.PathLike[str] | None) -> None:
        self.path = path
        self.rows: dict[str, dict[str, Any]] = {}
        if path is None:
            return
        check_writable(path)
        try:
            with open(path, "a+b") as file:
                file.seek(0)
                first = last = file.readline(2 * len(_HEADER))
                if first and first.rstrip() != _HEADER:
                    raise InputError(
                        f"{path} is not a sweep's storage, so it is left as it is. Name another file."
                    )
                for last in file:
                    self._recall(last)
                # A kill may have cut the last line short.
                file.write(_HEADER + b"\n" if not first else b"" if last.endswith(b"\n") else b"\n")
        except OSError as error:
            raise self._unwritable(error) from None

    def _recall(self, line: bytes) -> None:
        with suppress(ValueError, KeyError, TypeError):
            saved = json.loads(line)
            if saved["sum"] == digest(saved["key"], saved["row"]):
                self.rows[saved["key"]] = saved["row"]

    def _unwritable(self, error: OSError) -> InputError:
        return InputError(f"Cannot save rows in {self.path}: {error.strerror}. Name another file as storage.")

    def add(self, key: str, row: dict[str, Any]) -> None:
        """Save a row at once."""
        if self.path is None:
            return
        try:
            with open(self.path, "ab") as file:
                file.write(json.dumps({"key": key, "row": row, "sum": digest(key, row)}).encode() + b"\n")
        except OSError as error:
            raise self._unwritable(error) from None
