"""Printing to the terminal: results on standard output, progress on standard error. Text is never markup."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from rich import box
from rich.console import Console
from rich.table import Table

if TYPE_CHECKING:
    from ..engine.result import Progress

_PIPED_WIDTH = 120
_CONTROL = dict.fromkeys([*range(10), *range(11, 32), *range(127, 160)], " ")


def _discard_output() -> None:
    """The reader has gone, as `head` does. The command goes on, so that its files are still written."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


class _Console(Console):
    def on_broken_pipe(self) -> None:
        self.quiet = True
        _discard_output()


def _console(stderr: bool = False) -> Console:
    width = None if (sys.stderr if stderr else sys.stdout).isatty() else _PIPED_WIDTH
    return _Console(stderr=stderr, markup=False, highlight=False, emoji=False, width=width)


def say(text: str = "", style: str = "") -> None:
    """Print a line of the result."""
    _console().print(text.translate(_CONTROL), style=style, soft_wrap=not sys.stdout.isatty())


def print_table(title: str, headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a table. A header that starts with `>` marks a column of numbers, and a row with FAILS is red."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, show_header=any(headers))
    for header in headers:
        table.add_column(
            header.lstrip(">"), justify="right" if header.startswith(">") else "left", overflow="fold"
        )
    for row in rows:
        style = "red" if "FAILS" in row or "SLIP" in row else ""
        table.add_row(*(str(cell).translate(_CONTROL) for cell in row), style=style)
    if table.row_count:
        say(f"\n{title}" if title else "", "bold")
        _console().print(table)


def print_json(data: Any) -> None:
    """Print a JSON document."""
    try:
        print(json_text(data), end="", flush=True)
    except BrokenPipeError:
        _discard_output()


def json_text(data: Any) -> str:
    """A JSON document, with NaN as null."""
    from ..engine.rating.design import plain

    return json.dumps(plain(data), allow_nan=False) + "\n"


@contextmanager
def progress_bar(title: str) -> Iterator[Progress | None]:
    """A progress callback that draws a bar, or None where standard error is not a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.progress import BarColumn, TextColumn, TimeElapsedColumn
    from rich.progress import Progress as Bar

    columns = (
        TextColumn(title),
        BarColumn(),
        TimeElapsedColumn(),
        TextColumn("{task.description}", markup=False),
    )
    with Bar(*columns, console=_console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=1)
        yield lambda share, words: bar.update(task, completed=share, description=words)


def print_wide(title: str, headers: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """Print a table of many columns without folding it, for a pager that scrolls sideways."""
    widths = [max(map(len, column)) for column in zip(headers, *rows, strict=True)]
    say(title, "bold")
    for row in (headers, *rows):
        print("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())
