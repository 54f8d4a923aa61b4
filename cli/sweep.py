"""The command `sweep`."""

from __future__ import annotations

import logging
import os
import shutil
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import accumulate
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..engine.errors import InputError
from . import options as opt

if TYPE_CHECKING:
    from ..studies.sweeps.run import Sweep

_TABLES = (".csv", ".xlsx")
_SUFFIXES = (".html", *_TABLES, ".json")
# The growing tables are written again only this seldom, so that a long sweep's time stays linear.
_WAIT_PER_WRITE = 50
_GUTTER, _PIPED_WIDTH = 3, 120

Vary = Annotated[
    list[str] | None,
    typer.Option(
        metavar="KEY=VALUES",
        help='load="5..60 kN step 5", "1..64 kN count 7 log" or "5, 10, 20 kN". Once or twice.',
    ),
]
Duties = Annotated[
    Path | None, typer.Option(metavar="FILE", help="A CSV or XLSX table with a row for each duty.")
]
Jobs = Annotated[int | None, typer.Option(metavar="COUNT", help="Searches at once.  [default: all cores]")]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")]
StorageFile = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE",
        help="Where rows are saved, to resume from.  [default: NAME.sweep.jsonl, after the first --out]",
    ),
]
NoStorage = Annotated[bool, typer.Option("--no-storage", help="Neither save rows nor resume.")]
RowTime = Annotated[
    float | None, typer.Option(metavar="SECONDS", help="For each duty: stop then with the best so far.")
]


def sweep(
    study: opt.StudyName = None,
    vary: Vary = None,
    duties: Duties = None,
    minimize: opt.Minimize = None,
    settings: opt.Settings = None,
    out: opt.Outputs = None,
    as_json: opt.AsJson = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    storage: StorageFile = None,
    no_storage: NoStorage = False,
    time_limit: RowTime = None,
    model: opt.ModelFile = None,
) -> None:
    """Find the best design for each of many duties.

    --out takes .html (the selection charts), .csv, .xlsx and .json. Rows are saved as they finish, and
    the same command resumes. The exit code is 2 if a row is bad, and 1 if one is unanswered or none
    has a design.
    """
    from ..studies.sweeps.rows import BAD_INPUT, ERROR, NOT_RUN
    from ..studies.sweeps.run import Sweep
    from ..studies.sweeps.storage import files_of
    from . import terminal

    opened = opt.open_study(study, settings, model)
    paths = opt.checked_outputs(out, _SUFFIXES, study, duties, storage, *files_of(opened))
    for path in paths:
        _refuse_unrelated(path)
    if storage and (no_storage or storage.absolute() in [path.absolute() for path in paths]):
        raise InputError(f"--storage {storage} is also an --out file or goes with --no-storage. Drop one.")
    swept = Sweep(opened, typed_ranges(vary or ()), duties, minimize)
    if swept.cases.notes:
        typer.echo(f"Carried along as text: {', '.join(swept.cases.notes)}.", err=True)
    if not storage and not no_storage:
        storage = (paths[0] if paths else Path(Path(study or opened.machine).name)).with_suffix(
            ".sweep.jsonl"
        )
    # Dask logs a lost scheduler with a traceback; the rows say so in words.
    logging.getLogger("distributed.client").disabled = True
    with terminal.progress_bar("Sweeping") as progress:
        swept.run(
            jobs=jobs,
            scheduler=scheduler,
            storage=storage,
            time_limit=time_limit,
            progress=progress,
            after_row=_table_keeper(swept, [path for path in paths if path.suffix.lower() in _TABLES]),
        )
    for path in paths:
        _write(swept, path)
    if as_json:
        terminal.print_json(swept.to_dict())
    else:
        _print(swept)
    for answer in swept.answers:
        if answer.status in (BAD_INPUT, ERROR):
            typer.echo(f"Error: {answer.message}", err=True)
    if storage:
        reused = f"{swept.resumed} of them came from there." if swept.resumed else "The same command resumes."
        typer.echo(f"Rows are saved in {storage}. {reused}", err=True)
    if swept.unused:
        typer.echo(
            f"It also keeps {swept.unused} other row{'s' * (swept.unused != 1)}, from other duties, "
            "another state of the study or another release, which this sweep cannot use.",
            err=True,
        )
    for path in paths:
        typer.echo(f"Wrote {path}", err=True)
    statuses = {answer.status for answer in swept.answers}
    unanswered = statuses & {ERROR, NOT_RUN, "none_found"} or not any(a.cells for a in swept.answers)
    raise typer.Exit(2 if BAD_INPUT in statuses else 1 if unanswered else 0)


