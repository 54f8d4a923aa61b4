"""A shaft with an overhung pinion. It lives in `elements.shafts.overhung_shaft`."""

from sizewright._moved import forwarding

from ..elements.shafts.overhung_shaft import overhung_shaft

__all__ = ["overhung_shaft"]
__getattr__ = forwarding(__name__)
