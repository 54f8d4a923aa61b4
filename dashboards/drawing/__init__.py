"""A design's solids as a scale section with dimensions, and in three dimensions."""

from typing import TYPE_CHECKING

from sizewright._moved import forwarding

if TYPE_CHECKING:
    from .section import section_svg, side_by_side_svg

__all__ = ["section_svg", "side_by_side_svg"]
__getattr__ = forwarding(__name__)
