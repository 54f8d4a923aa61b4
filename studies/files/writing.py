"""A study's data as the text of its file."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ...engine.units.quantities import quantity_text


def toml_text(data: Mapping[str, Any]) -> str:
    """Study data as TOML."""
    import tomli_w

    return tomli_w.dumps(_writable(data))


def _writable(value: Any) -> Any:
    """What Python callers may have set (ranges, NumPy's numbers, paths, quantities) as TOML's types."""
    if isinstance(value, Mapping):
        return {str(key): _writable(item) for key, item in value.items() if item is not None}
    if hasattr(value, "units"):
        return quantity_text(value)
    if isinstance(value, list | tuple | range):
        return [_writable(item) for item in value]
    if hasattr(value, "tolist"):
        return value.tolist()
    return os.fspath(value) if isinstance(value, os.PathLike) else value


def relocated(spec: Any, old: Path, new: Path) -> Any:
    """`[catalogs]`, or a part of it, with its relative paths restated from the folder `old` to `new`."""
    if isinstance(spec, Mapping):
        return {key: relocated(item, old, new) for key, item in spec.items()}
    if isinstance(spec, list):
        return [relocated(item, old, new) for item in spec]
    if isinstance(spec, str) and not os.path.isabs(spec) and os.path.isfile(old / spec):
        return Path(os.path.relpath(old / spec, new)).as_posix()
    return spec
