"""A design's solids in three dimensions. It lives in `drawing.solid_view`."""

from sizewright._moved import forwarding

from .drawing.solid_view import solid_figure

__all__ = ["solid_figure"]
__getattr__ = forwarding(__name__)
