"""The command `family`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..engine.errors import InputError
from . import options as opt
from .sweep import typed_ranges

if TYPE_CHECKING:
    from ..studies.families.result import Family

_SUFFIXES = (".html", ".csv", ".xlsx", ".json")
Share = Annotated[
    str | None,
    typer.Option(metavar="WHAT", help="bearings, threads, modules, materials, or the names of choices."),
]
Vary = Annotated[
    list[str] | None, typer.Option(metavar="KEY=VALUES", help='The sizes: load="5, 10, 20, 40 kN".')
]
Duties = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Or a CSV or XLSX table of sizes, with a column 'quantity'."),
]
Quantities = Annotated[
    str | None, typer.Option(metavar="COUNTS", help="Made in a year: 400,300,200,50, or one for all.")
]
Charge = Annotated[
    float, typer.Option(metavar="AMOUNT", help="The yearly cost of each distinct shared part.")
]
Most = Annotated[int | None, typer.Option(metavar="COUNT", help="At most so many distinct shared parts.")]


def family(
    study: opt.StudyName = None,
    share: Share = None,
    vary: Vary = None,
    duties: Duties = None,
    quantities: Quantities = None,
    charge: Charge = 0.0,
    most: Most = None,
    settings: opt.Settings = None,
    out: opt.Outputs = None,
    as_json: opt.AsJson = False,
    time_limit: opt.TimeLimit = None,
    model: opt.ModelFile = None,
) -> None:
    """Find the cheapest range of sizes that shares parts.

    --out takes .html (cost against part variety), .csv and .xlsx (the members' designs) and .json.
    """
    from . import terminal

    paths = opt.checked_outputs(out, _SUFFIXES, study, duties)
    opened = opt.open_study(study, settings, model)
    if share is None:
        raise InputError("--share is missing. Name what is shared: bearings, threads, modules or materials.")

    from ..studies.families.run import family as solve

    with terminal.progress_bar("Searching") as progress:
        found = solve(
            opened,
            share,
            vary=typed_ranges(vary or ()),
            duties=duties,
            quantities=quantities,
            charge=charge,
            most=most,
            time_limit=time_limit,
            progress=progress,
        )
    if as_json:
        terminal.print_json(found.to_dict())
    else:
        _print(found)
    for path in paths:
        _write(found, path)
    raise typer.Exit(0 if found.best else 1)


def _print(found: Family) -> None:
    from ..dashboards.pages import family as family_page
    from . import terminal

    terminal.say(family_page.title(found), "bold")
    terminal.say(family_page.terms(found))
    terminal.say(family_page.verdict(found), "green" if found.status == "optimal" else "yellow")
    if found.best:
        terminal.print_table("Members", *family_page.member_table(found, found.best))
    terminal.print_table("Cost against variety", *family_page.variety_table(found))


def _write(found: Family, path: Path) -> None:
    from ..catalogs.reading.sheets import write_rows
    from ..dashboards.pages.family import family_html
    from ..engine.files import write_atomically
    from .terminal import json_text

    suffix = path.suffix.lower()
    if suffix in (".json", ".html"):
        write_atomically(path, json_text(found.to_dict()) if suffix == ".json" else family_html(found))
    elif found.best:
        write_rows(path, found.to_rows())
    else:
        typer.echo(f"{path} is not written, since there is no family.", err=True)
        return
    typer.echo(f"Wrote {path}", err=True)
