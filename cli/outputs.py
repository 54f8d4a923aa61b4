"""The files that `--out` writes for a search or a rated design."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import typer

from ..engine.files import write_atomically
from ..engine.rating.design import Design
from ..engine.result import Result, design_row, document
from ..studies.study import Study
from .terminal import json_text


def write_outputs(
    paths: Sequence[Path],
    study: Study,
    found: Result | Design,
    as_front: bool = False,
    more: Mapping[str, Any] | None = None,
) -> None:
    """Write each file in the form that its suffix asks for. Without a design, only JSON, with `more`."""
    result = found if isinstance(found, Result) else None
    designs = found.designs if isinstance(found, Result) else [found]
    for path in paths:
        suffix = path.suffix.lower()
        if suffix == ".json":
            data = result.to_dict() if result else document(study.model, designs)
            write_atomically(path, json_text({**data, **(more or {})}))
        elif not designs:
            typer.echo(f"{path} is not written, since there is no design.", err=True)
            continue
        elif suffix == ".toml":
            (study.with_design(designs[0]) if result else study).save(path)
        elif suffix in (".csv", ".xlsx"):
            from ..catalogs.reading.sheets import write_rows

            write_rows(path, result.to_rows() if result else [design_row(designs[0])])
        elif result and as_front:
            from ..dashboards.pages.front import front_html, front_markdown

            write_atomically(path, (front_html if suffix == ".html" else front_markdown)(result, study))
        else:
            from ..dashboards.sheet.document import sheet_html, sheet_markdown

            write_atomically(
                path, (sheet_html if suffix == ".html" else sheet_markdown)(designs[0], study, result)
            )
        typer.echo(f"Wrote {path}", err=True)
