"""A single-stage helical gear reducer: gears, shafts, bearings, seals, housing and oil."""

from sizewright.engine.modelling.model import Model

from .cylindrical import cylindrical_reducer


def build(m: Model) -> None:
    """A single-stage reducer with helical gears."""
    cylindrical_reducer(m, helical=True)
