"""The arguments and options that commands share, and what they do with them."""

from __future__ import annotations

import os
import re
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..engine.errors import InputError

if TYPE_CHECKING:
    from ..studies.study import Study

StudyName = Annotated[
    str | None,
    typer.Argument(metavar="STUDY", help="A study file, or a bundled study's name.", show_default=False),
]
Settings = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="KEY=VALUE", help='Set a key: load="30 kN", choices.thread=Tr34x6. Repeatable.'
    ),
]
ModelFile = Annotated[
    Path | None,
    typer.Option("--model", metavar="FILE.py", help="Your own machine: a Python file with build(m)."),
]
Outputs = Annotated[
    list[Path] | None,
    typer.Option("--out", metavar="FILE", help="Write a file; its suffix picks the form. Repeatable."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
TimeLimit = Annotated[
    float | None, typer.Option(metavar="SECONDS", help="Stop then with the best so far, as Ctrl-C does.")
]
Objectives = Annotated[
    str | None,
    typer.Option(
        metavar="NAMES", help="One to three of mass, cost, envelope, loss, utilisation.  [default: mass,cost]"
    ),
]
Minimize = Annotated[
    str | None,
    typer.Option(
        "--minimize", metavar="NAME", help="mass, cost, envelope, loss or utilisation.  [default: mass]"
    ),
]


def open_study(
    name: str | None, settings: Sequence[str] | None, model: Path | None, uses_readings: bool = False
) -> Study:
    """The study that the command line names, with its `--set` options applied."""
    from ..studies.files.reading import load

    study = load(name, model=model)
    changed = study.updated(dict(map(parse_setting, settings or ())))
    if uses_readings and study.given and not changed.given:
        typer.echo(
            "The study's [given] readings belong to its own duty and design, so they are set aside.", err=True
        )
    return changed


def parse_setting(text: str) -> tuple[str, Any]:
    """`KEY=VALUE` as a key and a value. The value is TOML or else text; choices take `a,b` and `a..b`."""
    import tomllib

    key, equals, typed = (part.strip() for part in text.partition("="))
    if not key or not equals or not typed:
        raise InputError(f'--set {text}: expected KEY=VALUE, as in --set load="30 kN".')
    try:
        value = tomllib.loads(f"value = {typed}")["value"]
        # A bearing 6E10 or a thread 0x5 is a designation, though TOML reads it as a number.
        if isinstance(value, list | dict | str | bool) or re.fullmatch(r"-?[\d.]+", typed):
            return key, value
    except (ValueError, RecursionError):
        pass
    section, _, name = key.lower().partition(".")
    if section in ("choices", "limits") and ".." in typed:
        low, _, high = (part.strip() for part in typed.partition(".."))
        return key, {end: size for end, size in (("min", low), ("max", high)) if size}
    if section == "choices" and re.fullmatch(r"\d+,\d+\s*[^\d,]*", typed):
        raise InputError(
            f"--set {text}: the comma could mark decimals or part two options. "
            f"Write {typed.replace(',', '.')} for one, or put a space after the comma for two."
        )
    if section == "choices" or "waive" in (section, name):
        return key, [item.strip(" \"'") for item in re.split(r"[,;]", typed.strip("[]"))]
    return key, typed


def checked_outputs(
    paths: Sequence[Path] | None, suffixes: Collection[str], *inputs: str | Path | None
) -> list[Path]:
    """The `--out` files, refused before any work is done if they cannot be written or are among `inputs`."""
    from ..engine.files import check_writable

    for path in paths or ():
        if path.suffix.lower() not in suffixes:
            raise InputError(f"--out {path}: unknown kind of file. End its name with {', '.join(suffixes)}.")
        check_writable(path)
        if os.path.exists(path) and any(i and os.path.exists(i) and path.samefile(i) for i in inputs):
            raise InputError(f"--out {path} would overwrite this command's own input. Choose another name.")
    return list(paths or ())
