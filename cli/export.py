"""The command `export`."""

from __future__ import annotations

import typer

from ..engine.errors import InputError
from . import options as opt

# Beyond this many variables a free solver takes minutes or more.
_HARD_TO_SOLVE = 30_000


def export(
    study: opt.StudyName = None,
    out: opt.Outputs = None,
    minimize: opt.Minimize = None,
    settings: opt.Settings = None,
    as_json: opt.AsJson = False,
    model: opt.ModelFile = None,
) -> None:
    """Write the Pyomo model as a file for any solver.

    --out takes .lp and .mps. The file holds every feasible design of the study.
    """
    from ..engine.result import FORMAT, objective_list
    from . import terminal

    paths = opt.checked_outputs(out, (".lp", ".mps"), study)
    if not paths:
        raise InputError("export needs a file to write. Add --out model.lp or --out model.mps.")
    opened = opt.open_study(study, settings, model)
    (objective,) = objective_list(opened.model, minimize, most=1)

    from ..studies.export import to_pyomo, write_program

    pyomo = to_pyomo(opened, objective)
    for path in paths:
        write_program(pyomo, path)
        typer.echo(f"Wrote {path}", err=True)
    variables, binaries, rows = pyomo.nvariables(), len(pyomo.pick) + len(pyomo.case), pyomo.nconstraints()
    if as_json:
        sizes = {"variables": variables, "binaries": binaries, "constraints": rows}
        terminal.print_json(
            {"format": FORMAT, "machine": opened.model.name, "minimised": [objective]} | sizes
        )
    else:
        terminal.say(
            f"Least {objective}: {variables} variables, {binaries} of them binary, in {rows} constraints."
        )
    if variables > _HARD_TO_SOLVE and opened.model.parts and not opened.limits:
        typer.echo(
            "A model of this size is slow to solve. A limit a few per cent above the optimum, such as "
            '--set limits.mass="7 kg", makes it far smaller and tighter.',
            err=True,
        )
