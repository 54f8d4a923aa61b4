"""The command `serve`."""

from typing import Annotated

import typer

from ..engine.errors import InputError
from . import options as opt


def serve(
    study: opt.StudyName = None,
    settings: opt.Settings = None,
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="NUMBER", help="0 takes a free one.")] = 8050,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="Where to listen. There is no password, so take care.")
    ] = "127.0.0.1",
    browser: Annotated[bool, typer.Option(help="Open the page in your browser.")] = True,
    time_limit: Annotated[
        float, typer.Option(metavar="SECONDS", help="The longest that a search runs.")
    ] = 120,
    model: opt.ModelFile = None,
) -> None:
    """Open the web explorer, with STUDY if you name one. Ctrl-C ends it."""
    import threading
    import webbrowser

    from ..dashboards.explorer.guards import is_loopback
    from ..dashboards.explorer.server import Server

    if not 0 < time_limit < float("inf"):
        raise InputError(f"--time-limit {time_limit:g} is not a duration. Give a positive number of seconds.")
    if not host.strip():
        raise InputError("--host is empty. Give an address, such as 127.0.0.1.")
    if model and not model.is_file():
        raise InputError(f"There is no model file {model}. Check the path after --model.")
    start = opt.open_study(study, settings, model) if study or settings or model else None
    server = Server(host, port, time_limit, start)
    if not is_loopback(host):
        typer.echo(f"Anyone who can reach {host} can use this explorer: it asks for no password.", err=True)
    typer.echo(f"The explorer is at {server.url} (Ctrl-C ends it)")
    if browser:
        # A browser that runs in the terminal would not return before the server has answered it.
        threading.Thread(target=webbrowser.open, args=[server.url], daemon=True).start()
    server.run()
