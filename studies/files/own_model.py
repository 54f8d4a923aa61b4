"""Users' own models: a function, or a Python file named by `--model`. A study file never names one."""

import sys
import traceback
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import ModuleType

from ...engine.errors import InputError, ModelError
from ...engine.modelling.model import Model


def build_user_model(builder: Callable[[Model], object] | Path, model: Model) -> Model:
    """Let the user's code write `model`. A mistake in a file is reported by its line."""
    if not isinstance(builder, Path):
        builder(model)
        return model
    if not builder.is_file():
        raise InputError(f"There is no model file {builder}. Check the path after --model.")
    try:
        names = vars(_run(builder, builder.stat().st_mtime_ns))
        build = names.get(model.name.replace("-", "_"), names.get("build"))
        finished = [value for value in names.values() if isinstance(value, Model)]
        if callable(build):
            build(model)
        elif len(finished) == 1:
            model = finished[0]
        else:
            raise ModelError(f"{builder} holds no model. Define a function build(m) in it.")
    except Exception as error:
        if isinstance(error, InputError) and not isinstance(error, ModelError):
            raise
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == str(builder)]
        lines += [error.lineno] if isinstance(error, SyntaxError) else []
        text = (
            str(error) if isinstance(error, ModelError) else f"{type(error).__name__}: {error}. Correct it."
        )
        raise ModelError(f"{builder}, line {lines[-1]}: {text}" if lines else text) from None
    return model


@cache
def _run(path: Path, modified: int) -> ModuleType:
    """The file as a module, run once for each version of it. It can import its neighbours."""
    module = ModuleType(f"_sizewright_model_{path.stem}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    if str(path.parent) not in sys.path:
        sys.path.append(str(path.parent))
    exec(compile(path.read_bytes(), str(path), "exec"), vars(module))
    return module
