"""The placed solids of parts: their mass and extent, their shapes for drawing, and their collisions."""

from sizewright._moved import forwarding

__getattr__ = forwarding(__name__)