def typed_ranges(options: Sequence[str]) -> dict[str, str]:
    ranges: dict[str, str] = {}
    for text in options:
        key, _, typed = (part.strip() for part in text.partition("="))
        if not key or not typed:
            raise InputError(f'--vary {text}: expected KEY=VALUES, as in --vary load="5..60 kN step 5".')
        if key in ranges:
            raise InputError(f"'{key}' is varied twice. Give it one range.")
        ranges[key] = typed
    return ranges


def _refuse_unrelated(path: Path) -> None:
    """A sweep is run again and again over its own files, but must not take another's place."""
    from ..catalogs.reading.sheets import read_rows
    from ..dashboards.pages.sweep import MARK

    if not os.path.isfile(path) or not path.stat().st_size:
        return
    with suppress(InputError, OSError):
        if path.suffix.lower() in _TABLES:
            if {"status", "governing_check"} <= set(read_rows(path, ["status", "governing_check"])[0].units):
                return
        else:
            with path.open(errors="replace", encoding="utf-8") as file:
                head = file.read(50_000)
            if MARK in head or (head.startswith('{"format"') and '"swept":' in head):
                return
    raise InputError(f"--out {path} exists and is not a sweep's result. Choose another name, or remove it.")


def _table_keeper(swept: Sweep, paths: Sequence[Path]) -> Callable[[], None]:
    """A function that now and then brings the tables up to date, for whoever looks during a long sweep."""
    due = 0.0

    def keep() -> None:
        nonlocal due
        if (started := time.monotonic()) >= due:
            for path in paths:
                # A spreadsheet may hold the file open. The rows are safe in the storage.
                with suppress(InputError):
                    _write(swept, path)
            due = started + _WAIT_PER_WRITE * (time.monotonic() - started)

    return keep


def _write(swept: Sweep, path: Path) -> None:
    from ..catalogs.reading.sheets import write_rows
    from ..dashboards.pages.sweep import sweep_html
    from ..engine.files import write_atomically
    from .terminal import json_text

    suffix = path.suffix.lower()
    if suffix in _TABLES:
        write_rows(path, swept.to_rows(with_units=True))
    else:
        write_atomically(path, sweep_html(swept) if suffix == ".html" else json_text(swept.to_dict()))


def _first_conversions(swept: Sweep) -> list[str]:
    """How the swept values were read, by the first row that converts each key."""
    from ..dashboards.common.heading import conversions

    found: dict[str, str] = {}
    sound = [case for case in swept.cases.rows if not case.fault]
    for case in [*sound[:1], *[case for case in sound if case.uncounted][:1]]:
        with suppress(InputError):
            for line in conversions(swept.study.updated(case.settings).model):
                found.setdefault(line.partition(" ")[0], line)
    return [line for key, line in found.items() if key in swept.cases.units]


def _print(swept: Sweep) -> None:
    from ..dashboards.pages import sweep as sweep_page
    from . import terminal

    terminal.say(swept.study.machine, "bold")
    terminal.say(sweep_page.fixed_duty(swept))
    if read := _first_conversions(swept):
        terminal.say(f"Converted, for example: {', '.join(read)}.")
    terminal.say(sweep_page.verdict(swept), "green" if sweep_page.all_proved(swept) else "yellow")
    varying = sweep_page.varying_choices(swept)
    headers, rows = sweep_page.table(swept, varying)
    # As many choices as fit the line, since a folded table is hard to read.
    edges = accumulate(_GUTTER + max(map(len, column)) for column in zip(headers, *rows, strict=True))
    room = shutil.get_terminal_size((_PIPED_WIDTH, 0)).columns
    left_out = max(0, min(len(varying) - 1, sum(edge > room for edge in edges)))
    kept = len(headers) - left_out
    terminal.print_table("", headers[:kept], [row[:kept] for row in rows])
    if left_out:
        terminal.say(f"\nAlso varying, and in --out FILE.csv: {', '.join(varying[-left_out:])}.")
    for remark in sweep_page.remarks(swept):
        terminal.say(remark)
