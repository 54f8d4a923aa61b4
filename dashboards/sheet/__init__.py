"""The calculation sheet: from the graph to steps, equations and typeset formulas."""

from typing import TYPE_CHECKING

from sizewright._moved import forwarding

if TYPE_CHECKING:
    from .document import sheet_fragment, sheet_html

__all__ = ["sheet_fragment", "sheet_html"]
__getattr__ = forwarding(__name__)
