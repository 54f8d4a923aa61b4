"""A shaft with gears between its bearings. It lives in `elements.shafts.gear_shaft`."""

from sizewright._moved import forwarding

from ..elements.shafts.gear_shaft import (
    Axis,
    CutGear,
    MeshLoad,
    SeatedGear,
    Shaft,
    gear_shaft,
    hub_and_web,
    require_bearing_room,
)

__all__ = [
    "Axis",
    "CutGear",
    "MeshLoad",
    "SeatedGear",
    "Shaft",
    "gear_shaft",
    "hub_and_web",
    "require_bearing_room",
]
__getattr__ = forwarding(__name__)
