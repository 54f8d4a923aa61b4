"""The bundled tables of standard parts, materials and prices, and the readers of a user's own."""

from .bundled import load, names

__all__ = ["load", "names"]
