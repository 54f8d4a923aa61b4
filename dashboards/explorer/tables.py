"""The table behind a field: a choice's catalogue, or the figures to pick an input from."""

from __future__ import annotations

import time
import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from ...catalogs.custom import table_rows
from ...engine.errors import InputError
from ...engine.modelling.choices import Choice
from ...engine.modelling.model import Model
from ...engine.units.quantities import figure, pretty
from ..common.page import render


@cache
def hints() -> dict[str, Any]:
    """The tables for inputs, by the key of their field."""
    return tomllib.loads((Path(__file__).parent / "hints.toml").read_text(encoding="utf-8"))


def _catalogue(choice: Choice) -> dict[str, Any]:
    table, title = (
        choice.offered,
        ", ".join(filter(None, [choice.name.replace("_", " "), pretty(choice.unit)])),
    )
    found = {"title": title[:1].upper() + title[1:], "note": table.description or choice.help}
    if choice.series or not (table.numbers or table.texts):
        return found | {"options": table.designations}
    rows = table_rows(table)
    columns = [c for c in rows[0] if c != "source" and any(row[c] not in (None, "") for row in rows)]
    return found | {
        "headers": [pretty(column).replace("_", " ") for column in columns],
        "rows": [
            [figure(cell, 5) if isinstance(cell := row[c], float) else cell or "" for c in columns]
            for row in rows
        ],
        "sources": list(dict.fromkeys(filter(None, table.texts.get("source", ())))),
    }


def table_panel(model: Model, key: str) -> str:
    """The table of one field. A click on a figure or a designation enters it there."""
    choice = model.choices.get(key.removeprefix("choices."))
    if choice is None and key not in hints():
        raise InputError("This field has no table under the present duty. Correct the form first.")
    content = _catalogue(choice) if choice else hints()[key]
    blank: dict[str, Any] = {"options": (), "headers": (), "rows": (), "sources": ()}
    # Dash passes on only what has changed, and the same table must open again.
    return render(
        "explorer/table.html.j2", moment=time.time(), key=key, several=choice is not None, **(blank | content)
    )
