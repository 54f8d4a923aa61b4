"""A single-stage spur gear reducer: gears, shafts, bearings, seals, housing and oil."""

from sizewright.engine.modelling.model import Model

from .cylindrical import cylindrical_reducer


def build(m: Model) -> None:
    """A single-stage reducer with spur gears."""
    cylindrical_reducer(m, helical=False)
