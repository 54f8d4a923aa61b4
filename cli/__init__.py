"""The `sizewright` command. Its modules import the rest of the package only once a command runs."""

import io
import os
import sys

from ..engine.errors import InputError


def main() -> None:
    """Run the command. Bad input ends with a message and exit code 2."""
    # NumPy's idle BLAS threads would only slow the start; the search works element by element.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A redirected study or table must be readable again, whatever the console's code page.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    from .app import app

    try:
        app(prog_name="sizewright")
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
