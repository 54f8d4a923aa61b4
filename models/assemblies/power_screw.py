"""A power screw. It lives in `elements.screws.power_screw`."""

from sizewright._moved import forwarding

from ..elements.screws.power_screw import Screw, power_screw

__all__ = ["Screw", "power_screw"]
__getattr__ = forwarding(__name__)
