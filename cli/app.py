"""The commands, in the order in which the help lists them."""

from typing import Annotated

import typer

from . import audit, browse, export, family, robustness, search, serve, sweep

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"sizewright {version('sizewright')}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", help="Print the version.", callback=_print_version)
    ] = False,
) -> None:
    """Find the lightest or cheapest machine for a duty, from catalogue parts, and prove it.

    Start with: sizewright optimize jack-screw-driven --set load="30 kN"

    Exit codes: 0 done; 1 the design fails, or none was found; 2 bad input.
    """


app.command("list")(browse.list_all)
app.command()(browse.show)
app.command()(browse.new)
app.command()(search.check)
app.command()(search.optimize)
app.command()(search.pareto)
app.command()(audit.audit)
app.command()(sweep.sweep)
app.command()(family.family)
app.command()(export.export)
app.command()(robustness.robustness)
app.command()(serve.serve)
