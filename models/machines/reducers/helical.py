"""A single-stage helical gear reducer: gears, shafts, bearings, seals, housing and oil."""

from ...engine.model import Model
from ..assemblies.cylindrical_reducer import cylindrical_reducer


def build(m: Model) -> None:
    """A single-stage reducer with helical gears."""
    cylindrical_reducer(m, helical=True)
