"""A user's own stepped shaft on two bearings: its loads, steps, strength, stiffness and charts."""

from sizewright._moved import forwarding

__getattr__ = forwarding(__name__)
